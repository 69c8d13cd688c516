// A template evaluates all its values before it writes anything. This tells where a page could not notice that.
import type * as t from "@babel/types";
import { namedCallee } from "../analyze/functions.ts";
import type { Frame } from "../analyze/scope/model.ts";
import { providerOf } from "../analyze/storage.ts";
import { isPrimitive } from "../analyze/types/type.ts";
import { Notes } from "../notes.ts";
import { type CallNode, childrenOf, isCall, isFunction, isMember, keyOf } from "../parse/ast.ts";
import type { Emitter } from "./emitter.ts";

const QUIET_OF_ATP = /^(escape|escapeHTML|formatMoney|raw)$/;
const QUIET_GLOBALS = /^(parse(Int|Float)|is(NaN|Finite)|(un)?escape|(en|de)codeURI(Component)?|String|Number|Date)$/;
const QUIET_METHODS =
  /^(char(Code)?At|(lastI|i)ndexOf|substr(ing)?|slice|split|join|concat|replace|trim|pad(Start|End)|repeat|(starts|ends)With|includes|to(Fixed|Precision|(Lower|Upper)Case|(Locale|UTC|GMT|ISO|Date)?String)|get(UTC)?(FullYear|Year|Month|Date|Day|Hours|Minutes|Seconds|Time)|abs|ceil|floor|round|min|max|pow|sqrt)$/;

/** Whether `value` may be evaluated before what stands ahead of it is written, which includes the `earlier` values. */
export function canGoFirst(e: Emitter, value: t.Node, earlier: readonly t.Node[]): boolean {
  const { world } = e.facts;
  if (world.has("hooks") && !earlier.every((node) => isPrimitive(e.facts.types.of(node)))) return false;
  if (cannotFail(e, value)) return true;
  if (mayBeCaught(e, value)) return false;
  if (!world.has("hooks")) return isQuiet(e, value);
  return !world.has("guards") && !world.has("reflects") && isPath(value);
}

function cannotFail(e: Emitter, node: t.Node): boolean {
  const reference = e.scopes.references.get(node);
  if (!reference) return node.type === "NumericLiteral" || node.type === "StringLiteral";
  const { binding, withs } = reference;
  return (
    withs.length === 0 &&
    binding.kind !== "lexical" &&
    /^(local|implicit)$/.test(e.facts.storage.get(binding)!) &&
    !e.facts.unsetReads.has(reference)
  );
}

function mayBeCaught(e: Emitter, node: t.Node): boolean {
  if (!e.facts.world.has("catches")) return false;
  if (e.frame !== e.scopes.top) return true;
  for (let at = node; at !== e.frame.node; at = e.parentOf(at)) if (at.type === "TryStatement") return true;
  return false;
}

/** `a.b[i]`. */
function isPath(node: t.Node): boolean {
  return isMember(node) ? childrenOf(node).every(isPath) : /^(Identifier|ThisExpression|\w+cLiteral)$/.test(node.type);
}

/** Whether it neither writes, nor ends the page, nor changes an object. */
function isQuiet(e: Emitter, node: t.Node): boolean {
  if (e.scopes.writes.has(node) || isFunction(node)) return false;
  if (/^(Await|Yield|TaggedTemplate|Class)Expression$|^(With|ForOf)Statement$|^SpreadElement$/.test(node.type))
    return false;
  if (isMember(node) && !/^(read|typeof)$/.test(e.scopes.accessOf(node))) return false;
  if (e.scopes.references.get(node)?.withs.length && e.scopes.accessOf(node) !== "read") return false;
  if (isCall(node) && !isQuietCall(e, node)) return false;
  return childrenOf(node).every((child) => isQuiet(e, child));
}

const quietFrames = new Notes<Emitter, Map<Frame, boolean>>();

function isQuietCall(e: Emitter, node: CallNode): boolean {
  const { callee } = node;
  const { world, flow, storage } = e.facts;
  const frame = namedCallee(callee, e.scopes);
  if (frame) {
    if (!quietFrames.has(e)) quietFrames.set(e, new Map());
    const known = quietFrames.get(e)!;
    if (!known.has(frame)) {
      // One that calls itself counts as not quiet.
      known.set(frame, false);
      known.set(
        frame,
        childrenOf(frame.node).every((child) => isQuiet(e, child)),
      );
    }
    return known.get(frame)!;
  }
  if (QUIET_OF_ATP.test(ownFunction(e, callee) ?? "")) return true;
  const facts = flow.calls.get(node);
  if (!facts || facts.callees.size > 0 || world.changesBuiltIns) return false;
  if (!isMember(callee)) {
    const name = e.scopes.freeName(callee) ?? "";
    const isBuiltIn = providerOf(name, e.facts.site) === "built-in";
    return (
      QUIET_GLOBALS.test(name) && isBuiltIn && storage.get(e.scopes.references.get(callee)!.binding) === "provided"
    );
  }
  const key = keyOf(callee) ?? "";
  const mayCallBack =
    key === "replace" && node.arguments.length > 1 && !isPrimitive(e.facts.types.of(node.arguments[1]));
  return QUIET_METHODS.test(key) && !mayCallBack && !world.has("defines", key);
}

/** The name of the function of `atp` that a callee certainly is. */
export function ownFunction(e: Emitter, callee: t.Node): string | undefined {
  const { links, storage, site } = e.facts;
  const root = isMember(callee) ? callee.object : callee;
  const name = e.scopes.freeName(root);
  if (name === undefined || storage.get(e.scopes.references.get(root)!.binding) !== "provided") return undefined;
  if (root === callee) return providerOf(name, site) === "print" ? name : undefined;
  return name === "atp" && !links.isAtpDetached && keyOf(callee) !== "write" ? keyOf(callee) : undefined;
}
