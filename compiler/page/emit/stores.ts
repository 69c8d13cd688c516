// Writes to a property that sloppy code lets fail silently, or that may change a built-in.
import type * as t from "@babel/types";
import { isMethod } from "../analyze/types/type.ts";
import { nameOf } from "../analyze/survey.ts";
import type { MemberNode } from "../parse/ast.ts";
import { type Code, call } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { emitKey } from "./members.ts";

const READ_ONLY_ON_FUNCTIONS = /^(name|length|caller|arguments)$/;
const READ_ONLY_ON_OTHERS =
  /^(length|source|global|ignoreCase|multiline|flags|sticky|size|buffer|byteLength|byteOffset)$/;

/** The object of an assignment, behind the cheapest guard that will do. */
export function emitGuarded(e: Emitter, node: MemberNode, object: Code): Code {
  const guard = guardOf(e, node);
  if (!guard) return object;
  const argument = e.argument(node.object, object);
  if (guard === "open") return call(`${e.realm}.open`, argument);
  if (guard === "viewOf") return call(e.runtime(guard), e.realm, argument);
  return call(e.runtime(guard), argument, guard === "writable" || guard === "indexable" ? undefined : e.realm);
}

function guardOf(
  e: Emitter,
  node: MemberNode,
): "viewOf" | "open" | "lenient" | "sloppy" | "writable" | "indexable" | undefined {
  const { flow, world } = e.facts;
  const values = flow.of(node.object);
  const key = nameOf(node);
  const isIndex = key === undefined ? e.facts.types.of(node.property) === "number" : /^\d+$/.test(key);
  const isUnknown = values.has("unknown");
  const mayBeBuiltIn = isUnknown && !isIndex && world.has("frees built-in");
  // Strict code wants its errors, but its changes to built-ins are the request's all the same.
  if (e.frame.isStrict) return values.has("built-in") || mayBeBuiltIn ? "viewOf" : undefined;
  const hits = (kind: "guards" | "locks"): boolean =>
    world.has(kind) && (world.has(kind, "*") || (key === undefined ? !isIndex : world.has(kind, key)));
  if (hits("guards")) return "lenient";
  const mayBeOurs = key !== undefined && isMemberOfOurs(e, key);
  if (hits("locks")) return mayBeOurs || values.has("built-in") ? "sloppy" : "open";
  if (values.has("built-in") || (values.holds(flow.heap.inherited) && !isUnknown)) return "sloppy";
  const isOpaque = isUnknown || values.has("native");
  if (isOpaque && (mayBeOurs || READ_ONLY_ON_OTHERS.test(key ?? ""))) return "sloppy";
  if (mayBeBuiltIn) return "open";

  const isPlainKey = isIndex || (key !== undefined && !READ_ONLY_ON_FUNCTIONS.test(key));
  const quick = isPlainKey ? "writable" : "indexable";
  const seen = new Set(values.values);
  for (const { kind, prototypes } of seen) {
    if (kind === "regexp" && key !== "lastIndex") return "sloppy";
    if (kind === "function" && !isPlainKey) return values.has("function") ? quick : "lenient";
    if (kind === "object" || kind === "function") for (const prototype of prototypes.values) seen.add(prototype);
  }
  // A sloppy function's `this` is an object by now.
  if (node.object.type === "ThisExpression" && isPlainKey) return undefined;
  return values.values.some(({ kind }) => !/^(object|function|regexp|nullish|global)$/.test(kind)) ? quick : undefined;
}

/** Many properties of our own objects are read-only. */
function isMemberOfOurs(e: Emitter, key: string): boolean {
  return e.facts.links.families.some(({ types }) =>
    Object.values(types).some(({ members }) => Object.hasOwn(members, key) && !isMethod(members[key])),
  );
}

export function emitDeleteMember(e: Emitter, node: t.UnaryExpression, member: MemberNode): Code {
  const values = e.facts.flow.of(member.object);
  const guard = guardOf(e, member);
  const mayFail = e.frame.isStrict
    ? guard !== undefined
    : guard ||
      values.has("global") ||
      values.has("unknown") ||
      /^(length|prototype|lastIndex|)$/.test(nameOf(member) ?? "");
  if (!mayFail || member.object.type === "Super" || member.type === "OptionalMemberExpression") return e.splice(node);
  const remove = e.runtime(e.frame.isStrict ? "removeOrThrow" : "remove");
  return [e.mark(node), call(remove, e.argument(member.object), emitKey(e, member), e.realm)];
}
