// The tree's pointers. Nothing here checks that a change is allowed.
import type { XMLDOMNode } from "./node.ts";
import { FIRST, INDEX, LAST, NEXT, PARENT, PREVIOUS } from "./slots.ts";

/** Puts a node that has no parent before `next`, or last. */
export function linkChild(parent: XMLDOMNode, child: XMLDOMNode, next: XMLDOMNode | null): void {
  const previous = next ? next[PREVIOUS] : parent[LAST];
  child[PARENT] = parent;
  child[PREVIOUS] = previous;
  child[NEXT] = next;
  if (previous) previous[NEXT] = child;
  else parent[FIRST] = child;
  if (next) next[PREVIOUS] = child;
  else parent[LAST] = child;
  parent[INDEX]?.noteAdded(child);
}

export function unlinkChild(child: XMLDOMNode): void {
  const { [PARENT]: parent, [PREVIOUS]: previous, [NEXT]: next } = child;
  if (!parent) return;
  parent[INDEX]?.noteRemoving(child);
  if (previous) previous[NEXT] = next;
  else parent[FIRST] = next;
  if (next) next[PREVIOUS] = previous;
  else parent[LAST] = previous;
  child[PARENT] = child[PREVIOUS] = child[NEXT] = null;
}

/** The node after `node` in document order, within `root`. No recursion: a page can build a tree of any depth. */
export function following(node: XMLDOMNode, root: XMLDOMNode): XMLDOMNode | null {
  if (node[FIRST]) return node[FIRST];
  while (node !== root && !node[NEXT]) node = node[PARENT]!;
  return node === root ? null : node[NEXT];
}

export function childrenOf(parent: XMLDOMNode): XMLDOMNode[] {
  const children = [];
  for (let child = parent[FIRST]; child; child = child[NEXT]) children.push(child);
  return children;
}
