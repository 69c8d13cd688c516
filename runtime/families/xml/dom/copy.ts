import { NODE_ENTITY_REFERENCE } from "../constants.ts";
import type { XMLDOMElement } from "./element.ts";
import { linkChild } from "./links.ts";
import type { XMLDOMNode } from "./node.ts";
import { ATTRIBUTES, COPY, FIRST, IS_READ_ONLY, NEXT, type Owner, OWNER } from "./slots.ts";

/** Gives `copy` a copy of all that is in `original`. */
export function copyChildren(original: XMLDOMNode, copy: XMLDOMNode): void {
  const pending = [[original, copy]];
  for (let pair; (pair = pending.pop());) {
    const [from, to] = pair;
    for (let child = from[FIRST]; child; child = child[NEXT]) {
      const twin = child[COPY](copy[OWNER]);
      if (to[IS_READ_ONLY]) lock(twin);
      linkChild(to, twin, null);
      if (child[FIRST]) pending.push([child, twin]);
    }
  }
}

/** A reference stands for its content, so even a shallow copy has that. */
export function copyNode(node: XMLDOMNode, isDeep: boolean, owner: Owner): XMLDOMNode {
  const copy = node[COPY](owner);
  if (isDeep || node.nodeType === NODE_ENTITY_REFERENCE) copyChildren(node, copy);
  return copy;
}

function lock(node: XMLDOMNode): void {
  node[IS_READ_ONLY] = true;
  for (const attribute of (node as XMLDOMElement)[ATTRIBUTES] ?? []) attribute[IS_READ_ONLY] = true;
}
