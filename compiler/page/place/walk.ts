import type * as t from "@babel/types";
import type { Run } from "../parse/assemble.ts";
import {
  boundNames,
  type CallNode,
  childrenOf,
  type FunctionNode,
  isAtpCall,
  isCall,
  isForEach,
  isFunction,
  isMember,
} from "../parse/ast.ts";
import type { ParsedFile } from "../parse/index.ts";
import { assign, split } from "./conditions.ts";
import { isAmong, join, keyOfPath, NOTHING_KNOWN, type Path, type Paths, START, unsure, writeText } from "./paths.ts";
import type { Printed } from "./printed.ts";
import type { Names } from "./trace/names.ts";
import { calledName } from "./trace/program-index.ts";

export interface Visitor {
  /** `evaluate` follows what a fragment's own calls write. */
  run(node: t.BlockStatement, run: Run, from: Paths, evaluate: (fragment: t.Node, paths: Paths) => Paths): Paths;
  printed(argument: t.Node, from: Paths): void;
}

/** A statement that `break` or `continue` may lead to. */
interface Target {
  node: t.Node;
  breaks: Paths;
  continues: Paths;
}

interface Frame {
  call: CallNode | undefined;
  returns: Paths;
  targets: Target[];
}

const MOST_TURNS = 6;

/** Follows a page in the order that it runs: along each branch, round each loop, and into the functions that write. */
export function walkPage(parsed: ParsedFile, names: Names, printed: Printed, start: Paths, visitor: Visitor): void {
  const results = new Map<t.Node, Map<string, Paths>>();
  const reached = new Set<t.Node>();
  const active = new Set<FunctionNode>();
  const writers = new Map<FunctionNode, boolean>();
  let frame: Frame = { call: undefined, returns: [], targets: [] };

  function visit(node: t.Node | null | undefined, from: Paths): Paths {
    if (!node || from.length === 0 || isFunction(node)) return from;
    switch (node.type) {
      case "BlockStatement": {
        const run = parsed.runs.get(node);
        if (!run) break;
        reached.add(node);
        return visitor.run(node, run, from, visit);
      }
      case "IfStatement":
      case "ConditionalExpression": {
        const [holds, fails] = split(node.test, visit(node.test, from), names);
        return join(visit(node.consequent, holds), visit(node.alternate, fails));
      }
      case "LogicalExpression": {
        const left = visit(node.left, from);
        const right = visit(node.right, left);
        return right === left ? left : join(left, right);
      }
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "WhileStatement":
      case "DoWhileStatement":
        return within(node, (target) => visitLoop(node, from, target));
      case "SwitchStatement":
        return within(node, () => {
          const entry = visit(node.discriminant, from);
          const last = node.cases.reduce((paths: Paths, clause) => visit(clause, join(entry, paths)), []);
          return node.cases.every(({ test }) => test) ? join(last, entry) : last;
        });
      case "LabeledStatement":
        return within(node, () => visit(node.body, from));
      case "BreakStatement":
      case "ContinueStatement":
        return jump(node, from);
      case "ReturnStatement": {
        const paths = visit(node.argument, from);
        frame.returns = join(frame.returns, paths);
        return [];
      }
      case "ThrowStatement":
        visit(node.argument, from);
        return [];
      case "TryStatement": {
        const done = visit(node.block, from);
        // The error may have come in the middle of a tag.
        const isSure = from.every((path) => !path.isUnsure);
        const caught = node.handler ? visit(node.handler, forget(writes(node.block) ? unsure(from) : from)) : [];
        return visit(
          node.finalizer,
          join(done, isSure ? caught.map((path) => ({ ...path, isUnsure: false })) : caught),
        );
      }
    }
    let paths = from;
    for (const child of childrenOf(node)) paths = visit(child, paths);
    if (isCall(node)) return visitCall(node, paths);
    if (node.type === "UpdateExpression") return assignAll(node.argument, undefined, paths);
    if (node.type === "VariableDeclarator" && node.init) return assignAll(node.id, node.init, paths);
    if (node.type !== "AssignmentExpression") return paths;
    return assignAll(node.left, node.operator === "=" ? node.right : undefined, paths);
  }

  function assignAll(target: t.Node, value: t.Node | undefined, from: Paths): Paths {
    return boundNames(target).reduce((paths, id) => assign(id, id === target ? value : undefined, paths, names), from);
  }

  function within(node: t.Node, run: (target: Target) => Paths): Paths {
    const target: Target = { node, breaks: [], continues: [] };
    frame.targets.push(target);
    const paths = run(target);
    frame.targets.pop();
    return join(paths, target.breaks);
  }

  function jump({ type, label }: t.BreakStatement | t.ContinueStatement, from: Paths): Paths {
    const { targets } = frame;
    const isBreak = type === "BreakStatement";
    const takes = ({ node }: Target): boolean =>
      node.type !== "LabeledStatement" && (isBreak || node.type !== "SwitchStatement");
    const named = targets.findLastIndex(
      ({ node }) => node.type === "LabeledStatement" && node.label.name === label?.name,
    );
    const target = (!label ? targets.findLast(takes) : isBreak ? targets[named] : targets.slice(named).find(takes))!;
    if (isBreak) target.breaks = join(target.breaks, from);
    else target.continues = join(target.continues, from);
    return [];
  }

  function visitLoop(node: t.Loop, from: Paths, target: Target): Paths {
    let exits: Paths = [];
    const test = (paths: Paths): Paths => {
      const [holds, fails] = isForEach(node)
        ? [forget(paths), paths]
        : node.test
          ? split(node.test, visit(node.test, paths), names)
          : [paths, []];
      exits = join(exits, fails);
      return holds;
    };
    const entry = visit(isForEach(node) ? node.right : node.type === "ForStatement" ? node.init : undefined, from);
    repeat(entry, (paths) => {
      const end = join(visit(node.body, node.type === "DoWhileStatement" ? paths : test(paths)), target.continues);
      return node.type === "DoWhileStatement"
        ? test(end)
        : node.type === "ForStatement"
          ? visit(node.update, end)
          : end;
    });
    return exits;
  }

  /** Goes round until a turn brings nothing new. */
  function repeat(from: Paths, turn: (paths: Paths) => Paths): Paths {
    const summary = (paths: Paths): string => paths.map((path) => keyOfPath(path) + path.known.size).join();
    // One path has nothing to pair, and what it knows would only cost each nested loop another turn.
    let entry = from.length === 1 ? forget(from) : from;
    for (let turns = 0; turns < MOST_TURNS; turns++) {
      const next = join(entry, turn(entry));
      if (summary(next) === summary(entry)) return entry;
      entry = next;
    }
    return join(entry, turn(forget(unsure(entry))));
  }

  function visitCall(call: CallNode, from: Paths): Paths {
    if (isAtpCall(call as t.Node, "quit")) return [];
    if (names.isPrint(call)) {
      const end = call.arguments.reduce((paths: Paths, argument) => {
        visitor.printed(argument, paths);
        return printed.follow(argument, paths, frame.call);
      }, from);
      return calledName(call) === "println" ? end.map((path) => writeText(path, "\n")) : end;
    }
    const name = calledName(call);
    if (name === "eval" || isAtpCall(call, "execute")) return forget(from);
    const { callee } = call;
    const isIndirect = isMember(callee) && (name === "call" || name === "apply");
    const callees = names.functionsOf(isIndirect ? callee.object : callee).filter(writes);
    const enterAll = (functions: readonly FunctionNode[], paths: Paths, by?: CallNode): Paths =>
      join(...functions.flatMap((fn) => paths.map((path) => enter(fn, path, by))));
    const called = callees.length > 0 ? enterAll(callees, from, isIndirect ? undefined : call) : from;
    // A method is known by its name alone, and the object may have another.
    const after = callees.length > 0 && isMember(callee) && !isIndirect ? join(called, from) : called;
    const callbacks = call.arguments.flatMap((argument) => names.functionsOf(argument)).filter(writes);
    if (callbacks.length === 0) return after;
    return repeat(names.functionsOf(callee).length > 0 ? unsure(after) : after, (paths) => enterAll(callbacks, paths));
  }

  function enter(fn: FunctionNode, path: Path, call: CallNode | undefined): Paths {
    const known = results.get(call ?? fn) ?? new Map<string, Paths>();
    const key = `${fn.start} ${keyOfPath(path)}`;
    if (!known.has(key)) {
      // A function that calls itself is taken to end where it began, and is doubted if it does not.
      results.set(call ?? fn, known.set(key, [path]));
      if (active.has(fn) && (path.isUnsure || known.size > MOST_TURNS)) return unsure([path]);
      const [outer, wasActive] = [frame, active.has(fn)];
      frame = { call, returns: [], targets: [] };
      active.add(fn);
      const ends = join(visit(fn.body, forget([path])), frame.returns);
      if (!wasActive) active.delete(fn);
      frame = outer;
      known.set(key, wasActive && !isAmong(ends, [path]) ? unsure(ends) : ends);
    }
    return known.get(key)!.map((end) => ({ ...end, known: path.known }));
  }

  /** Whether running a node may write, or end the page. */
  function writes(root: t.Node): boolean {
    if (isFunction(root) && writers.has(root)) return writers.get(root)!;
    const seen = new Set<t.Node>([root]);
    for (const node of seen) {
      const { doesWrite, mentions } = names.effectsOf(node);
      if (doesWrite || (isFunction(node) && writers.get(node)))
        return (isFunction(root) && writers.set(root, true), true);
      for (const each of mentions)
        for (const fn of names.functionsOf(each)) if (writers.get(fn) !== false) seen.add(fn);
    }
    for (const node of seen) if (isFunction(node)) writers.set(node, false);
    return false;
  }

  visit(parsed.program, start);
  // What no call in sight reaches, or what is handed round as a value, may run anywhere.
  for (const node of parsed.runs.keys()) {
    const fn = names.functionAround(node);
    if (fn && (!reached.has(node) || names.isHandedRound(fn))) enter(fn, unsure([START])[0], undefined);
    if (!reached.has(node)) visit(node, unsure([START]));
  }
}

function forget(paths: Paths): Paths {
  return paths.map((path) => (path.known.size > 0 ? { ...path, known: NOTHING_KNOWN } : path));
}
