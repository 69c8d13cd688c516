import type * as t from "@babel/types";
import { childrenOf, constantString, isFunction } from "../../../page/parse/ast.ts";
import { assign, evaluate } from "./expressions.ts";
import { branchOn } from "./guards.ts";
import { isWholeRequest } from "./sources.ts";
import { isSameState, joinStates, type State } from "./state.ts";
import { merge, without } from "./taint.ts";
import type { Jumps, Trace } from "./trace.ts";

type Loop = t.ForStatement | t.ForInStatement | t.ForOfStatement | t.WhileStatement | t.DoWhileStatement;

export function runStatement(node: t.Node | null | undefined, trace: Trace): void {
  if (!node || !trace.state || isFunction(node)) return;
  switch (node.type) {
    case "Program":
    case "BlockStatement":
      for (const write of trace.facts.scopes.writes.get(node) ?? []) {
        if (write.kind === "header") trace.setHeader(...write.header);
      }
      for (const statement of node.body) runStatement(statement, trace);
      return;
    case "VariableDeclaration":
      for (const { id, init } of node.declarations) if (init) assign(id, evaluate(init, trace), trace);
      return;
    case "IfStatement": {
      const [truthy, falsy] = branchOn(node.test, trace);
      trace.state = joinStates(runFrom(truthy, node.consequent, trace), runFrom(falsy, node.alternate, trace));
      return;
    }
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return withJumps(node, trace, (jumps) => runLoop(node, jumps, trace));
    case "SwitchStatement":
      return withJumps(node, trace, () => runSwitch(node, trace));
    case "LabeledStatement":
      return withJumps(node, trace, () => runStatement(node.body, trace));
    case "BreakStatement":
    case "ContinueStatement":
      return jump(node, trace);
    case "ReturnStatement":
      return runReturn(node.argument, trace);
    case "ThrowStatement":
      trace.thrown = merge(trace.thrown, evaluate(node.argument, trace));
      trace.throws.at(-1)?.push(trace.state);
      trace.state = undefined;
      return;
    case "TryStatement":
      return runTry(node, trace);
    case "WithStatement":
      evaluate(node.object, trace);
      return runStatement(node.body, trace);
    case "ExpressionStatement":
      return void trace.latest.set(node, evaluate(node.expression, trace));
    default:
      if (node.type.endsWith("Statement")) for (const child of childrenOf(node)) runStatement(child, trace);
      else evaluate(node, trace);
  }
}

export function runReturn(value: t.Node | null | undefined, trace: Trace): void {
  const { activation } = trace;
  const [truthy, falsy] = value ? branchOn(value, trace) : [undefined, trace.state];
  if (value) activation.result = merge(activation.result, trace.latest.get(value));
  activation.exits[0].push(truthy);
  activation.exits[1].push(falsy);
  trace.state = undefined;
}

function runFrom(state: State | undefined, node: t.Node | null | undefined, trace: Trace): State | undefined {
  trace.state = state;
  runStatement(node, trace);
  return trace.state;
}

function withJumps(node: t.Node, trace: Trace, run: (jumps: Jumps) => void): void {
  const jumps: Jumps = { node, breaks: [], continues: [] };
  trace.activation.jumps.push(jumps);
  run(jumps);
  trace.activation.jumps.pop();
  trace.state = joinStates(trace.state, ...jumps.breaks);
}

function jump({ type, label }: t.BreakStatement | t.ContinueStatement, trace: Trace): void {
  const { jumps } = trace.activation;
  const takes = ({ node }: Jumps): boolean =>
    node.type !== "LabeledStatement" && (type === "BreakStatement" || node.type !== "SwitchStatement");
  const labelled = jumps.findLastIndex(
    ({ node }) => node.type === "LabeledStatement" && node.label.name === label?.name,
  );
  if (type === "BreakStatement") (label ? jumps[labelled] : jumps.findLast(takes))!.breaks.push(trace.state);
  else (label ? jumps.slice(labelled).find(takes) : jumps.findLast(takes))!.continues.push(trace.state);
  trace.state = undefined;
}

/** Goes round until a turn brings nothing new. */
function runLoop(node: Loop, jumps: Jumps, trace: Trace): void {
  const test = (): void => {
    const [truthy, falsy] = "test" in node && node.test ? branchOn(node.test, trace) : [trace.state, undefined];
    jumps.breaks.push("right" in node ? joinStates(truthy) : falsy);
    trace.state = truthy;
  };
  if (node.type === "ForStatement") runStatement(node.init, trace);
  if ("right" in node) evaluate(node.right, trace);
  for (let entry = trace.state, before; !isSameState(entry, before); entry = joinStates(entry, trace.state)) {
    trace.state = joinStates((before = entry));
    if (node.type !== "DoWhileStatement") test();
    if ("right" in node) {
      const target = node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left;
      // The keys of a row or a list are ours; those of the request are the visitor's.
      const own = trace.latest.get(node.right);
      const keys = own && isWholeRequest(own.any) ? own : undefined;
      assign(target, node.type === "ForInStatement" ? keys : trace.textOf(node.right), trace);
    }
    runStatement(node.body, trace);
    trace.state = joinStates(trace.state, ...jumps.continues.splice(0));
    if (node.type === "ForStatement") runStatement(node.update, trace);
    if (node.type === "DoWhileStatement") test();
  }
  trace.state = undefined;
}

function runSwitch({ discriminant, cases }: t.SwitchStatement, trace: Trace): void {
  const taint = evaluate(discriminant, trace);
  const place = taint && trace.placeOf(discriminant);
  const [matched, unmatched] = [joinStates(trace.state), joinStates(trace.state)];
  const constants = cases.map(({ test }) => test && constantString(test));
  if (place) {
    trace.learn(place, undefined, matched);
    // One character at a time is how old pages escape.
    trace.learn(
      place,
      without(taint, (character) => constants.includes(character)),
      unmatched,
    );
  }
  trace.state = undefined;
  for (const { test, consequent } of cases) {
    trace.state = joinStates(trace.state, test ? matched : unmatched);
    for (const statement of consequent) runStatement(statement, trace);
  }
  if (cases.every(({ test }) => test)) trace.state = joinStates(trace.state, unmatched);
}

function runTry({ block, handler, finalizer }: t.TryStatement, trace: Trace): void {
  const throws = [joinStates(trace.state)];
  trace.throws.push(throws);
  for (const statement of block.body) {
    runStatement(statement, trace);
    throws[0] = joinStates(throws[0], trace.state);
  }
  trace.throws.pop();
  if (handler) {
    const completed = trace.state;
    trace.state = joinStates(...throws);
    if (handler.param) assign(handler.param, trace.thrown, trace);
    trace.state = joinStates(completed, runFrom(trace.state, handler.body, trace));
  } else trace.throws.at(-1)?.push(...throws);
  if (!finalizer) return;
  const completed = trace.state;
  runFrom(joinStates(completed, ...throws), finalizer, trace);
  runFrom(completed, finalizer, trace);
}
