import { hasHole } from "../analyze/scope/code-shape.ts";
import { readsMatch } from "../analyze/survey.ts";
import { ARRAY, REQUEST, RESPONSE } from "../analyze/types/built-in.ts";
import { shapeOf } from "../analyze/types/index.ts";
import { isMethod } from "../analyze/types/type.ts";
import { keyOf, type MemberNode } from "../parse/ast.ts";
import { cast, loosen } from "./casts.ts";
import { type Code, call, quote } from "./code.ts";
import { fillHoles } from "./computed-names.ts";
import type { Emitter } from "./emitter.ts";
import { asksRealm, emitRealmRead } from "./realm-reads.ts";
import { emitGuarded } from "./stores.ts";

export function emitMember(e: Emitter, node: MemberNode): Code {
  const isRead = /^(read|typeof)$/.test(e.scopes.accessOf(node));
  if (isRead && asksRealm(e, node) && !readsMatch(node, e.facts.flow)) return emitRealmRead(e, node, false).value;
  const object = emitObject(e, node);
  if (!node.computed && hasHole(keyOf(node)!))
    return [node.object.extra?.parenthesized ? ["(", object, ")"] : object, "[", emitKey(e, node), "]"];
  // Parentheses round an await would end an optional chain early.
  if (node.type === "OptionalMemberExpression" && !node.optional && e.facts.waits.calls.has(node.object))
    return [object, "?.[", emitKey(e, node), "]"];
  return e.splice(node, (child) => (child === node.object ? object : loosen(e, child, "string", "number")));
}

/** The key as an expression. */
export function emitKey(e: Emitter, node: MemberNode): Code {
  if (node.computed) return e.argument(node.property);
  const key = keyOf(node)!;
  return [e.mark(node.property), hasHole(key) ? call(e.runtime("namePart"), fillHoles(e, key)) : quote(key)];
}

function emitObject(e: Emitter, node: MemberNode): Code {
  const { object } = node;
  const { flow } = e.facts;
  const access = e.scopes.accessOf(node);
  const isWrite = access === "write" || access === "update";
  if (object.type === "Super") return e.emit(object);
  if (readsMatch(node, flow)) return call(`${e.local("calls")}.view`, e.argument(object));
  const code = needsCast(e, node, isWrite || access === "delete") ? cast(e, object) : e.emit(object);
  const type = e.typeOf(object);
  if (!isWrite || type === REQUEST || type === RESPONSE || node.property.type === "PrivateName") return code;
  return emitGuarded(e, node, code);
}

function needsCast(e: Emitter, node: MemberNode, isWrite: boolean): boolean {
  const type = e.typeOf(node.object);
  const shape = shapeOf(type);
  // A cast further along would end an optional chain early, so the whole chain is made Dynamic at its root.
  if (!shape || node.type === "OptionalMemberExpression") return type !== "dynamic";
  const member = e.facts.types.memberOf(node);
  // A member that one of our objects lacks is left for the type checker to find.
  if (!shape.isBuiltIn) return (keyOf(node) === undefined || hasHole(keyOf(node)!)) && !shape.index;
  if (member === undefined) return true;
  return isWrite
    ? type !== ARRAY && keyOf(node) !== "lastIndex"
    : e.scopes.isCallee(node) && !isMethod(member) && member !== "dynamic";
}
