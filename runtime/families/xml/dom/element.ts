import type { Dynamic } from "../../../support/dynamic.ts";
import { NODE_ELEMENT } from "../constants.ts";
import { addAttribute, removeAttribute, XMLDOMAttribute } from "./attribute.ts";
import { checkWritable } from "./mutate.ts";
import { XMLDOMNamedNodeMap } from "./named-node-map.ts";
import { NamedNode, toName } from "./named-node.ts";
import { XMLDOMNodeList } from "./node-list.ts";
import { findElements } from "./search.ts";
import { ATTRIBUTES, COPY, NAMESPACE, type Owner, OWNER, PARENT } from "./slots.ts";

export class XMLDOMElement extends NamedNode {
  declare [ATTRIBUTES]: XMLDOMAttribute[] | undefined;

  constructor(owner: Owner, name: string, namespace: string | undefined) {
    super(owner, name, namespace);
    this[ATTRIBUTES] = undefined;
  }

  [COPY](owner: Owner): XMLDOMElement {
    const copy = new XMLDOMElement(owner, this.tagName, this[NAMESPACE]);
    copy[ATTRIBUTES] = this[ATTRIBUTES]?.map((attribute) => attribute[COPY](owner));
    for (const attribute of copy[ATTRIBUTES] ?? []) attribute[PARENT] = copy;
    return copy;
  }

  get nodeType(): number {
    return NODE_ELEMENT;
  }

  get tagName(): string {
    return this.nodeName;
  }

  override get attributes(): XMLDOMNamedNodeMap {
    return new XMLDOMNamedNodeMap((this[ATTRIBUTES] ??= []), this);
  }

  getAttribute(name?: unknown): string {
    return this.getAttributeNode(name)?.value ?? "";
  }

  hasAttribute(name?: unknown): boolean {
    return this.getAttributeNode(name) !== null;
  }

  getAttributeNode(name?: unknown): Dynamic {
    const wanted = String(name);
    return this[ATTRIBUTES]?.find((attribute) => attribute.name === wanted) ?? null;
  }

  setAttribute(name?: unknown, value?: unknown): void {
    checkWritable(this, "setAttribute");
    const checked = toName(name, "setAttribute");
    const present = this.getAttributeNode(checked);
    if (present) present.value = value;
    else addAttribute(this, new XMLDOMAttribute(this[OWNER], checked, undefined, String(value), true), "setAttribute");
  }

  setAttributeNode(attribute?: unknown): Dynamic {
    return addAttribute(this, attribute, "setAttributeNode");
  }

  removeAttribute(name?: unknown): void {
    checkWritable(this, "removeAttribute");
    const attribute = this.getAttributeNode(name);
    if (attribute) removeAttribute(this, attribute, "removeAttribute");
  }

  removeAttributeNode(attribute?: unknown): Dynamic {
    return removeAttribute(this, attribute, "removeAttributeNode");
  }

  getElementsByTagName(name?: unknown): XMLDOMNodeList {
    const wanted = String(name);
    return new XMLDOMNodeList(() => findElements(this, wanted));
  }
}
