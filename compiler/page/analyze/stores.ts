import type * as t from "@babel/types";
import { LEGACY_MEMBERS } from "../../../runtime/language/legacy.ts";
import { keyOf, type MemberNode } from "../parse/ast.ts";
import type { Flow } from "./flow/index.ts";
import type { Cell } from "./flow/graph.ts";
import { LOCKS, MATCH_STATICS } from "./flow/natives.ts";
import type { Scopes } from "./scope/model.ts";

/** What a page does to objects beyond its own. */
export interface Sharing {
  /** It may change an object that all requests share. */
  changesBuiltIns: boolean;
  /** It may make a property read-only, so that any write may fail silently. */
  locksObjects: boolean;
  /** It uses `watch`, `toSource` or `arity`. */
  usesLegacy: boolean;
  /** It may read `RegExp.$1` or the like. */
  readsMatches: boolean;
  /** Reads of a function's `caller` or `arguments`, which need the call stack. */
  stackReads: MemberNode[];
}

export function findSharing(scopes: Scopes, flow: Flow): Sharing {
  const sharing: Sharing = {
    changesBuiltIns: false,
    // The strings that a tag gets are frozen.
    locksObjects: scopes.syntax.has("getter") || scopes.syntax.has("TaggedTemplateExpression"),
    usesLegacy: false,
    readsMatches: false,
    stackReads: [],
  };
  const notice = (object: Cell, key: string | undefined, node: t.Node): void => {
    const access = scopes.accessOf(node);
    if (access !== "read" && access !== "typeof") sharing.changesBuiltIns ||= object.has("built-in");
    if (access === "write") return;
    if (key === undefined) return;
    sharing.locksObjects ||= LOCKS.has(key) && (key.startsWith("__") || object.has("built-in"));
    sharing.usesLegacy ||=
      LEGACY_MEMBERS.includes(key) &&
      (key === "arity" ? object.has("function") || object.has("built-in") : !flow.of(node).has("function"));
  };
  for (const node of scopes.members) {
    const key = keyOf(node);
    const object = flow.of(node.object);
    notice(object, key, node);
    if (readsMatch(node, flow)) sharing.readsMatches = true;
    if ((key === "caller" || key === "arguments") && object.has("function") && scopes.accessOf(node) !== "write")
      sharing.stackReads.push(node);
  }
  for (const { node, withs, binding } of scopes.references.values()) {
    for (const scope of withs) {
      notice(flow.of(scope), binding.name, node);
      sharing.readsMatches ||= MATCH_STATICS.test(binding.name) && flow.of(scope).has("built-in");
    }
  }
  for (const call of flow.calls.values()) sharing.changesBuiltIns ||= call.changesBuiltIn;
  sharing.usesLegacy ||= ["watch", "unwatch"].some((name) => scopes.top.scope.bindings.get(name)?.kind === "free");
  sharing.locksObjects ||= scopes.top.scope.bindings.has("Proxy");
  sharing.changesBuiltIns ||= sharing.usesLegacy;
  return sharing;
}

export function readsMatch(node: MemberNode, flow: Flow): boolean {
  if (!flow.of(node.object).has("built-in")) return false;
  const key = keyOf(node);
  const isRegExp = node.object.type === "Identifier" && node.object.name === "RegExp";
  return key === undefined || key.includes("$atp$") ? isRegExp : MATCH_STATICS.test(key);
}

/** Whether a write that sloppy code lets fail silently could throw in a module. */
export function mayFailSilently(object: Cell, key: string | undefined): boolean {
  const isReadOnly = (pattern: RegExp): boolean => key === undefined || pattern.test(key);
  const seen = new Set(object.values);
  for (const value of seen) {
    if (value.kind === "function" && isReadOnly(/^(name|length|caller|arguments)$/)) return true;
    if (value.kind === "regexp" && key !== "lastIndex") return true;
    if (value.kind !== "object" && value.kind !== "function" && value.kind !== "regexp" && value.kind !== "nullish")
      return true;
    for (const prototype of value.prototypes.values) seen.add(prototype);
  }
  return false;
}
