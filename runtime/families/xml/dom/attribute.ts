import type { Dynamic } from "../../../support/dynamic.ts";
import { HIERARCHY_REQUEST_ERR, INUSE_ATTRIBUTE_ERR, NODE_ATTRIBUTE, NOT_FOUND_ERR } from "../constants.ts";
import { domError } from "../errors.ts";
import { writeAttribute } from "../serialize.ts";
import type { XMLDOMElement } from "./element.ts";
import { checkSameDocument, checkWritable } from "./mutate.ts";
import { NamedNode } from "./named-node.ts";
import { ATTRIBUTES, COPY, MARKUP, NAMESPACE, type Owner, OWNER, PARENT } from "./slots.ts";

export class XMLDOMAttribute extends NamedNode {
  #value: string;
  #isSpecified: boolean;

  constructor(owner: Owner, name: string, namespace: string | undefined, value: string, isSpecified: boolean) {
    super(owner, name, namespace);
    this.#value = value;
    this.#isSpecified = isSpecified;
  }

  /** Another document has no DTD to give a default again. */
  [COPY](owner: Owner): XMLDOMAttribute {
    const isSpecified = this.#isSpecified || owner.dtd !== this[OWNER].dtd;
    return new XMLDOMAttribute(owner, this.name, this[NAMESPACE], this.#value, isSpecified);
  }

  override [MARKUP](): string {
    return writeAttribute(this.name, this.#value);
  }

  get nodeType(): number {
    return NODE_ATTRIBUTE;
  }

  get name(): string {
    return this.nodeName;
  }

  get value(): string {
    return this.#value;
  }

  set value(value: unknown) {
    checkWritable(this, "value");
    this.#value = String(value);
    this.#isSpecified = true;
    this[OWNER].changes++;
  }

  override get nodeValue(): Dynamic {
    return this.#value;
  }

  override set nodeValue(value: unknown) {
    this.value = value;
  }

  get specified(): boolean {
    return this.#isSpecified;
  }

  get ownerElement(): Dynamic {
    return this[PARENT];
  }

  override get parentNode(): Dynamic {
    return null;
  }

  // The W3C's attributes have children, and allow these. ATP's do not.
  override hasChildNodes(): boolean {
    throw refusal("hasChildNodes");
  }

  override appendChild(_node?: unknown): Dynamic {
    throw refusal("appendChild");
  }

  override insertBefore(_node?: unknown, _next?: unknown): Dynamic {
    throw refusal("insertBefore");
  }

  override replaceChild(_node?: unknown, _old?: unknown): Dynamic {
    throw refusal("replaceChild");
  }

  override removeChild(_old?: unknown): Dynamic {
    throw refusal("removeChild");
  }

  override cloneNode(_deep?: unknown): Dynamic {
    throw refusal("cloneNode");
  }
}

function refusal(method: string): Error {
  return domError(method, HIERARCHY_REQUEST_ERR, "an attribute does not have this method");
}

/** Gives the attribute that it displaces, or null. */
export function addAttribute(element: XMLDOMElement, node: unknown, method: string): XMLDOMAttribute | null {
  checkWritable(element, method);
  if (!(node instanceof XMLDOMAttribute)) throw domError(method, HIERARCHY_REQUEST_ERR, "the node is not an attribute");
  checkSameDocument(element, node, method);
  if (node[PARENT] === element) return node;
  if (node[PARENT]) throw domError(method, INUSE_ATTRIBUTE_ERR, `${node.name} belongs to another element`);
  const attributes = (element[ATTRIBUTES] ??= []);
  const position = attributes.findIndex(({ name }) => name === node.name);
  const displaced = position < 0 ? null : attributes[position];
  attributes[displaced ? position : attributes.length] = node;
  if (displaced) displaced[PARENT] = null;
  node[PARENT] = element;
  element[OWNER].changes++;
  return displaced;
}

/** The DTD's default, if there is one, takes its place. */
export function removeAttribute(element: XMLDOMElement, node: unknown, method: string): XMLDOMAttribute {
  checkWritable(element, method);
  if (!(node instanceof XMLDOMAttribute) || node[PARENT] !== element)
    throw domError(method, NOT_FOUND_ERR, `<${element.tagName}> has no such attribute`);
  const owner = element[OWNER];
  const fallback = owner.dtd?.attributes.get(element.tagName)?.get(node.name)?.value;
  if (fallback === undefined) element[ATTRIBUTES]!.splice(element[ATTRIBUTES]!.indexOf(node), 1);
  else addAttribute(element, new XMLDOMAttribute(owner, node.name, node[NAMESPACE], fallback, false), method);
  node[PARENT] = null;
  return node;
}
