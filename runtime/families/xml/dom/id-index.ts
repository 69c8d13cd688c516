import type { XMLDOMElement } from "./element.ts";
import { following } from "./links.ts";
import type { XMLDOMNode } from "./node.ts";
import { ATTRIBUTES, FIRST, type Owner, PARENT } from "./slots.ts";

/** A document's elements by ID. A hit is checked, and only a miss after some change makes it look again. */
export class IdIndex {
  readonly #owner: Owner;
  readonly #attributes = new Map<string, XMLDOMNode>();
  #changes = -1;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  find(id: string): XMLDOMNode | null {
    const known = this.#check(id);
    if (known || this.#changes === this.#owner.changes) return known;
    this.#fill();
    return this.#check(id);
  }

  #check(id: string): XMLDOMNode | null {
    const attribute = this.#attributes.get(id);
    if (attribute?.nodeValue !== id) return null;
    let top = attribute!;
    while (top[PARENT]) top = top[PARENT];
    return top === this.#owner.document ? attribute![PARENT] : null;
  }

  #fill(): void {
    const { document, dtd, changes } = this.#owner;
    this.#changes = changes;
    this.#attributes.clear();
    for (let node = dtd && document[FIRST]; node; node = following(node, document)) {
      for (const attribute of (node as XMLDOMElement)[ATTRIBUTES] ?? []) {
        const isId = dtd!.attributes.get(node.nodeName)?.get(attribute.name)?.type === "ID";
        if (isId && !this.#attributes.has(attribute.value)) this.#attributes.set(attribute.value, attribute);
      }
    }
  }
}
