// Sloppy pages mix types freely. These add a cast just where `tsc --strict` would object.
import type * as t from "@babel/types";
import type { Type } from "../analyze/types/type.ts";
import { REGEXP } from "../analyze/types/built-in.ts";
import type { TypeReference } from "../family.ts";
import { isCall } from "../parse/ast.ts";
import { type Code, call } from "./code.ts";
import type { Emitter } from "./emitter.ts";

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
  if (wanted === "dynamic") return e.emit(node);
  return wanted === "pattern"
    ? loosen(e, node, "string", REGEXP)
    : wanted === "opaque"
      ? loosen(e, node)
      : loosen(e, node, e.facts.types.resolve(wanted));
}

/** The node as a value for a variable or result of this type. */
export function assignable(e: Emitter, node: t.Node, type: Type): Code {
  return type === "dynamic" || type === "opaque" ? e.emit(node) : loosen(e, node, type);
}

/** Whether TypeScript would call the node always true or always false. No cast hides that. */
export function isForegone(e: Emitter, node: t.Node): boolean {
  if (node.type === "NumericLiteral") return node.value > 1 || !Number.isInteger(node.value);
  if (node.type === "ConditionalExpression") return isForegone(e, node.consequent) || isForegone(e, node.alternate);
  return CONSTANT.test(node.type) || ["void", "opaque", "null"].includes(e.typeOf(node) as string);
}

export function condition(e: Emitter, node: t.Node): Code {
  return isForegone(e, node) ? call(e.runtime("dynamic"), e.argument(node)) : e.emit(node);
}
