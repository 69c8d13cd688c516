// Reads off a part's flow what the other parts, and the emitter, must know of it.
import type * as t from "@babel/types";
import { LEGACY_MEMBERS } from "../../../runtime/language/legacy.ts";
import { type CallNode, constantString, isMember, keyOf, type MemberNode } from "../parse/ast.ts";
import { Findings } from "./findings.ts";
import type { CallFacts } from "./flow/calls.ts";
import type { Cell } from "./flow/graph.ts";
import type { Flow } from "./flow/index.ts";
import { CALLED_IMPLICITLY, INSPECTS, keyGivenTo, LOCKS, MATCH_STATICS, RESHAPES } from "./flow/natives.ts";
import { surveyGlobalObject } from "./global-object.ts";
import type { Part } from "./part.ts";
import { hasHole } from "./scope/code-shape.ts";

type Surveyed = Pick<Part, "scopes" | "flow" | "types" | "links" | "isAlone" | "page">;

export function survey(part: Surveyed): Findings {
  const { scopes, links } = part;
  const findings = new Findings();
  findings.add("part");
  findings.adopt("names", scopes.keys);
  findings.adopt("spells", scopes.strings);
  for (const { name, kind, isWritten, references } of scopes.top.scope.bindings.values()) {
    findings.add("mentions", name);
    if (kind !== "free" || isWritten || references.some(({ access }) => access === "delete"))
      findings.add("assigns", name);
    if (kind === "var") findings.add("declares", name);
    if (kind === "free" && (name === "watch" || name === "unwatch")) findings.add("legacy");
  }
  for (const { name } of links.families) findings.add("links", name);
  if (links.isAtpDetached) findings.add("detaches");
  if (maySetType(part)) findings.add("sets type");
  surveyProperties(part, findings);
  for (const call of part.flow.calls.values()) surveyCall(call, findings);
  surveyEscapes(part.flow, findings);
  surveyGlobalObject(part, findings);

  if (findings.has("legacy")) for (const key of LEGACY_MEMBERS) findings.add("adds", key);
  // The strings that a tag gets are frozen.
  if (scopes.syntax.has("TaggedTemplateExpression") || scopes.top.scope.bindings.get("Proxy")?.kind === "free")
    findings.add("guards", "*");
  if (scopes.syntax.has("function pattern")) findings.add("parses functions");
  for (const kind of ["adds", "reflects", "locks", "guards"] as const)
    if ([...findings.namesOf(kind)].length > 0) findings.add(kind);
  const hasHooks = ["toPrimitive", ...CALLED_IMPLICITLY].some((key) => scopes.keys.has(key));
  if (hasHooks || findings.has("guards") || findings.has("reflects")) findings.add("hooks");
  if (scopes.syntax.has("TryStatement") || scopes.syntax.has("async")) findings.add("catches");
  return findings;
}

function maySetType({ scopes, links, page }: Surveyed): boolean {
  const isType = (name: string | undefined): boolean => name === undefined || /content-type/i.test(name);
  const isSetting = (node: MemberNode): boolean => {
    if (keyOf(node) !== "response") return false;
    const use = scopes.parents.get(node)!;
    if (!isMember(use) || use.object !== node) return true;
    if (keyOf(use) !== "setHeader") return !/^(status|setCookie|redirect|clear)$/.test(keyOf(use) ?? "");
    const name = scopes.isCallee(use) ? (scopes.parents.get(use) as CallNode).arguments[0] : undefined;
    return isType(name && constantString(name));
  };
  const written = [...scopes.writes.values()]
    .flat()
    .flatMap((write) => (write.kind === "header" ? [write.header] : []));
  return (
    !links.atpMembers ||
    [...page.headers, ...written].some(([name, value]) => isType(name) && !/^\s*text\/html\b/i.test(value)) ||
    scopes.members.some(isSetting)
  );
}

function surveyProperties({ scopes, flow, types }: Surveyed, findings: Findings): void {
  const notice = (object: Cell, key: string, node: t.Node): void => {
    const access = scopes.accessOf(node);
    if (access !== "read" && access !== "typeof") {
      if (object.has("built-in")) findings.add("adds", key);
      if (object.has("unknown") && key !== "0") findings.add("stores", key);
    }
    const isLegacy =
      access !== "write" &&
      LEGACY_MEMBERS.includes(key) &&
      (key === "arity"
        ? object.has("function") || object.has("built-in") || object.has("unknown")
        : !flow.of(node).has("function"));
    if (isLegacy) findings.add("legacy");
  };
  const define = (key: string, value: t.Node | undefined): void => {
    findings.add("defines", key);
    if (value && flow.of(value).has("regexp")) findings.add("defines regexp", key);
  };
  for (const node of scopes.members) {
    const key = nameOf(node) ?? (types.of(node.property) === "number" ? "0" : "*");
    const parent = scopes.parents.get(node)!;
    notice(flow.of(node.object), /^\d+$/.test(key) ? "0" : key, node);
    if (parent.type === "AssignmentExpression" && parent.left === node) define(key, parent.right);
    if (node.type === "OptionalMemberExpression" || node.object.type === "Super") findings.add("reads directly", key);
    if (readsMatch(node, flow)) findings.add("matches");
  }
  for (const node of scopes.properties) {
    const key = keyOf(node) ?? "*";
    if (scopes.parents.get(node)!.type === "ObjectPattern") findings.add("reads directly", key);
    else define(key, node.type === "ObjectProperty" ? node.value : undefined);
    if ("kind" in node && node.kind === "get") findings.add("guards", key);
  }
  for (const { node, withs, binding } of scopes.references.values()) {
    for (const scope of withs) {
      notice(flow.of(scope), binding.name, node);
      findings.add("reads directly", binding.name);
      if (MATCH_STATICS.test(binding.name) && flow.of(scope).has("built-in")) findings.add("matches");
    }
  }
}

function surveyCall({ node, natives, unknownMethod, reflections }: CallFacts, findings: Findings): void {
  for (const name of unknownMethod?.match(/^(__define|hasOwnP|propertyIs)/) ? [...natives, unknownMethod] : natives) {
    if (name === undefined) continue;
    if (INSPECTS.has(name)) findings.add(reflections.includes(name) ? "inspects" : "may inspect", name);
    else if (
      reflections.includes(name) ||
      RESHAPES.has(name) ||
      (name === "create" && (node as CallNode).arguments?.length !== 1)
    )
      surveyReshaping(name, keyGivenTo(node, name), reflections.includes(name), findings);
  }
}

function surveyReshaping(name: string, key: string, isOfBuiltIn: boolean, findings: Findings): void {
  findings.add("reflects", name);
  findings.add(isOfBuiltIn ? "adds" : "stores", key);
  findings.add("defines", key);
  if (LOCKS.has(name)) findings.add("locks", key);
}

function surveyEscapes({ heap }: Flow, findings: Findings): void {
  for (const value of [heap.native, ...heap.graph.escaped]) {
    const { kind, name, members } = value;
    if (value === heap.builtIn) findings.add("frees built-in");
    else if (kind === "regexp") findings.add("frees regexp");
    else if (kind === "built-in" && (RESHAPES.has(name!) || name === "create"))
      surveyReshaping(name!, "*", false, findings);
    else if (kind === "built-in" && INSPECTS.has(name!)) findings.add("may inspect", name);
    for (const [key, member] of members ?? []) if (member.kind === "blocking") findings.add("frees method", key);
  }
  for (const { kind, name } of heap.shown.values) if (kind === "unknown" && name) findings.add("shows", name);
}

/** A property's name, if it is constant. */
export function nameOf(node: MemberNode): string | undefined {
  const key = node.computed && node.property.type === "NumericLiteral" ? String(node.property.value) : keyOf(node);
  return key !== undefined && hasHole(key) ? undefined : key;
}

export function readsMatch(node: MemberNode, flow: Flow): boolean {
  if (!flow.of(node.object).has("built-in")) return false;
  const key = nameOf(node);
  return key === undefined
    ? node.object.type === "Identifier" && node.object.name === "RegExp"
    : MATCH_STATICS.test(key);
}
