import { namedCallee } from "../analyze/functions.ts";
import { hasHole } from "../analyze/scope/code-shape.ts";
import type { Reference } from "../analyze/scope/model.ts";
import { readsMatch } from "../analyze/survey.ts";
import { ARRAY, REQUEST, RESPONSE } from "../analyze/types/built-in.ts";
import { shapeOf } from "../analyze/types/expressions.ts";
import { isMade } from "../analyze/types/made.ts";
import { isMethod } from "../analyze/types/type.ts";
import { isMember, keyOf, type MemberNode } from "../parse/ast.ts";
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
  const type = e.facts.types.of(object);
  if (!isWrite || type === REQUEST || type === RESPONSE || node.property.type === "PrivateName") return code;
  return emitGuarded(e, node, code);
}

/** `Account.prototype`, and the `Date.now` of a page that does little else with `Date`. */
function isDeclaredMember(e: Emitter, node: MemberNode): boolean {
  if (e.types.builtInName(node.object) === "Date") return true;
  // TypeScript takes an assignment to it for a declaration.
  const isAssigned = (use: Reference): boolean => e.scopes.accessOf(e.parentOf(use.node)) === "write";
  if (keyOf(node) !== "prototype" || !namedCallee(node.object, e.scopes)) return false;
  return !e.scopes.references
    .get(node.object)!
    .binding.references.some((use) => isMember(e.parentOf(use.node)) && isAssigned(use));
}

function needsCast(e: Emitter, node: MemberNode, isWrite: boolean): boolean {
  const type = e.typeOf(node.object);
  const shape = shapeOf(type);
  if (isDeclaredMember(e, node)) return false;
  // A cast further along would end an optional chain early, so the whole chain is made Dynamic at its root.
  if (!shape || node.type === "OptionalMemberExpression") return type !== "dynamic";
  const member = e.types.memberOf(node);
  if (isMade(type)) return member === undefined;
  if (shape.index === "string" && (isWrite || e.scopes.isCallee(node))) return true;
  if (!shape.isBuiltIn && e.facts.types.of(node.object) === "dynamic") {
    // The type is only likely, so the object may well have other members than it, or take a write.
    const isListed = member !== undefined || Object.hasOwn(shape.likely ?? {}, keyOf(node) ?? "");
    if (!isListed || (isWrite && member !== "dynamic")) return true;
  }
  // A member that one of our objects lacks is left for the type checker to find.
  if (!shape.isBuiltIn) return (keyOf(node) === undefined || hasHole(keyOf(node)!)) && !shape.index;
  if (member === undefined) return true;
  return isWrite
    ? type !== ARRAY && keyOf(node) !== "lastIndex"
    : e.scopes.isCallee(node) && !isMethod(member) && member !== "dynamic";
}
