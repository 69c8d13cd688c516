import type * as t from "@babel/types";
import type { Binding, Frame } from "../../../page/analyze/scope/model.ts";
import { assign } from "./expressions.ts";
import { runReturn, runStatement } from "./statements.ts";
import { isSameState, joinStates, type State } from "./state.ts";
import { dangersOf, merge, type Taint } from "./taint.ts";
import type { Trace } from "./trace.ts";

export interface Passed {
  args: readonly Taint[];
  /** That of any further argument. */
  rest?: Taint;
  self?: Taint;
}

/** What a function does when it is called in one way. */
export interface Summary {
  result: Taint;
  /** Places outside the function that it sets; null for one that it voids. Absent if it never returns. */
  changes?: Map<string, Taint | null>;
  /** What it has shown of each argument by the time that it returns something true, and something false. */
  proofs?: [truthy: Taint[], falsy: Taint[]];
}

/** All that is known of one function. */
export interface Summaries {
  /** The states in which it has been called. */
  entries: State[];
  byKey: Map<string, Summary>;
}

/** Past so many calls that differ, only the dangers in a function's arguments tell its calls apart. */
const MOST_EXACT_SUMMARIES = 24;

/** Runs each function that a call may reach, and gives the taint of the result. */
export function callFunctions(call: t.Node, frames: ReadonlySet<Frame>, passed: Passed, trace: Trace): Taint {
  const entry = trace.state;
  trace.latestSummaries.delete(call);
  if (frames.size === 0 || !entry) return undefined;
  const summaries = [...frames].map((frame) => summaryOf(frame, passed, entry, trace));
  const exits = summaries.map(
    ({ changes }) => changes && applyChanges(frames.size > 1 ? entry.copy() : entry, changes),
  );
  trace.state = exits.length > 1 ? joinStates(...exits) : exits[0];
  const { proofs } = summaries[0];
  if (frames.size === 1 && proofs && "arguments" in call && call.arguments.length === passed.args.length) {
    trace.latestSummaries.set(call, summaries[0]);
    // A function such as requireNumber(id) comes back only with a sound argument.
    call.arguments.forEach((argument, i) => {
      const [place, proven] = [trace.placeOf(argument), merge(proofs[0][i], proofs[1][i])];
      if (place !== undefined && dangersOf(proven) !== dangersOf(passed.args[i])) trace.learn(place, proven);
    });
  }
  return merge(...summaries.map(({ result }) => result));
}

function summaryOf(frame: Frame, passed: Passed, entry: State, trace: Trace): Summary {
  if (!trace.summaries.has(frame)) trace.summaries.set(frame, { entries: [], byKey: new Map() });
  const { entries, byKey: known } = trace.summaries.get(frame)!;
  const numberOfEntry = (): number =>
    entries.findIndex((each) => isSameState(each, entry)) + 1 || entries.push(entry.copy());
  const given = [passed.self, passed.rest, ...passed.args];
  const exactly = (taint: Taint): string => dangersOf(taint) + (taint ? trace.idOf(taint.any.node) : "");
  const key =
    known.size < MOST_EXACT_SUMMARIES ? `${given.map(exactly).join()} ${numberOfEntry()}` : given.map(dangersOf).join();
  if (!known.has(key)) {
    // A recursive call finds this, and is taken to hand back what it was given.
    known.set(key, { result: merge(...given), changes: new Map() });
    known.set(key, summarize(frame, passed, entry, trace));
  }
  return known.get(key)!;
}

function summarize(frame: Frame, { args, rest, self }: Passed, entry: State, trace: Trace): Summary {
  const { node } = frame;
  const outer = trace.activation;
  const activation = (trace.activation = { result: undefined, exits: [[], []], jumps: [] } as Trace["activation"]);
  const bindings = node.type === "Program" ? [] : [...frame.scope.bindings.values()];
  const locals = new Set(
    [node, ...bindings.filter((each) => !isCaptured(each, frame))].map((each) => trace.idOf(each)),
  );
  const isLocal = (place: string): boolean => locals.has(place.split(".")[0]);
  trace.state = entry.copy();
  for (const place of locals) trace.store(place, undefined);
  if (node.type === "Program") {
    runStatement(node, trace);
    activation.result = trace.latest.get(node.body.at(-1)!);
  } else {
    trace.store(trace.idOf(node), self);
    node.params.forEach((target, i) =>
      assign(target, merge(rest, ...args.slice(i, target.type === "RestElement" ? undefined : i + 1)), trace),
    );
    const list = frame.scope.bindings.get("arguments");
    if (list?.kind === "arguments") trace.store(trace.idOf(list), merge(rest, ...args));
    if (node.body.type === "BlockStatement") runStatement(node.body, trace);
    else runReturn(node.body, trace);
  }
  runReturn(undefined, trace);
  trace.activation = outer;

  const exits = activation.exits.map((states) => joinStates(...states));
  const exit = joinStates(...exits);
  const proofsAt = (state: State | undefined): Taint[] =>
    args.map((taint, i) => {
      const binding = "params" in node ? trace.facts.scopes.declared.get(node.params[i]) : undefined;
      return !binding || binding.isWritten ? taint : state?.get(trace.idOf(binding));
    });
  if (!exit) return { result: undefined };
  const changes = new Map([...entry.changesTo(exit)].filter(([place]) => !isLocal(place)));
  return { result: activation.result, changes, proofs: [proofsAt(exits[0]), proofsAt(exits[1])] };
}

function isCaptured({ references }: Binding, owner: Frame): boolean {
  return references.some(({ frame }) => frame !== owner);
}

function applyChanges(state: State, changes: ReadonlyMap<string, Taint | null>): State {
  for (const [place, taint] of changes) state.set(place, taint);
  return state;
}
