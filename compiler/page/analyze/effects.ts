import type * as t from "@babel/types";
import { cannotWait, promisesBesideBlocking } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { type CallNode, isFunction, keyOf, type MemberNode } from "../parse/ast.ts";
import { Findings } from "./findings.ts";
import type { CallFacts } from "./flow/calls.ts";
import type { Flow } from "./flow/index.ts";
import { CALLED_IMPLICITLY, NATIVE_KEYS } from "./flow/natives.ts";
import type { Part } from "./part.ts";
import type { Binding, Frame, Reference, Scopes } from "./scope/model.ts";
import type { World } from "./world.ts";

/** The frames and calls that can reach something, directly or through other calls. */
export interface Reach {
  /** Each with a call that does the thing itself, to point at. */
  frames: Map<Frame, t.Node>;
  calls: Set<t.Node>;
}

function findReach(flow: Flow, isSource: (call: CallFacts) => boolean, passes: (call: CallFacts) => boolean): Reach {
  const reach: Reach = { frames: new Map(), calls: new Set() };
  const mark = (call: CallFacts, cause: t.Node): void => {
    if (!passes(call)) return;
    reach.calls.add(call.node);
    if (!reach.frames.has(call.frame)) reach.frames.set(call.frame, cause);
  };
  for (const call of flow.calls.values()) if (isSource(call)) mark(call, call.node);
  if (reach.frames.size === 0) return reach;
  const callers = new Map<Frame, CallFacts[]>();
  for (const call of flow.calls.values()) {
    for (const callee of [...call.callees, ...call.callbacks]) {
      if (!callers.has(callee)) callers.set(callee, []);
      callers.get(callee)!.push(call);
    }
  }
  for (const [frame, cause] of reach.frames) for (const call of callers.get(frame) ?? []) mark(call, cause);
  return reach;
}

export interface Waits extends Reach {
  /** Of the kinds `waits` and `eager`. */
  findings: Findings;
}

/** A library's own statements go by this name, which no function has. */
export const LIBRARY_STATEMENTS = " run";

/** What may reach a call that blocks. */
export function findWaits(part: Part, world: World): Waits {
  const { scopes, flow } = part;
  const findings = new Findings();
  const reach = findReach(
    flow,
    (call) => call.blocks || world.waitsOutside(call, callsSibling(call, scopes)),
    // Where no `await` can stand, the call is made as it is, and is an error only if it really has to wait.
    ({ node, frame }) => !placeWithoutAwait(node, frame, scopes) || (findings.add("eager"), false),
  );
  const { heap } = flow;
  for (const { frame, kind, name } of heap.graph.escaped) {
    if (
      kind === "blocking" ||
      (frame && reach.frames.has(frame)) ||
      (kind === "unknown" && name && world.has("waits", name))
    )
      findings.add("waits");
  }
  for (const binding of scopes.top.scope.bindings.values())
    if (binding.isShared || binding.isExported) surveyGlobal(binding);
  if (findings.has("waits") || (reach.frames.size > 0 && servesPlainCallers(part, reach, world))) findings.add("eager");
  if (part.library && reach.frames.has(scopes.top)) findings.add("waits", LIBRARY_STATEMENTS);
  return { ...reach, findings };

  function surveyGlobal(binding: Binding): void {
    const { name, references, isShared } = binding;
    const holdsOne = flow.ofBinding(binding).values.some(({ frame }) => frame && reach.frames.has(frame));
    if (holdsOne) findings.add("waits", name);
    if (!isShared || !(holdsOne || world.has("waits", name))) return;
    // Calls by its name are followed. Any other use may take it anywhere.
    const isCalled = ({ node, access }: Reference): boolean =>
      access !== "read" || (scopes.parents.get(node) as CallNode).callee === node;
    if (world.has("exposes", name) || !references.every(isCalled)) findings.add("waits");
    if (!world.has("exposes", "*")) return;
    findings.add("waits", "*");
    findings.add("eager");
    // In a large page, a computed name that no string spells is followed only where it is called at once.
    if ((part.isAlone && heap.graph.isExact) || world.has("spells", name)) findings.add("waits");
  }
}

/**
 * Whether it is `this.execute()` in a method of a literal that has an `execute` of its own. To take that for a cursor's
 * would make all of a library wait. If the method is lent to a cursor after all, the guard at run time says so.
 */
function callsSibling({ node, frame, unknownMethod }: CallFacts, { parents }: Scopes): boolean {
  if (
    unknownMethod === undefined ||
    (node as CallNode & { callee: MemberNode }).callee?.object?.type !== "ThisExpression"
  )
    return false;
  const literal = parents.get(parents.get(frame.node)!);
  return (
    literal?.type === "ObjectExpression" &&
    literal.properties.some(
      (each) => each.type === "ObjectProperty" && keyOf(each) === unknownMethod && isFunction(each.value),
    )
  );
}

/** Whether `async` would not do: something that cannot wait may call such a function, or `await` may meet a `then`. */
function servesPlainCallers({ scopes, flow }: Part, reach: Reach, world: World): boolean {
  const { heap } = flow;
  if (world.has("defines", "then") || ownPromise(scopes)) return true;
  for (const { node } of reach.frames.keys()) if ("kind" in node && node.kind !== "method") return true;
  for (const node of reach.calls) if (callsBack(flow.calls.get(node)!, reach)) return true;
  return [...heap.made, heap.builtIn, heap.native].some((owner) =>
    CALLED_IMPLICITLY.some((key) => owner.valuesAt(key).some(({ frame }) => frame && reach.frames.has(frame))),
  );
}

/** Whether a built-in that this waiting call reaches may call something that blocks in its turn. */
export function callsBack(call: CallFacts, { frames }: Reach): boolean {
  return call.blocksInCallback || call.callsUnknownBack || [...call.callbacks].some((frame) => frames.has(frame));
}

function ownPromise(scopes: Scopes): t.Node | undefined {
  const binding = scopes.top.scope.bindings.get("Promise");
  const use =
    binding?.kind === "free" && !binding.isWritten
      ? binding.references.find(({ access }) => access === "read")
      : undefined;
  return scopes.syntax.get("async") ?? use?.node;
}

/** Enough functions that every cycle of calls passes through one: those check the page's deadline. */
export function findRecursive(flow: Flow): Set<Frame> {
  const recursive = new Set<Frame>();
  const callees = new Map<Frame, Frame[]>();
  for (const call of flow.calls.values()) {
    const { frame, callsUnknown, unknownMethod } = call;
    if (callsUnknown || (unknownMethod !== undefined && !NATIVE_KEYS.has(unknownMethod))) recursive.add(frame);
    if (!callees.has(frame)) callees.set(frame, []);
    callees.get(frame)!.push(...call.callees, ...call.callbacks);
  }
  const isOpen = new Map<Frame, boolean>();
  for (const root of callees.keys()) {
    for (const path = isOpen.has(root) ? [] : [root]; path.length > 0;) {
      isOpen.set(path.at(-1)!, true);
      const next = callees.get(path.at(-1)!)?.pop();
      if (!next) isOpen.set(path.pop()!, false);
      else if (isOpen.get(next)) recursive.add(next);
      else if (!isOpen.has(next)) path.push(next);
    }
  }
  return recursive;
}

/** Reports each call that is certain to block, in a place where JavaScript gives no way to wait. */
export function checkWaits({ scopes, flow, isAlone }: Part, report: Report): void {
  const { heap } = flow;
  if (!isAlone || !heap.graph.isExact) return;
  const hasOneCallee = (call: CallFacts): boolean =>
    !call.callsUnknown && !call.unknownMethod && call.callees.size + call.callbacks.size + Number(call.blocks) === 1;
  const certain = findReach(flow, (call) => call.blocks, hasOneCallee);
  if (certain.frames.size === 0) return;
  const refuse = (frame: Frame, node: t.Node, place: string): void => {
    const cause = certain.frames.get(frame);
    if (cause) report.add(cannotWait(scopes.spanOf(node), place, scopes.spanOf(cause)));
  };
  for (const frame of certain.frames.keys()) {
    const { node } = frame;
    if ("kind" in node && node.kind !== "method")
      refuse(frame, node, node.kind === "constructor" ? "a class's constructor" : "a getter or setter");
  }
  for (const node of certain.calls) {
    const call = flow.calls.get(node)!;
    const place = placeWithoutAwait(node, call.frame, scopes);
    if (place) refuse(call.frame, node, place);
    const name =
      "callee" in node ? (node.callee.type === "Identifier" ? node.callee.name : keyOf(node.callee)) : undefined;
    if (name === "watch") for (const handler of call.callbacks) refuse(handler, handler.node, "the handler of watch");
  }
  for (const shown of heap.shown.values) {
    for (const key of ["toString", "valueOf"])
      for (const { frame } of shown.lookUps?.get(key)?.values ?? [])
        if (frame) refuse(frame, frame.node, `a ${key} method`);
  }
  const promise = ownPromise(scopes);
  if (promise)
    report.add(promisesBesideBlocking(scopes.spanOf(promise), scopes.spanOf([...certain.frames.values()][0])));
}

function placeWithoutAwait(call: t.Node, { node: owner }: Frame, scopes: Scopes): string | undefined {
  if ("generator" in owner && owner.generator) return "a generator";
  const isSimple = !("params" in owner) || owner.params.every(({ type }) => type === "Identifier");
  if (isSimple && !scopes.syntax.has("ClassBody")) return undefined;
  for (let node = call, parent; (parent = scopes.parents.get(node)); node = parent) {
    if (isFunction(parent)) return node === parent.body ? undefined : "a parameter's default";
    if (parent.type === "ClassBody") return "a class's field";
  }
  return undefined;
}
