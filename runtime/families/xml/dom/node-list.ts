import type { Dynamic } from "../../../support/dynamic.ts";
import type { XMLDOMNode } from "./node.ts";

/** An array, or something that finds its nodes as they are asked for. */
export interface Nodes {
  readonly length: number;
  at(position: number): XMLDOMNode | undefined;
}

/** Makes `list[i]` mean `list.item(i)`. As a prototype, the proxy is not reached for the list's own members. */
function indexable(): new () => { readonly [position: number]: Dynamic } {
  function Indexable(): void {}
  Indexable.prototype = new Proxy(
    {},
    {
      get: (target, key, list) =>
        typeof key === "string" && /^\d+$/.test(key) ? (list.item(key) ?? undefined) : Reflect.get(target, key, list),
    },
  );
  return Indexable as Dynamic;
}

/** A live list, with a cursor. */
export class XMLDOMNodeList extends /* @__PURE__ */ indexable() {
  readonly #read: () => Nodes;
  #next = 0;

  constructor(read: () => Nodes) {
    super();
    this.#read = read;
  }

  get [Symbol.toStringTag](): string {
    return "XMLDOMNodeList";
  }

  get length(): number {
    return this.#read().length;
  }

  item(index?: unknown): Dynamic {
    const position = Math.trunc(Number(index));
    return (position >= 0 && this.#read().at(position)) || null;
  }

  nextNode(): Dynamic {
    const node = this.item(this.#next);
    if (node) this.#next++;
    return node;
  }

  reset(): void {
    this.#next = 0;
  }

  *[Symbol.iterator](): Iterator<Dynamic> {
    for (let i = 0; i < this.length; i++) yield this.item(i);
  }
}
