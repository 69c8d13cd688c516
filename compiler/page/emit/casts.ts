// Sloppy pages mix types freely. These add a cast just where `tsc --strict` would object.
import type * as t from "@babel/types";
import type { Type } from "../analyze/types/type.ts";
import { ARRAY, REGEXP } from "../analyze/types/built-in.ts";
import { isPlainLiteral } from "../analyze/types/guesses.ts";
import { isMade, type Slot } from "../analyze/types/made.ts";
import type { TypeReference } from "../family.ts";
import { isCall, keyOf } from "../parse/ast.ts";
import { type Code, call } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { emitProperty } from "./literals.ts";

const LOOSE_BINDING = /^(Binary|Logical|Conditional|Assignment|Sequence|ArrowFunction|Yield)Expression$/;
const CONSTANT =
  /^(String|RegExp|Template|Null|BigInt)Literal$|^(Array|Object|Function|ArrowFunction|Class)Expression$/;

/** Whether any expression but a comma list can stand where the node does, with no parentheses. */
export function standsAlone(e: Emitter, node: t.Node): boolean {
  const parent = e.parentOf(node);
  if (node.extra?.parenthesized && !e.scopes.writes.has(e.parentOf(parent)))
    return parent.type !== "ExpressionStatement" || e.frame.node.type !== "Program";
  if (isCall(parent)) return parent.callee !== node;
  if (parent.type === "AssignmentExpression") return parent.right === node;
  return (
    parent.type === "VariableDeclarator" ||
    parent.type === "ArrayExpression" ||
    (parent.type.endsWith("Statement") && parent.type !== "ExpressionStatement")
  );
}

export function cast(e: Emitter, node: t.Node, code: Code = e.emit(node), to: string = e.dynamic): Code {
  const inner = [LOOSE_BINDING.test(node.type) ? ["(", code, ")"] : code, ` as ${to}`];
  return !node.extra?.parenthesized && standsAlone(e, node) ? inner : ["(", inner, ")"];
}

/** The node, cast unless it has one of these types or is `Dynamic` already. */
export function loosen(e: Emitter, node: t.Node, ...fine: Type[]): Code {
  const type = e.typeOf(node);
  return type === "dynamic" || fine.includes(type) ? e.emit(node) : cast(e, node);
}

/** The node as an argument for a parameter of a built-in. */
export function coerce(e: Emitter, node: t.Node, wanted: TypeReference): Code {
  if (wanted === "pattern") return loosen(e, node, "string", REGEXP);
  return wanted === "opaque" ? loosen(e, node) : assignable(e, node, e.types.resolve(wanted));
}

/** The node as a value for a variable, property or result of this type. */
export function assignable(e: Emitter, node: t.Node, type: Type): Code {
  if (type === "opaque" || e.leaves.has(node))
    return type === "opaque" || type === "dynamic" ? e.emit(node) : loosen(e, node, type);
  const each = (part: t.Node): Code => assignable(e, part, type);
  if (node.type === "ConditionalExpression")
    return e.splice(node, (part) => (part === node.test ? condition(e, part) : each(part)));
  if (node.type === "LogicalExpression" && !isForegone(e, node.left)) {
    if (node.operator === "||" && (type === "dynamic" || e.types.canStandFor(node.left, type)))
      return e.splice(node, each);
    if (node.operator === "&&" && (type === "dynamic" || (type === "boolean" && isAllTests(e, node))))
      return e.splice(node, (part) => assignable(e, part, "dynamic"));
  }
  if (type === "dynamic" || e.types.canStandFor(node, type)) return e.emit(node);
  const isMissing = node.type === "NullLiteral" || e.scopes.freeName(node) === "undefined";
  if (isMissing && type !== "boolean") return [e.emit(node), "!"];
  return emitLiteralAs(e, node, type) ?? cast(e, node);
}

/** Whether `a && b && c` is a boolean to TypeScript, for which no object is ever false. */
function isAllTests(e: Emitter, node: t.Node, isLast = true): boolean {
  if (node.type === "LogicalExpression" && node.operator === "&&")
    return isAllTests(e, node.left, false) && isAllTests(e, node.right, isLast);
  const type = e.typeOf(node);
  return type === "boolean" || type === "dynamic" || (!isLast && isMade(type) && node.type === "Identifier");
}

function emitLiteralAs(e: Emitter, node: t.Node, type: Type): Code | undefined {
  if (node.type === "ArrayExpression" && (type === ARRAY || isMade(type, "Array"))) {
    const item = isMade(type) ? type.slot("T").settled : "dynamic";
    if (item === "dynamic") return e.emit(node);
    const isDense = node.elements.every((element) => element && element.type !== "SpreadElement");
    return isDense ? e.splice(node, (element) => assignable(e, element, item)) : undefined;
  }
  if (node.type !== "ObjectExpression" || !isMade(type, "object") || !isPlainLiteral(node)) return undefined;
  const slotOf = (key: string | undefined): Slot | undefined =>
    type.isTable ? type.slot("T") : type.slots.get(`.${key}`);
  if (!node.properties.every((each) => slotOf(keyOf(each)))) return undefined;
  const code = e.splice(node, (each) => emitProperty(e, each as t.ObjectProperty, slotOf(keyOf(each))!.settled));
  const names = new Set(node.properties.map(keyOf));
  const isWhole = type.properties.every(([key, slot]) => names.has(key) || (!slot.isFilled && key in Object.prototype));
  if (type.isTable || isWhole) return code;
  // The page adds the other properties later.
  const isComparable = node.properties.every((each) =>
    /^(string|number|dynamic)$/.test(String(e.typeOf((each as t.ObjectProperty).value))),
  );
  return isComparable ? cast(e, node, code, e.annotation(type)) : undefined;
}

/** Whether TypeScript would call the node always true or always false. No cast hides that. */
export function isForegone(e: Emitter, node: t.Node): boolean {
  if (node.type === "NumericLiteral") return node.value > 1 || !Number.isInteger(node.value);
  if (node.type === "ConditionalExpression") return isForegone(e, node.consequent) || isForegone(e, node.alternate);
  return (
    CONSTANT.test(node.type) ||
    isMade(e.typeOf(node), "function") ||
    ["void", "opaque", "null"].includes(e.typeOf(node) as string)
  );
}

export function condition(e: Emitter, node: t.Node): Code {
  return isForegone(e, node) ? call(e.runtime("dynamic"), e.argument(node)) : e.emit(node);
}

/** Whether all that is asked of the value is that it is there, or is true. */
export function isOnlyTested(e: Emitter, node: t.Node): boolean {
  const parent = e.parentOf(node);
  if (parent.type === "LogicalExpression")
    return (parent.left === node && parent.operator === "||") || isOnlyTested(e, parent);
  if (parent.type === "UnaryExpression") return parent.operator === "!" || parent.operator === "typeof";
  if (parent.type === "BinaryExpression") return /^[=!]=/.test(parent.operator);
  return (
    parent.type === "ExpressionStatement" || ("test" in parent && parent.test === node && parent.type !== "SwitchCase")
  );
}
