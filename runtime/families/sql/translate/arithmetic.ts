import { Code, fail } from "../errors.ts";
import type { Arithmetic, Expression } from "../parse/ast.ts";
import {
  exact,
  type ExactType,
  FRACTION,
  type IntervalType,
  LARGEINT,
  MOST_DIGITS,
  typeName,
} from "../values/types.ts";
import { assign, isNumber, isOfKind } from "./conversions.ts";
import { addInterval, fieldOfInterval, fieldOfMoment, intervalOf, subtractMoments } from "./datetimes.ts";
import type { Typed } from "./dialect.ts";
import { calculate, calculateWhole, whole } from "./numbers.ts";
import type { Scope } from "./scope.ts";
import { type Hint, isOpen, literal, translateValue, unify } from "./values.ts";

type Node<K> = Extract<Expression, { kind: K }>;

export function translateArithmetic(node: Node<"negate" | "arithmetic">, scope: Scope, hint: Hint): Typed {
  if (node.kind === "negate") {
    const isSigned =
      hint !== "number" &&
      (hint.kind === "interval" || hint.kind === "float" || (hint.kind === "exact" && !hint.isUnsigned));
    const operand = translateValue(node.operand, scope, isSigned ? hint : "number");
    const negated = combine("*", operand, literal(scope, -1n, exact(1, 0)), scope);
    return isOfKind(operand, "exact") && operand.type.storage !== "integer" && !operand.type.isQuotient
      ? { ...negated, type: { ...operand.type, isUnsigned: false } }
      : negated;
  }
  const { operator } = node;
  if (isOpen(node.left, scope) && !isOpen(node.right, scope)) {
    const right = translateValue(node.right, scope, "number");
    return combine(operator, translateValue(node.left, scope, hintBeside(right, operator, hint)), right, scope);
  }
  const left = translateValue(node.left, scope, "number");
  return combine(operator, left, translateValue(node.right, scope, hintBeside(left, operator, hint)), scope);
}

export function translateUnits({ operand, field }: Node<"units">, scope: Scope): Typed {
  const value = translateValue(operand, scope, "number");
  const { isNullable } = value;
  if (isOfKind(value, "datetime")) {
    return { sql: fieldOfMoment(scope.dialect, value, field), type: exact(field === FRACTION ? 6 : 4, 0), isNullable };
  }
  if (isOfKind(value, "interval")) return { sql: fieldOfInterval(value, field), type: LARGEINT, isNullable };
  const type = intervalOf({ start: field, end: field, fraction: field === FRACTION ? 6 : 0 });
  return { sql: assign(scope.translation, value, LARGEINT).sql, type, isNullable };
}

/** What a parameter is, given the other operand and what the result is wanted for. */
function hintBeside({ type, isLiteral }: Typed, operator: Arithmetic, wanted: Hint): Hint {
  if (operator !== "+" && operator !== "-") return type.kind === "float" ? type : "number";
  if (type.kind === "interval") {
    if (wanted !== "number" && (wanted.kind === "datetime" || wanted.kind === "interval")) return wanted;
    return {
      kind: "datetime",
      start: type.start > 2 ? type.start : 0,
      end: Math.max(type.end, 2),
      fraction: type.fraction,
    };
  }
  if (type.kind === "datetime" && operator === "+") return intervalOf({ ...type, start: type.end });
  if (type.kind !== "exact" || type.isFree) return type;
  // The scale of the other operand, so that `balance - ?amount` and `balance + ?amount` move the same sum.
  return isLiteral || type.isQuotient ? "number" : exact(Math.max(MOST_DIGITS, type.precision), type.scale);
}

function combine(operator: Arithmetic, a: Typed, b: Typed, scope: Scope): Typed {
  const { translation, dialect } = scope;
  const isNullable = a.isNullable || b.isNullable;
  if (isNumber(a) && isNumber(b)) return calculate(dialect, operator, a, b);
  if (operator === "+" || operator === "-") {
    if (isOfKind(a, "datetime") && isOfKind(b, "interval")) return addInterval(translation, a, operator, b);
    if (isOfKind(a, "interval") && isOfKind(b, "datetime") && operator === "+")
      return addInterval(translation, b, "+", a);
    if (isOfKind(a, "datetime") && isOfKind(b, "datetime") && operator === "-") {
      const [x, y] = unify([a, b], scope) as (typeof a)[];
      return subtractMoments(dialect, x, y);
    }
  }
  if (isOfKind(a, "interval") && isOfKind(b, "interval") && operator !== "*" && operator !== "**") {
    const [x, y] = unify([a, b], scope) as Typed<IntervalType>[];
    if (operator !== "/")
      return { sql: calculateWhole(dialect, x.sql, operator, y.sql), type: intervalOf(x.type), isNullable };
    const type: ExactType = { ...LARGEINT, scale: 6, isQuotient: true };
    return { sql: dialect.exact("/", whole(x.sql), whole(y.sql), type.scale, false), type, isNullable };
  }
  if (operator === "*" && isNumber(a) && isOfKind(b, "interval")) return combine("*", b, a, scope);
  if ((operator === "*" || operator === "/") && isOfKind(a, "interval") && isNumber(b)) {
    const sql = isOfKind(b, "exact")
      ? dialect.exact(operator, whole(a.sql), b, 0, false)
      : assign(translation, calculate(dialect, operator, whole(a.sql), b), LARGEINT).sql;
    return { sql, type: intervalOf(a.type), isNullable };
  }
  return fail(Code.TYPE_MISMATCH, `${typeName(a.type)} ${operator} ${typeName(b.type)} has no meaning`);
}
