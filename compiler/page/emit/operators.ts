import type * as t from "@babel/types";
import { isMade } from "../analyze/types/made.ts";
import { isPrimitive } from "../analyze/types/type.ts";
import { isMereGuard } from "../analyze/types/uses.ts";
import { isCall, isMember } from "../parse/ast.ts";
import { assignable, cast, condition, isForegone, loosen } from "./casts.ts";
import { type Code, call } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { changesUnseen } from "./narrowing.ts";
import { emitDeleteMember } from "./stores.ts";
import { checkBeforeUpdate, emitDeleteName } from "./references.ts";

export function emitBinary(e: Emitter, node: t.BinaryExpression): Code {
  if (node.operator === "in" && node.left.type !== "PrivateName" && e.facts.world.changesBuiltIns)
    return [e.mark(node), call(`${e.realm}.has`, e.argument(node.left), e.argument(node.right))];
  const code = e.splice(node, (side) =>
    emitOperand(e, node.operator, side, side === node.left ? node.right : node.left, side === node.left),
  );
  // TypeScript reads `f(a < b, c > (d))` as a call with type arguments.
  const parent = e.parentOf(node);
  const isListed =
    node.operator === "<" &&
    /^(Call|New|Array|Sequence)Expression$/.test(parent.type) &&
    e.source(node.end!, parent.end!).includes(">");
  return isListed ? ["(", code, ")"] : code;
}

function emitOperand(e: Emitter, operator: string, side: t.Node, other: t.Node, isLeft: boolean): Code {
  const type = e.typeOf(side);
  const otherType = e.typeOf(other);
  if (side.type === "PrivateName") return e.emit(side);
  // esbuild would work `"" + {}` out ahead of time, by the `toString` that the page may replace.
  if (operator === "+" && /^(Object|Array)Expression$|^RegExpLiteral$/.test(side.type) && e.facts.world.changesBuiltIns)
    return call(e.runtime("dynamic"), e.emit(side));
  if (operator === "+") {
    const isFine =
      type === "string" ||
      otherType === "string" ||
      otherType === "dynamic" ||
      (type === "number" && otherType === "number");
    return isFine || (type === "number" && isLeft) || (otherType !== "number" && !isLeft)
      ? e.emit(side)
      : loosen(e, side);
  }
  if (operator === "in") return isLeft ? loosen(e, side, "string", "number") : loosen(e, side);
  if (operator === "instanceof") return loosen(e, side);
  if (/^[<>]=?$/.test(operator)) {
    const isFine =
      (type === "number" || type === "string") &&
      (otherType === type || !isLeft || (otherType !== "number" && otherType !== "string"));
    return isFine ? e.emit(side) : loosen(e, side);
  }
  if (!/^[=!]==?$/.test(operator)) return loosen(e, side, "number");
  if (side.type === "UnaryExpression" && side.operator === "typeof") return emitComparedTypeof(e, side, other);
  if (type === "null" || (side.type === "Identifier" && side.name === "undefined")) return e.emit(side);
  const isOtherMissing = otherType === "null" || e.scopes.freeName(other) === "undefined";
  if (isMade(type) && (otherType === type || otherType === "dynamic" || (isOtherMissing && !changesUnseen(e, side))))
    return e.emit(side);
  if (!isPrimitive(type) || (side.type === "Identifier" && side.name === "NaN")) return loosen(e, side);
  const isComparable =
    !isPrimitive(otherType) || !isLeft || (type === otherType && (isWide(side) || isWide(other)) && type !== "boolean");
  const mayNarrow = type === "boolean" || !isWide(other) || isOtherMissing;
  return isComparable && !(mayNarrow && changesUnseen(e, side)) ? e.emit(side) : cast(e, side);
}

/** Such a comparison would narrow the variable, and sloppy code goes on to use it as any type. */
function emitComparedTypeof(e: Emitter, side: t.UnaryExpression, other: t.Node): Code {
  const isHarmless =
    other.type === "StringLiteral" &&
    /^(undefined|object|function)$/.test(other.value) &&
    e.typeOf(side.argument) === "dynamic";
  return isHarmless || isMereGuard(side, e.typeOf(side.argument), e.scopes)
    ? e.emit(side)
    : cast(e, side, e.emit(side), e.typeOf(other) === "string" ? "string" : e.dynamic);
}

/** Whether its type is a whole `number` or `string`, and no literal that could be told apart from another. */
function isWide(node: t.Node): boolean {
  return /^(Identifier|(Call|Member|Binary|Update)Expression)$/.test(node.type);
}

export function emitLogical(e: Emitter, node: t.LogicalExpression): Code {
  const [left, right] = [e.typeOf(node.left), e.typeOf(node.right)];
  const isTested = isCondition(e, node);
  const agrees =
    isTested ||
    (left === right && (isPrimitive(left) || isMade(left))) ||
    (right === "dynamic" && !node.left.type.endsWith("Literal"));
  return e.splice(node, (side) => {
    if (side === node.right) return isTested ? condition(e, side) : e.emit(side);
    if (isForegone(e, side) || (node.operator === "??" && left !== "dynamic"))
      return call(e.runtime("dynamic"), e.argument(side));
    return agrees ? e.emit(side) : loosen(e, side);
  });
}

function isCondition(e: Emitter, node: t.Node): boolean {
  const parent = e.parentOf(node);
  if (parent.type === "LogicalExpression") return isCondition(e, parent);
  return (
    (parent.type === "UnaryExpression" && parent.operator === "!") ||
    ("test" in parent && parent.test === node && parent.type !== "SwitchCase")
  );
}

export function emitConditional(e: Emitter, node: t.ConditionalExpression): Code {
  const [first, second] = [e.typeOf(node.consequent), e.typeOf(node.alternate)];
  const agrees = second === "dynamic" || (first === second && (isPrimitive(first) || isMade(first)));
  return e.splice(node, (part) =>
    part === node.test ? condition(e, part) : part === node.consequent && !agrees ? loosen(e, part) : e.emit(part),
  );
}

export function emitUnary(e: Emitter, node: t.UnaryExpression): Code {
  const { operator, argument } = node;
  if (operator === "delete") {
    if (isMember(argument)) return emitDeleteMember(e, node, argument);
    return argument.type === "Identifier" ? emitDeleteName(e, argument) : ["(", e.emit(argument), ", true)"];
  }
  if (operator === "!") return e.splice(node, () => condition(e, argument));
  return e.splice(node, () =>
    /^\w/.test(operator) ? e.emit(argument) : loosen(e, argument, "number", "string", "boolean"),
  );
}

export function emitAssignment(e: Emitter, node: t.AssignmentExpression): Code {
  const { operator, left, right } = node;
  const type = isMember(left) && e.typeOf(left.object) === "dynamic" ? "dynamic" : e.typeOf(left);
  const emitValue = (): Code => {
    if (left.type.endsWith("Pattern")) return loosen(e, right);
    // The assignment's own value is taken to be `Dynamic` where the branches differ.
    const isUsed = e.parentOf(node).type !== "ExpressionStatement" || e.frame.unit.kind === "eval";
    if (isUsed && /^(Conditional|Logical)Expression$/.test(right.type) && operator === "=")
      return type === "dynamic" ? e.emit(right) : loosen(e, right, type);
    if (operator === "=" || /^[&|?]{2}/.test(operator)) return assignable(e, right, type);
    return operator === "+=" && type !== "number" ? e.emit(right) : loosen(e, right, "number");
  };
  const code = e.splice(node, (side) => (side === left ? e.emit(left) : emitValue()));
  // V8 misreads `f({ a: 0 }, [b] = c)`, and a bundler drops the parentheses that would help it.
  if (left.type.endsWith("Pattern") && isCall(e.parentOf(node))) return call(e.runtime("dynamic"), code);
  return operator === "=" ? code : checkBeforeUpdate(e, left, code);
}
