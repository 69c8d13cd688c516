import { Code, fail } from "../errors.ts";
import type { Comparison, Expression } from "../parse/ast.ts";
import { lengthOf } from "../values/bind.ts";
import { allOf, compare, compareWithList } from "./comparisons.ts";
import { comparable } from "./conversions.ts";
import type { Typed } from "./dialect.ts";
import { translateQuery, translateSubquery } from "./queries.ts";
import type { Scope } from "./scope.ts";
import { translateAlike, translateText, translateValue } from "./values.ts";

type Node<K> = Extract<Expression, { kind: K }>;

const OPPOSITES: Record<Comparison, Comparison> = { "=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">" };

export function translateCondition(node: Expression, scope: Scope): string {
  const { translation } = scope;
  switch (node.kind) {
    case "and":
    case "or": {
      const before = scope.sought.length;
      const operands = node.operands.map((operand) => translateCondition(operand, scope));
      scope.hasSeek ||= node.kind === "or" && scope.sought.length > before;
      return balance(operands, node.kind.toUpperCase());
    }
    case "not":
      return `(NOT ${translateCondition(node.operand, scope)})`;
    case "compare": {
      const pairs = node.left.map((left, index) => translateAlike([left, node.right[index]], scope));
      if (node.operator !== "<>") noteSought(pairs.flat(), scope, node.operator !== "=");
      return compare(translation, node.operator, pairs);
    }
    case "in": {
      const [left, ...items] = translateAlike([node.left, ...node.items], scope);
      noteSought([left], scope);
      return compareWithList(translation, left, items);
    }
    case "quantified":
      return translateQuantified(node, scope);
    case "like":
      return translateLike(node, scope);
    case "is-null":
      return `(${translateValue(node.operand, scope).sql} IS NULL)`;
    case "exists": {
      const rows = translateQuery(node.query, scope);
      return `EXISTS (${rows.select(rows.columns.map(({ sql }) => sql))})`;
    }
    default:
      return fail(Code.SYNTAX, "a value stands where a condition is needed");
  }
}

function noteSought(values: Typed[], scope: Scope, isRange = false): void {
  for (const { sql, leadsIndex } of values) if (leadsIndex) scope.sought.push({ sql, isRange });
}

/** As a tree of little depth, since SQLite refuses a chain of a thousand. */
export function balance(operands: string[], operator: string): string {
  if (operands.length === 1) return operands[0];
  const half = operands.length >> 1;
  return `(${balance(operands.slice(0, half), operator)} ${operator} ${balance(operands.slice(half), operator)})`;
}

function translateQuantified({ operator, isAll, left, query }: Node<"quantified">, scope: Scope): string {
  const { translation } = scope;
  const { sql, type, name } = translateSubquery(query, scope);
  const alias = translation.newAlias();
  const column = { sql: `${alias}.c0`, type, name, isNullable: true };
  const [value] = translateAlike([left], scope, undefined, column);
  noteSought([value], scope);
  // `x > ANY q` is `NOT (x <= ALL q)`.
  const test = isAll ? operator : OPPOSITES[operator];
  const [x, y] = comparable(translation, [value, column], test !== "<>");
  const over = (item: string): string => `(SELECT ${item} FROM (${sql}) ${alias})`;
  const holds = { "=": ["min", "max"], "<": ["min"], "<=": ["min"], ">": ["max"], ">=": ["max"], "<>": [] }[test]
    .map((extreme) => `${x} ${test} ${over(`${extreme}(${y})`)}`)
    .join(" AND ");
  // SQLite has no ALL. An empty set passes, and a NULL in it leaves the answer open unless another value fails.
  const all =
    test === "<>"
      ? `(${x} NOT IN ${over(y)})`
      : `(${over("count(*) = 0")} OR (${holds} AND ${over(`CASE WHEN count(*) = count(${y}) THEN 1 = 1 END`)}))`;
  return isAll ? all : test === "<>" ? `(${x} IN ${over(y)})` : `(NOT ${all})`;
}

function translateLike({ left, pattern, escape, terminator }: Node<"like">, scope: Scope): string {
  const { dialect } = scope;
  const text = (node: Expression): string => dialect.toText(translateText(node, scope).sql);
  for (const node of [escape, terminator]) {
    if (node?.kind === "string" && lengthOf(node.text) !== 1)
      fail(Code.BAD_ARGUMENT, "ESCAPE and TERMINATE take one character");
  }
  const subject = translateText(left, scope);
  let shape = text(pattern);
  if (terminator)
    shape = `substr(${shape}, 1, ${dialect.position(text(terminator), `(${shape} || ${text(terminator)})`)} - 1)`;
  const mark = escape && text(escape);
  const like = dialect.like(dialect.toText(subject.sql), shape, mark);
  const mayHavePrefix = pattern.kind !== "string" || /^[^%_]/.test(pattern.text);
  if (!mayHavePrefix || scope.translation.isConstant || !subject.stored?.isIndexed) return like;
  noteSought([subject], scope, true);
  return allOf([dialect.likeRange?.(subject.sql, shape, mark), like]);
}
