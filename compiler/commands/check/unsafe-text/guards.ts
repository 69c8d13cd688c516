import type * as t from "@babel/types";
import { type CallNode, constantString, isCall, isMember, keyOf } from "../../../page/parse/ast.ts";
import { regExpOf } from "../constants.ts";
import { evaluate, settle } from "./expressions.ts";
import { alwaysFinds, isAnchored, neverMatches } from "./patterns.ts";
import { joinStates, type State } from "./state.ts";
import { merge, type Taint, without } from "./taint.ts";
import type { Trace } from "./trace.ts";

type Branches = [truthy: State | undefined, falsy: State | undefined];

/** What a test shows of `subject` when it comes out as `outcome`: that its taint is at most `taint`. */
interface Proof {
  outcome: boolean;
  subject: t.Node;
  taint: Taint;
}

/** Evaluates a test, and gives the state on each side of it. */
export function branchOn(test: t.Node, trace: Trace): Branches {
  if (test.type === "UnaryExpression" && test.operator === "!")
    return branchOn(test.argument, trace).reverse() as Branches;
  if (test.type === "LogicalExpression") {
    const [truthy, falsy] = branchOn(test.left, trace);
    const isAnd = test.operator === "&&";
    // What stops an `&&` is false, and so holds no text.
    const left = isAnd ? undefined : trace.latest.get(test.left);
    trace.state = isAnd ? truthy : falsy;
    const right = branchOn(test.right, trace);
    settle(test, merge(left, trace.latest.get(test.right)), trace);
    return isAnd ? [right[0], joinStates(falsy, right[1])] : [joinStates(truthy, right[0]), right[1]];
  }
  evaluate(test, trace);
  if (test.type === "BooleanLiteral") return test.value ? [trace.state, undefined] : [undefined, trace.state];
  const branches: Branches = [trace.state, joinStates(trace.state)];
  for (const { outcome, subject, taint } of proofsOf(test, trace)) {
    const [place, state] = [trace.placeOf(subject), branches[outcome ? 0 : 1]];
    if (place !== undefined && state && trace.latest.get(subject)) trace.learn(place, taint, state);
  }
  return branches;
}

function proofsOf(test: t.Node, trace: Trace): Proof[] {
  if (test.type === "BinaryExpression") return proofsOfComparison(test, trace);
  if (isCall(test)) return proofsOfCall(test, trace);
  // `if (columns[name])` looks a name up in a table of the page's own.
  const isLookUp = isMember(test) && test.computed && !trace.latest.get(test);
  return isLookUp ? [clean(true, test.property)] : [clean(false, test)];
}

function proofsOfComparison({ operator, left, right }: t.BinaryExpression, trace: Trace): Proof[] {
  if (operator === "in") return trace.latest.get(right) ? [] : [clean(true, left)];
  const isEquality = /^[=!]==?$/.test(operator);
  const same = operator.startsWith("=");
  const against = right.type === "UnaryExpression" ? -1 : right.type === "NumericLiteral" ? right.value : undefined;
  if (isCall(left) && /^(indexOf|search)$/.test(keyOf(left.callee) ?? "")) {
    const isFound = { ">=0": true, ">-1": true, "!=-1": true, "<0": false, "==-1": false }[
      operator.slice(0, 2) + against
    ];
    return isFound === undefined
      ? []
      : proofsOfCall(left, trace).map((proof) => ({ ...proof, outcome: proof.outcome === isFound }));
  }
  if (isEquality && (right.type === "NullLiteral" || right.type === "BooleanLiteral") && !trace.placeOf(left)) {
    const isTruthy = same === (right.type === "BooleanLiteral" && right.value);
    return proofsOf(left, trace).map((proof) => ({ ...proof, outcome: proof.outcome === isTruthy }));
  }
  return [
    [left, right],
    [right, left],
  ].flatMap(([subject, other]): Proof[] => {
    if (trace.latest.get(other)) return [];
    // Text that is greater or less than a number is a number.
    if (!isEquality)
      return /^[<>]/.test(operator) && trace.facts.types.of(other) === "number" ? [clean(true, subject)] : [];
    // One character at a time is how old pages escape.
    const taint = without(trace.latest.get(subject), (character) => character === constantString(other));
    return [clean(same, subject), { outcome: !same, subject, taint }];
  });
}

function proofsOfCall(call: CallNode, trace: Trace): Proof[] {
  const { callee, arguments: args } = call;
  const proofs = trace.latestSummaries.get(call)?.proofs;
  if (proofs)
    return args.flatMap((subject, i) =>
      proofs.map((taints, side) => ({ outcome: side === 0, subject, taint: taints[i] })),
    );
  const [first] = args;
  const name = isMember(callee) ? keyOf(callee) : trace.facts.scopes.freeName(callee);
  if (!first) return [];
  if (name === "isNaN" || name === "isFinite" || name === "isInteger") {
    const isConverted = isCall(first) && trace.facts.scopes.freeName(first.callee) === "Number" && first.arguments[0];
    return [clean(name !== "isNaN", isConverted || first)];
  }
  if (!isMember(callee)) return [];
  const [subject, other] = name === "match" || name === "search" ? [callee.object, first] : [first, callee.object];
  const taint = trace.latest.get(subject);
  const pattern = /^(test|exec|match|search)$/.test(name ?? "") && regExpOf(other, trace.facts);
  if (pattern) {
    return [
      { outcome: true, subject, taint: without(taint, (each) => isAnchored(pattern) && neverMatches(pattern, each)) },
      { outcome: false, subject, taint: without(taint, (each) => alwaysFinds(pattern, each)) },
    ];
  }
  if (!/^(indexOf|includes|has|hasOwnProperty)$/.test(name ?? "")) return [];
  const searched = trace.textOf(other);
  if (!searched) return [clean(true, subject)];
  return [{ outcome: false, subject: other, taint: without(searched, (each) => each === constantString(subject)) }];
}

function clean(outcome: boolean, subject: t.Node): Proof {
  return { outcome, subject, taint: undefined };
}
