import type { Dynamic } from "../../../support/dynamic.ts";
import { NO_MODIFICATION_ALLOWED_ERR } from "../constants.ts";
import { domError } from "../errors.ts";
import { addAttribute, removeAttribute } from "./attribute.ts";
import type { XMLDOMElement } from "./element.ts";
import { XMLDOMNodeList } from "./node-list.ts";
import type { XMLDOMNode } from "./node.ts";

/** An element's attributes, or, read-only, a doctype's entities or notations. In source order. */
export class XMLDOMNamedNodeMap extends XMLDOMNodeList {
  readonly #nodes: readonly XMLDOMNode[];
  readonly #element: XMLDOMElement | undefined;

  constructor(nodes: readonly XMLDOMNode[], element?: XMLDOMElement) {
    super(() => nodes);
    this.#nodes = nodes;
    this.#element = element;
  }

  override get [Symbol.toStringTag](): string {
    return "XMLDOMNamedNodeMap";
  }

  getNamedItem(name?: unknown): Dynamic {
    const wanted = String(name);
    return this.#nodes.find(({ nodeName }) => nodeName === wanted) ?? null;
  }

  getQualifiedItem(baseName?: unknown, namespaceURI?: unknown): Dynamic {
    const [name, namespace] = [String(baseName), String(namespaceURI ?? "") || null];
    return this.#nodes.find((node) => node.baseName === name && node.namespaceURI === namespace) ?? null;
  }

  setNamedItem(node?: unknown): Dynamic {
    return addAttribute(this.#elementFor("setNamedItem"), node, "setNamedItem");
  }

  removeNamedItem(name?: unknown): Dynamic {
    return removeAttribute(this.#elementFor("removeNamedItem"), this.getNamedItem(name), "removeNamedItem");
  }

  removeQualifiedItem(baseName?: unknown, namespaceURI?: unknown): Dynamic {
    const element = this.#elementFor("removeQualifiedItem");
    return removeAttribute(element, this.getQualifiedItem(baseName, namespaceURI), "removeQualifiedItem");
  }

  #elementFor(method: string): XMLDOMElement {
    if (this.#element) return this.#element;
    throw domError(method, NO_MODIFICATION_ALLOWED_ERR, "a doctype's entities and notations are read-only");
  }
}
