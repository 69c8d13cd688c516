// Reads of a property that the page may have added to a built-in, or replaced on one. See `Realm`.
import type * as t from "@babel/types";
import type { Frame } from "../analyze/scope/model.ts";
import { NATIVE_KEYS } from "../analyze/flow/natives.ts";
import { nameOf } from "../analyze/survey.ts";
import { keyOf, type MemberNode } from "../parse/ast.ts";
import { loosen } from "./casts.ts";
import { type Code, call } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { emitKey } from "./members.ts";

export function asksRealm(e: Emitter, node: MemberNode): boolean {
  const { world, types } = e.facts;
  if (!world.hasRealm || node.type !== "MemberExpression" || node.object.type === "Super") return false;
  if (node.property.type === "PrivateName" || e.scopes.references.has(node)) return false;
  const key = nameOf(node);
  if (key === undefined) return types.of(node.property) !== "number";
  const type = types.of(node.object);
  const isOurs =
    typeof type === "object" &&
    !type.isBuiltIn &&
    (Object.hasOwn(type.members, key) || e.scopes.freeName(node.object) !== undefined);
  return !isOurs && world.asksRealm(key);
}

/**
 * The engine is asked first, where the read stands, so that its caches work as ever.
 * `self` is the object again, for a call; it must be used before anything else runs.
 */
export function emitRealmRead(e: Emitter, node: MemberNode, isCallee: boolean): { value: Code; self: Code } {
  const before = e.held;
  const key = nameOf(node);
  const isKeySimple = key !== undefined || (node.computed && isSimple(e, node.property));
  const object = hold(e, node.object, loosen(e, node.object), isKeySimple && isSimple(e, node.object));
  const written = node.computed
    ? e.argument(node.property, loosen(e, node.property, "string", "number"))
    : emitKey(e, node);
  const name = hold(e, node.property, written, isKeySimple);
  e.held = before;
  const isAdded = isCallee && !node.computed && key !== undefined && e.facts.world.has("adds", key);
  const added = isAdded ? [call(`${e.realm}.on`, object.first), `.${key} ?? `] : "";
  const found =
    node.computed || key === undefined
      ? [object.first, "[", name.first, "]"]
      : [isAdded ? object.again : object.first, ".", e.mark(node.property), keyOf(node)!];
  const mayBeReplaced = key === undefined || NATIVE_KEYS.has(key);
  const first = mayBeReplaced ? call(`${e.realm}.current`, found, object.again, name.again) : found;
  const second = call(`${e.realm}.${isCallee ? "method" : "get"}`, object.again, name.again);
  const value = mayBeReplaced && !isCallee ? first : ["(", added, first, " ?? ", e.mark(node.property), second, ")"];
  return { value, self: object.again };
}

/** Whether working it out twice is the same as once. */
function isSimple(e: Emitter, node: t.Node): boolean {
  return node.type === "ThisExpression" || e.scopes.references.get(node)?.withs.length === 0;
}

function hold(e: Emitter, node: t.Node, code: Code, isRepeatable: boolean): { first: Code; again: Code } {
  if (isRepeatable)
    return { first: node.extra?.parenthesized && e.typeOf(node) !== "dynamic" ? ["(", code, ")"] : code, again: code };
  const name = temporaryName(e, e.held++);
  for (const frame of [e.frame, e.scopes.top])
    e.temporaries.set(frame, Math.max(e.held, e.temporaries.get(frame) ?? 0));
  return { first: ["(", name, " = ", e.argument(node, code), ")"], again: name };
}

function temporaryName(e: Emitter, index: number): string {
  return e.names.own(`held ${index}`, "held");
}

/** Call this after emitting the frame's body. The top level's also serve what has no body, such as a parameter's default. */
export function declareTemporaries(e: Emitter, frame: Frame): string[] {
  const names = Array.from({ length: e.temporaries.get(frame) ?? 0 }, (_, i) => `${temporaryName(e, i)}: ${e.dynamic}`);
  return names.length > 0 ? [`let ${names.join(", ")};`] : [];
}
