import type { Dynamic } from "../../../support/dynamic.ts";
import { NODE_CDATA_SECTION, NODE_TEXT } from "../constants.ts";
import { baseNameOf } from "../names.ts";
import { serialize } from "../serialize.ts";
import { type ChildIndex, indexOf } from "./child-index.ts";
import { copyNode } from "./copy.ts";
import { following } from "./links.ts";
import { checkWritable, childOf, detach, insert } from "./mutate.ts";
import { XMLDOMNodeList } from "./node-list.ts";
import { COPY, FIRST, INDEX, IS_READ_ONLY, LAST, MARKUP, NEXT, type Owner, OWNER, PARENT, PREVIOUS } from "./slots.ts";

/** `nodeTypeString`, and the name of the class, by `nodeType`. */
export const NODE_TYPES = [
  ["", "XMLDOMNode"],
  ["element", "XMLDOMElement"],
  ["attribute", "XMLDOMAttribute"],
  ["text", "XMLDOMText"],
  ["cdatasection", "XMLDOMCDATASection"],
  ["entityreference", "XMLDOMEntityReference"],
  ["entity", "XMLDOMEntity"],
  ["processinginstruction", "XMLDOMProcessingInstruction"],
  ["comment", "XMLDOMComment"],
  ["document", "DOMDocument"],
  ["documenttype", "XMLDOMDocumentType"],
  ["documentfragment", "XMLDOMDocumentFragment"],
  ["notation", "XMLDOMNotation"],
  ["xmldecl", "XMLDecl"],
] as const;

/** What every node has. A member that can give a node of any kind is `Dynamic`: pages do not narrow. */
export abstract class XMLDOMNode {
  declare [OWNER]: Owner;
  declare [PARENT]: XMLDOMNode | null;
  declare [PREVIOUS]: XMLDOMNode | null;
  declare [NEXT]: XMLDOMNode | null;
  declare [FIRST]: XMLDOMNode | null;
  declare [LAST]: XMLDOMNode | null;
  declare [INDEX]: ChildIndex | undefined;
  declare [IS_READ_ONLY]: boolean;

  constructor(owner: Owner) {
    this[OWNER] = owner;
    this[PARENT] = this[PREVIOUS] = this[NEXT] = this[FIRST] = this[LAST] = null;
    this[INDEX] = undefined;
    this[IS_READ_ONLY] = false;
  }

  abstract get nodeType(): number;
  abstract get nodeName(): string;
  abstract [COPY](owner: Owner): XMLDOMNode;

  /** Undefined for a node that is written by way of its children. */
  [MARKUP](): string | undefined {
    return undefined;
  }

  get [Symbol.toStringTag](): string {
    return NODE_TYPES[this.nodeType][1];
  }

  get nodeTypeString(): string {
    return NODE_TYPES[this.nodeType][0];
  }

  get nodeValue(): Dynamic {
    return null;
  }

  /** The DOM has this do nothing where the value is null. */
  set nodeValue(_value: unknown) {}

  get attributes(): Dynamic {
    return null;
  }

  get namespaceURI(): Dynamic {
    return null;
  }

  get prefix(): Dynamic {
    return null;
  }

  get baseName(): string {
    return this.nodeName.startsWith("#") ? "" : baseNameOf(this.nodeName);
  }

  get localName(): Dynamic {
    return this.baseName || null;
  }

  get ownerDocument(): Dynamic {
    return this[OWNER].document;
  }

  get parentNode(): Dynamic {
    return this[PARENT];
  }

  get firstChild(): Dynamic {
    return this[FIRST];
  }

  get lastChild(): Dynamic {
    return this[LAST];
  }

  get previousSibling(): Dynamic {
    return this[PREVIOUS];
  }

  get nextSibling(): Dynamic {
    return this[NEXT];
  }

  /** A new list each time, with a cursor of its own. */
  get childNodes(): XMLDOMNodeList {
    const index = indexOf(this);
    return new XMLDOMNodeList(() => index);
  }

  get xml(): string {
    return serialize(this);
  }

  /** The node's value if it has one, else all the text within it. */
  get text(): string {
    if (this.nodeValue !== null) return this.nodeValue;
    let text = "";
    for (let node: XMLDOMNode | null = this.firstChild; node; node = following(node, this)) {
      if (node.nodeType === NODE_TEXT || node.nodeType === NODE_CDATA_SECTION) text += node.nodeValue;
    }
    return text;
  }

  set text(value: unknown) {
    checkWritable(this, "text");
    if (this.nodeValue !== null) {
      this.nodeValue = value;
      return;
    }
    const node = (this[OWNER].document as Dynamic).createTextNode(String(value));
    this.appendChild(node);
    while (node[PREVIOUS]) detach(node[PREVIOUS]);
    if (node.length === 0) detach(node);
  }

  hasChildNodes(): boolean {
    return this[FIRST] !== null;
  }

  appendChild(node?: unknown): Dynamic {
    insert(this, node, null, "appendChild");
    return node;
  }

  insertBefore(node?: unknown, next?: unknown): Dynamic {
    insert(this, node, next == null ? null : childOf(this, next, "insertBefore"), "insertBefore");
    return node;
  }

  replaceChild(node?: unknown, old?: unknown): Dynamic {
    const replaced = childOf(this, old, "replaceChild");
    insert(this, node, replaced[NEXT], "replaceChild", replaced);
    return old;
  }

  removeChild(old?: unknown): Dynamic {
    detach(childOf(this, old, "removeChild"));
    return old;
  }

  cloneNode(deep?: unknown): Dynamic {
    return copyNode(this, Boolean(deep), this[OWNER]);
  }

  /** Throughout the subtree, joins neighbouring texts and drops empty ones. */
  normalize(): void {
    for (let node: XMLDOMNode | null = this as XMLDOMNode; node; node = following(node, this)) {
      if (!node[IS_READ_ONLY]) joinTexts(node);
    }
  }
}

function joinTexts(parent: XMLDOMNode): void {
  for (let child = parent[FIRST], next; child; child = next) {
    next = child[NEXT];
    if (child.nodeType !== NODE_TEXT) continue;
    const previous = child[PREVIOUS];
    if (previous?.nodeType === NODE_TEXT) previous.nodeValue += child.nodeValue;
    else if (child.nodeValue !== "") continue;
    detach(child);
  }
}
