import type * as t from "@babel/types";
import { cannotWait, promisesBesideBlocking } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { isFunction, keyOf } from "../parse/ast.ts";
import type { CallFacts } from "./flow/calls.ts";
import type { Flow } from "./flow/index.ts";
import { CALLED_IMPLICITLY } from "./flow/natives.ts";
import type { Frame, Scopes } from "./scope/model.ts";

/** The frames and calls that can reach something, directly or through other calls. */
export interface Reach {
  /** Each with a call that does the thing itself, to point at. */
  frames: Map<Frame, t.Node>;
  calls: Set<t.Node>;
}

export function findReach(
  flow: Flow,
  isSource: (call: CallFacts) => boolean,
  sources: Iterable<[Frame, t.Node]> = [],
): Reach {
  const reach: Reach = { frames: new Map(sources), calls: new Set() };
  const mark = (call: CallFacts, cause: t.Node): void => {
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

/** Enough functions that every cycle of calls passes through one: those check the page's deadline. */
export function findRecursive(flow: Flow): Set<Frame> {
  const callees = new Map<Frame, Frame[]>();
  for (const call of flow.calls.values()) {
    if (!callees.has(call.frame)) callees.set(call.frame, []);
    callees.get(call.frame)!.push(...call.callees, ...call.callbacks);
  }
  const recursive = new Set<Frame>();
  const isOpen = new Map<Frame, boolean>();
  const visit = (frame: Frame): void => {
    if (isOpen.get(frame)) recursive.add(frame);
    if (isOpen.has(frame)) return;
    isOpen.set(frame, true);
    callees.get(frame)?.forEach(visit);
    isOpen.set(frame, false);
  };
  for (const frame of callees.keys()) visit(frame);
  return recursive;
}

/** Reports each blocking call in a place where JavaScript gives no way to wait. */
export function checkWaits(scopes: Scopes, flow: Flow, waits: Reach, report: Report): void {
  if (waits.frames.size === 0) return;
  const [first] = waits.frames.values();
  const refuse = (frame: Frame, node: t.Node, place: string): void => {
    const cause = waits.frames.get(frame);
    if (cause) report.add(cannotWait(scopes.spanOf(node), place, scopes.spanOf(cause)));
  };
  for (const frame of waits.frames.keys()) {
    const { node } = frame;
    if ("generator" in node && node.generator) refuse(frame, node, "a generator");
    if ("kind" in node && node.kind !== "method")
      refuse(frame, node, node.kind === "constructor" ? "a class's constructor" : "a getter or setter");
  }
  for (const node of waits.calls) {
    const call = flow.calls.get(node)!;
    const place = placeBeforeBody(node, scopes);
    if (place) refuse(call.frame, node, place);
    const name =
      "callee" in node ? (node.callee.type === "Identifier" ? node.callee.name : keyOf(node.callee)) : undefined;
    if (name === "watch") for (const handler of call.callbacks) refuse(handler, handler.node, "the handler of watch");
  }
  const { heap } = flow;
  let promise = scopes.syntax.get("async") ?? scopes.top.scope.bindings.get("Promise")?.references[0]?.node;
  for (const owner of [...heap.made, heap.builtIn, heap.native, heap.global]) {
    for (const key of CALLED_IMPLICITLY) {
      for (const { frame } of owner.valuesAt(key)) if (frame) refuse(frame, frame.node, `a ${key} method`);
    }
    // `await` would take such an object for a promise.
    for (const { frame } of owner.valuesAt("then")) promise ??= frame?.node;
  }
  if (promise) report.add(promisesBesideBlocking(scopes.spanOf(promise), scopes.spanOf(first)));
}

function placeBeforeBody(call: t.Node, scopes: Scopes): string | undefined {
  for (let node = call, parent; (parent = scopes.parents.get(node)); node = parent) {
    if (isFunction(parent)) return node === parent.body ? undefined : "a parameter's default";
    if (parent.type === "ClassBody") return "a class's field";
  }
  return undefined;
}
