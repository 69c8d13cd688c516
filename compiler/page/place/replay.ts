import type * as t from "@babel/types";
import { isFunction } from "../parse/ast.ts";
import { isAmong, join, type Paths, unsure } from "./paths.ts";
import type { Names } from "./trace/names.ts";
import { addTo, appended, type Store } from "./trace/program-index.ts";

export interface Replay {
  /** Where the variable's text begins. */
  from: Paths;
  /** Where it ends before any store: none, unless it is a parameter. */
  start: Paths;
  write(value: t.Node, paths: Paths): Paths;
}

const MOST_TURNS = 4;

/** Where the text of a variable may end, by going through its stores along the branches and loops that they are in. */
export function replayStores(
  read: t.Identifier,
  stores: readonly Store[],
  names: Names,
  { from, start, write }: Replay,
): Paths {
  const byNode = new Map(stores.map((store) => [store.node, store]));
  /** Only the nodes that lead to a store or to the read. */
  const children = new Map<t.Node, t.Node[]>();
  const roots = new Set<t.Node>();
  const linked = new Set<t.Node>();
  for (const leaf of [...byNode.keys(), read]) {
    for (let node: t.Node = leaf; !linked.has(node); node = names.parentOf(node)!) {
      linked.add(node);
      const parent = names.parentOf(node)!;
      addTo(children, parent, node);
      if (parent.type !== "Program" && !isFunction(parent)) continue;
      roots.add(parent);
      break;
    }
  }
  let atRead: Paths = [];

  function repeat(entry: Paths, turn: (paths: Paths) => Paths): Paths {
    let paths = entry;
    for (let turns = 0; turns < MOST_TURNS; turns++) {
      const next = turn(paths);
      if (isAmong(next, paths)) return join(paths, next);
      paths = join(paths, next);
    }
    return unsure(paths);
  }

  function inOrder(node: t.Node, entry: Paths): Paths {
    return (children.get(node) ?? [])
      .sort((a, b) => a.start! - b.start!)
      .reduce((paths: Paths, child) => visit(child, paths), entry);
  }

  function visit(node: t.Node, entry: Paths): Paths {
    if (!linked.has(node)) return entry;
    if (node === read) atRead = join(atRead, entry);
    if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
      const tested = visit(node.test, entry);
      return join(visit(node.consequent, tested), node.alternate ? visit(node.alternate, tested) : tested);
    }
    if (/^(For|While|DoWhile)/.test(node.type)) return repeat(entry, (paths) => inOrder(node, paths));
    const paths = inOrder(node, entry);
    const store = byNode.get(node);
    if (store?.isAppend) return appended(store).reduce((at, part) => write(part, at), paths.length > 0 ? paths : from);
    const after = store ? write(store.value!, from) : paths;
    return /^(SwitchCase|CatchClause|LogicalExpression|AssignmentPattern)$/.test(node.type)
      ? join(entry, after)
      : after;
  }

  // Other functions may run at any time, and so may the read's own if the variable outlives it.
  let own: t.Node = read;
  while (!roots.has(own)) own = names.parentOf(own)!;
  const outlives = isFunction(own) && names.variableOf(read).owner !== own;
  const others = [...roots].filter((root) => root !== own);
  const anyTime = (entry: Paths, among: readonly t.Node[]): Paths =>
    among.length > 0 ? repeat(entry, (paths) => join(...among.map((root) => inOrder(root, paths)))) : entry;
  inOrder(own, anyTime(start, outlives ? [...others, own] : others));
  return anyTime(atRead, others);
}
