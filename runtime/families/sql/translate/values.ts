import { Code, fail, overflow } from "../errors.ts";
import type { Expression } from "../parse/ast.ts";
import { bindValue, lengthOf, typeOfNumber, type Value } from "../values/bind.ts";
import { parseDecimal } from "../values/decimal.ts";
import {
  DOUBLE,
  exact,
  INT64_MAX,
  LARGEINT,
  MOST_DIGITS,
  type SqlType,
  TEXT,
  TIMESTAMP,
  UNBOUNDED,
} from "../values/types.ts";
import { translateArithmetic, translateUnits } from "./arithmetic.ts";
import { translateCondition } from "./conditions.ts";
import { assign, cast, commonType, isOfKind } from "./conversions.ts";
import { convertInterval, extend, intervalOf } from "./datetimes.ts";
import type { Typed } from "./dialect.ts";
import { translateAggregate, translateFunction } from "./functions.ts";
import { translateSubquery } from "./queries.ts";
import type { Scope } from "./scope.ts";

/** What a parameter or NULL is taken for. `number`: a number with just the digits that the page gives. */
export type Hint = SqlType | "number";

/** The SQL for date-times repeats its operands, so a deep nest of them grows fast. */
const LONGEST_SQL = 2_000_000;

export function translateValue(node: Expression, scope: Scope, hint: Hint = TEXT): Typed {
  const looseBefore = scope.loose.length;
  const value = translateNode(node, scope, hint);
  if (scope.groups.has(value.sql)) scope.loose.length = looseBefore;
  if (value.sql.length > LONGEST_SQL) fail(Code.INVALID, "an expression is too complex");
  return value;
}

/** Whether it takes its type from what stands beside it. */
export function isOpen(node: Expression, scope: Scope): boolean {
  if (node.kind === "negate") return isOpen(node.operand, scope);
  return node.kind === "null" || (node.kind === "parameter" && !scope.translation.slots[node.index]);
}

/** Values that must agree in kind. Those with no type of their own follow the first that has one. */
export function translateAlike(nodes: Expression[], scope: Scope, fallback: Hint = TEXT, beside?: Typed): Typed[] {
  const waits = (node: Expression): boolean => isOpen(node, scope) || (fallback === TEXT && isOpenChoice(node, scope));
  const closed = nodes.map((node) => (waits(node) ? undefined : translateValue(node, scope, fallback)));
  const model = beside ?? closed.find((value) => value !== undefined);
  // A choice among texts is not cut to the length of a column.
  const hintFor = (node: Expression): Hint =>
    !model || (model.type.kind === "char" && isOpenChoice(node, scope)) ? fallback : hintFrom(model);
  return nodes.map((node, index) => closed[index] ?? translateValue(node, scope, hintFor(node)));
}

/** A CASE or COALESCE none of whose results has a type of its own. */
function isOpenChoice(node: Expression, scope: Scope): boolean {
  const results =
    node.kind === "case"
      ? [...node.branches.map(({ result }) => result), node.otherwise]
      : node.kind === "call" && node.name === "coalesce" && node.args;
  return results && results.every((each) => isOpen(each, scope) || isOpenChoice(each, scope));
}

/** A column lends its very type. Anything else lends its kind, so that `? = "Y"` does not cut the value to one letter. */
export function hintFrom({ type, name }: Typed): Hint {
  if (name) return type;
  return type.kind === "char"
    ? TEXT
    : type.kind === "exact"
      ? "number"
      : type.kind === "interval"
        ? intervalOf(type)
        : type;
}

export function literal<T extends SqlType>(scope: Scope, value: Value, type: T): Typed<T> {
  return { sql: scope.dialect.literal(value, type), type, isNullable: value === null, isLiteral: true };
}

/** A literal's text as a value of this type. */
export function literalFrom(scope: Scope, text: string, type: SqlType): Typed {
  const value = bindValue(text, type, (error) => {
    if (error.sqlcode !== Code.STRING_TOO_LONG) throw error;
  });
  return literal(scope, value, type);
}

function translateNode(node: Expression, scope: Scope, hint: Hint): Typed {
  const { translation, dialect } = scope;
  switch (node.kind) {
    case "column":
      return scope.resolve(node);
    case "null":
      return literal(scope, null, hint === "number" ? exact(1, 0) : hint);
    case "number":
      return translateNumber(node.text, scope);
    case "string":
      return literal(scope, node.text, { kind: "char", length: lengthOf(node.text), isVarying: false });
    case "temporal":
      return literalFrom(scope, node.text, node.type);
    case "current":
      return translation.now();
    case "parameter": {
      const { index } = node;
      const known = translation.slots[index] ?? (hint === "number" ? undefined : hint);
      if (!known) translation.elastic.add(index);
      return translation.slot(index, known ?? translation.variant.elasticTypes.get(index) ?? typeOfNumber("0"));
    }
    case "negate":
    case "arithmetic":
      return translateArithmetic(node, scope, hint);
    case "units":
      return translateUnits(node, scope);
    case "extend": {
      const operand = translateValue(node.operand, scope, TIMESTAMP);
      if (isOfKind(operand, "datetime")) return { ...extend(translation, operand, node.range), name: undefined };
      if (!isOfKind(operand, "interval")) return fail(Code.TYPE_MISMATCH, "only a date-time or an interval has fields");
      const type = intervalOf(node.range);
      return convertInterval(dialect, operand, { ...type, leading: node.leading ?? type.leading }, true);
    }
    case "cast":
      if (node.operand.kind === "string") return literalFrom(scope, node.operand.text, node.type);
      return cast(translation, translateValue(node.operand, scope, node.type), node.type);
    case "concatenate": {
      const [left, right] = [node.left, node.right].map((each) => translateText(each, scope));
      const length = Math.min(UNBOUNDED, left.type.length + right.type.length);
      return {
        sql: dialect.fromText(`(${dialect.toText(left.sql)} || ${dialect.toText(right.sql)})`),
        type: { kind: "char", length, isVarying: left.type.isVarying || right.type.isVarying },
        isNullable: left.isNullable || right.isNullable,
      };
    }
    case "call":
    case "trim":
    case "dateformat":
      return translateFunction(node, scope, hint);
    case "aggregate":
      return translateAggregate(node, scope);
    case "case": {
      const conditions = node.branches.map(({ when }) => translateCondition(when, scope));
      const results = unify(
        translateAlike([...node.branches.map(({ result }) => result), node.otherwise], scope, hint),
        scope,
      );
      const branches = conditions.map((condition, index) => `WHEN ${condition} THEN ${results[index].sql}`);
      const sql = `CASE ${branches.join(" ")} ELSE ${results.at(-1)!.sql} END`;
      return { sql: `(${sql})`, type: results[0].type, isNullable: results.some((result) => result.isNullable) };
    }
    case "subquery": {
      const { sql, type, isOneRow } = translateSubquery(node.query, scope);
      return { sql: isOneRow ? `(${sql})` : dialect.scalar(sql, translation.newAlias()), type, isNullable: true };
    }
    default:
      return fail(Code.SYNTAX, `a ${node.kind === "list" ? "list" : "condition"} stands where one value is needed`);
  }
}

export function translateText(node: Expression, scope: Scope): Typed<Extract<SqlType, { kind: "char" }>> {
  const value = translateValue(node, scope);
  return isOfKind(value, "char") ? value : fail(Code.TYPE_MISMATCH, "characters are needed here; use CAST");
}

export function unify(values: Typed[], { translation }: Scope): Typed[] {
  const type = commonType(values.map((value) => value.type));
  return values.map((value) => assign(translation, value, type, false));
}

function translateNumber(text: string, scope: Scope): Typed {
  if (text.includes("e")) return literalFrom(scope, text, DOUBLE);
  const { units, scale } = parseDecimal(text)!;
  const size = units < 0n ? -units - 1n : units;
  if (size > INT64_MAX || scale > MOST_DIGITS) throw overflow();
  const digits = String(units < 0n ? -units : units).length;
  return literal(scope, units, digits > MOST_DIGITS ? { ...LARGEINT, scale } : exact(digits, scale));
}
