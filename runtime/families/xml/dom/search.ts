// `getElementsByTagName`. A result is kept until a change touches it, so that a loop over it stays linear.
import { NODE_ELEMENT } from "../constants.ts";
import { indexOf } from "./child-index.ts";
import { following } from "./links.ts";
import type { XMLDOMNode } from "./node.ts";
import { FIRST, INDEX, OWNER, PARENT } from "./slots.ts";

export function findElements(root: XMLDOMNode, name: string): readonly XMLDOMNode[] {
  const searches = (indexOf(root).searches ??= new Map());
  let found = searches.get(name);
  if (!found) searches.set(name, (found = collect(root[FIRST], root, name)));
  root[OWNER].hasSearches = true;
  return found;
}

/** Called while `child` is in the tree: after it is added, or before it is removed. */
export function updateSearches(child: XMLDOMNode, change: "added" | "removing"): void {
  if (!child[OWNER].hasSearches) return;
  for (let above = child[PARENT]; above; above = above[PARENT]) {
    const searches = above[INDEX]?.searches;
    for (const [name, found] of searches ?? []) {
      const touched = collect(child, child, name);
      if (touched.length === 0) continue;
      if (change === "added") searches!.delete(name);
      else found.splice(found.at(-1) === touched.at(-1) ? -touched.length : found.indexOf(touched[0]), touched.length);
    }
  }
}

function collect(first: XMLDOMNode | null, root: XMLDOMNode, name: string): XMLDOMNode[] {
  const found = [];
  for (let node = first; node; node = following(node, root)) {
    if (node.nodeType === NODE_ELEMENT && (name === "*" || node.nodeName === name)) found.push(node);
  }
  return found;
}
