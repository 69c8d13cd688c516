import { childrenOf } from "./links.ts";
import type { XMLDOMNode } from "./node.ts";
import { FIRST, INDEX, NEXT, PREVIOUS } from "./slots.ts";

/** Further than this from the last child that was asked for, an array pays. */
const NEAR = 8;

export function indexOf(parent: XMLDOMNode): ChildIndex {
  return (parent[INDEX] ??= new ChildIndex(parent));
}

/**
 * A node's children by number. It remembers the last one asked for, and keeps that through changes next to it,
 * so that a loop over `item(i)` takes constant time a turn even when it removes or replaces what it finds.
 */
export class ChildIndex {
  length: number;
  /** The results of `getElementsByTagName` on this node, by name. */
  searches: Map<string, XMLDOMNode[]> | undefined = undefined;
  readonly #parent: XMLDOMNode;
  /** Undefined from a change other than at the end, until it is needed again. */
  #all: XMLDOMNode[] | undefined;
  /** Null, at -1, is the place before the first child. */
  #node: XMLDOMNode | null = null;
  #position = -1;

  constructor(parent: XMLDOMNode) {
    this.#parent = parent;
    this.#all = childrenOf(parent);
    this.length = this.#all.length;
  }

  at(position: number): XMLDOMNode | undefined {
    if (position >= this.length) return undefined;
    if (this.#all || Math.abs(position - this.#position) > NEAR) {
      if (!this.#all && position < NEAR) this.#forget();
      else this.#moveTo((this.#all ??= childrenOf(this.#parent))[position], position);
    }
    while (this.#position < position)
      this.#moveTo((this.#node ? this.#node[NEXT] : this.#parent[FIRST])!, this.#position + 1);
    while (this.#position > position) this.#moveTo(this.#node![PREVIOUS], this.#position - 1);
    return this.#node!;
  }

  noteAdded(child: XMLDOMNode): void {
    this.length++;
    if (child[NEXT]) this.#all = undefined;
    else this.#all?.push(child);
    this.#shift(child, 1);
  }

  noteRemoving(child: XMLDOMNode): void {
    this.length--;
    if (child[NEXT]) this.#all = undefined;
    else this.#all?.pop();
    if (child === this.#node) this.#moveTo(child[PREVIOUS], this.#position - 1);
    else this.#shift(child, -1);
  }

  #shift(child: XMLDOMNode, by: number): void {
    if (!this.#node || !child[NEXT] || child[PREVIOUS] === this.#node) return;
    if (!child[PREVIOUS] || child[NEXT] === this.#node) this.#position += by;
    else this.#forget();
  }

  #forget(): void {
    this.#moveTo(null, -1);
  }

  #moveTo(node: XMLDOMNode | null, position: number): void {
    this.#node = node;
    this.#position = position;
  }
}
