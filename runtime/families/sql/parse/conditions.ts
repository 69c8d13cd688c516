import type { Expression } from "./ast.ts";
import { parseQuery } from "./queries.ts";
import type { Reader } from "./reader.ts";
import { parseValue } from "./values.ts";

/** `mayBeValue`: just inside a parenthesis, which may as well hold a value or a list of them. */
export function parseCondition(reader: Reader, mayBeValue = false): Expression {
  const chain = (kind: "and" | "or", operand: () => Expression): Expression => {
    const operands = [operand()];
    while (reader.take(kind)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { kind, operands };
  };
  return chain("or", () => chain("and", () => parseNegation(reader, mayBeValue)));
}

function parseNegation(reader: Reader, mayBeValue: boolean): Expression {
  if (reader.take("not")) return { kind: "not", operand: reader.nested(() => parseNegation(reader, false)) };
  if (reader.take("exists")) return { kind: "exists", query: reader.parenthesized(() => parseQuery(reader)) };
  const left = parseValues(reader);
  const predicate = parsePredicate(reader, left);
  if (predicate) return predicate;
  if (!isCondition(left[0]) && !(mayBeValue && reader.is(")"))) reader.expected("a comparison");
  return left.length === 1 ? left[0] : { kind: "list", items: left };
}

/** `a, b` and `(a, b)` are the same. */
function parseValues(reader: Reader): Expression[] {
  const values = [parseValue(reader)];
  // A comma after a whole condition is FROM's: a JOIN b ON (a.k = b.k), c.
  while (!isCondition(values[0]) && reader.take(",")) values.push(parseValue(reader));
  return values.length === 1 && values[0].kind === "list" ? values[0].items : values;
}

function isCondition({ kind }: Expression): boolean {
  return /^(and|or|not|compare|quantified|in|like|is-null|exists)$/.test(kind);
}

function parsePredicate(reader: Reader, left: Expression[]): Expression | undefined {
  const single = (): Expression => (left.length === 1 ? left[0] : reader.fail("this predicate takes one value"));
  const asMany = (): Expression[] => {
    // A comma after the last value is not the predicate's: FROM a JOIN b ON a.k = b.k, c.
    let right = [parseValue(reader)];
    if (right[0].kind === "list" && left.length > 1) right = right[0].items;
    else while (right.length < left.length && reader.take(",")) right.push(parseValue(reader));
    return right.length === left.length ? right : reader.fail("the two sides have different numbers of values");
  };
  const operator = reader.takeOneOf("=", "<>", "<", ">", "<=", ">=");
  if (operator) {
    const quantifier = reader.takeOneOf("all", "any", "some");
    if (!quantifier) return { kind: "compare", operator, left, right: asMany() };
    const query = reader.parenthesized(() => parseQuery(reader));
    return { kind: "quantified", operator, isAll: quantifier === "all", left: single(), query };
  }
  if (reader.take("is")) {
    const isNot = reader.take("not");
    reader.expect("null");
    return { kind: "and", operands: left.map((operand) => negateIf(isNot, { kind: "is-null", operand })) };
  }
  const isNot = reader.take("not");
  if (reader.take("between")) {
    const low: Expression = { kind: "compare", operator: ">=", left, right: asMany() };
    reader.expect("and");
    return negateIf(isNot, {
      kind: "and",
      operands: [low, { kind: "compare", operator: "<=", left, right: asMany() }],
    });
  }
  if (reader.take("in")) {
    const inner = (): Expression =>
      reader.is("select")
        ? { kind: "quantified", operator: "=", isAll: false, left: single(), query: parseQuery(reader) }
        : { kind: "in", left: single(), items: reader.list(() => parseValue(reader)) };
    return negateIf(isNot, reader.parenthesized(inner));
  }
  if (!reader.take("like")) return isNot ? reader.expected("BETWEEN, IN or LIKE") : undefined;
  const pattern = parseValue(reader);
  const escape = reader.take("escape") ? parseValue(reader) : undefined;
  const terminator = reader.take("terminate") ? parseValue(reader) : undefined;
  return negateIf(isNot, { kind: "like", left: single(), pattern, escape, terminator });
}

function negateIf(isNot: boolean, operand: Expression): Expression {
  return isNot ? { kind: "not", operand } : operand;
}
