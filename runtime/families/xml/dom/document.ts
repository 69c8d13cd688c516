import { after, type Awaitable } from "../../../support/awaitable.ts";
import type { Dynamic } from "../../../support/dynamic.ts";
import type { Page } from "../../../page/page.ts";
import { headerOf } from "../../../request/headers.ts";
import {
  NODE_ATTRIBUTE,
  NODE_CDATA_SECTION,
  NODE_COMMENT,
  NODE_DOCUMENT,
  NODE_DOCUMENT_FRAGMENT,
  NODE_DOCUMENT_TYPE,
  NODE_ELEMENT,
  NODE_ENTITY_REFERENCE,
  NODE_PROCESSING_INSTRUCTION,
  NODE_TEXT,
  NOT_SUPPORTED_ERR,
} from "../constants.ts";
import { domError } from "../errors.ts";
import { findFile, type FoundFile, saveFile } from "../files/index.ts";
import { Budget } from "../read/budget.ts";
import { TreeBuilder } from "../read/build-tree.ts";
import { toSource } from "../read/decode.ts";
import { FAULT, XmlFault } from "../read/fault.ts";
import { readDocument } from "../read/index.ts";
import { PREDEFINED } from "../read/syntax.ts";
import { XMLDOMAttribute } from "./attribute.ts";
import { XMLDOMCDATASection, XMLDOMComment, XMLDOMText } from "./character-data.ts";
import { copyChildren, copyNode } from "./copy.ts";
import { XMLDOMEntityReference } from "./doctype.ts";
import { XMLDOMElement } from "./element.ts";
import { XMLDOMDocumentFragment } from "./fragment.ts";
import { IdIndex } from "./id-index.ts";
import { XMLDOMImplementation } from "./implementation.ts";
import { XMLDOMProcessingInstruction } from "./instruction.ts";
import { childrenOf, linkChild } from "./links.ts";
import { detachChildren, isNode } from "./mutate.ts";
import { toName, toNamespace } from "./named-node.ts";
import { XMLDOMNodeList } from "./node-list.ts";
import { NODE_TYPES, XMLDOMNode } from "./node.ts";
import { XMLDOMParseError } from "./parse-error.ts";
import { findElements } from "./search.ts";
import { COPY, INDEX, IS_READ_ONLY, type Owner, OWNER } from "./slots.ts";

const PARSE = Symbol("parse");

/** A document's text or bytes. Only one that is a file has `path` and `readFile`. */
type Input = Partial<Omit<FoundFile, "content">> & { content: string | Uint8Array; contentType?: string };

/**
 * `XML.DOMDocument`.
 * @example var doc = new XML.DOMDocument; if (doc.load("stock.xml")) atp.print(doc.documentElement.tagName);
 */
export class DOMDocument extends XMLDOMNode {
  validateOnParse: Dynamic = false;
  preserveWhiteSpace: Dynamic = false;
  /** Pages written for MSXML set this. Loading always blocks. */
  async: Dynamic = false;
  readonly #page: Page;
  readonly #ids: IdIndex;
  #fault: XmlFault | undefined = undefined;
  /** For the entities that a page expands after loading. */
  #builder: TreeBuilder | undefined = undefined;

  constructor(page: Page, ..._ignored: unknown[]) {
    super({ dtd: undefined, hasSearches: false, changes: 0 } as Owner);
    this[OWNER].document = this;
    this[OWNER].expand = this.#expand.bind(this);
    this.#page = page;
    this.#ids = new IdIndex(this[OWNER]);
  }

  [COPY](): DOMDocument {
    const copy = new DOMDocument(this.#page);
    copy.validateOnParse = this.validateOnParse;
    copy.preserveWhiteSpace = this.preserveWhiteSpace;
    return copy;
  }

  get nodeType(): number {
    return NODE_DOCUMENT;
  }

  get nodeName(): string {
    return "#document";
  }

  override get ownerDocument(): Dynamic {
    return null;
  }

  /** Null while the document is empty, whatever its type says: pages do not narrow. */
  get documentElement(): XMLDOMElement {
    return this.#childOfType(NODE_ELEMENT);
  }

  set documentElement(element: unknown) {
    if (this.documentElement) this.replaceChild(element, this.documentElement);
    else this.appendChild(element);
  }

  get doctype(): Dynamic {
    return this.#childOfType(NODE_DOCUMENT_TYPE);
  }

  /** The guide's index spells it so. */
  get docType(): Dynamic {
    return this.doctype;
  }

  get implementation(): XMLDOMImplementation {
    return new XMLDOMImplementation();
  }

  get parseError(): XMLDOMParseError {
    return new XMLDOMParseError(this.#fault);
  }

  /** Takes a file's name, `atp.request` for the request's body, or an uploaded file. */
  load(source?: unknown): Awaitable<boolean> {
    const { atp, incoming } = this.#page;
    if (typeof source === "object" && source !== null) {
      if (source === atp.request)
        return this[PARSE]({ content: incoming.body, contentType: headerOf(incoming.headers, "content-type") });
      if ("bytes" in source && ArrayBuffer.isView(source.bytes))
        return this[PARSE]({ content: source.bytes as Uint8Array });
    }
    const name = String(source);
    return after(findFile(this.#page, name), (file) => {
      if (file) return this[PARSE](file);
      this.#reset(new XmlFault(FAULT.missing, `${JSON.stringify(name)} is not among the site's XML files`));
      return false;
    });
  }

  loadXML(text?: unknown): boolean {
    return this[PARSE]({ content: String(text ?? "") });
  }

  save(name?: unknown): Awaitable<void> {
    return saveFile(this.#page, String(name ?? ""), this.xml);
  }

  getElementsByTagName(name?: unknown): XMLDOMNodeList {
    const wanted = String(name);
    return new XMLDOMNodeList(() => findElements(this, wanted));
  }

  nodeFromID(id?: unknown): Dynamic {
    return this.#ids.find(String(id));
  }

  createElement(tagName?: unknown, namespaceURI?: unknown): XMLDOMElement {
    const owner = this[OWNER];
    const name = toName(tagName, "createElement");
    const element = new XMLDOMElement(owner, name, toNamespace(namespaceURI, name, "createElement"));
    for (const rule of owner.dtd?.attributes.get(name)?.values() ?? []) {
      if (rule.value !== undefined)
        element.setAttributeNode(new XMLDOMAttribute(owner, rule.name, undefined, rule.value, false));
    }
    return element;
  }

  createAttribute(name?: unknown, namespaceURI?: unknown): XMLDOMAttribute {
    const checked = toName(name, "createAttribute");
    return new XMLDOMAttribute(this[OWNER], checked, toNamespace(namespaceURI, checked, "createAttribute"), "", true);
  }

  createTextNode(data: unknown = ""): XMLDOMText {
    return new XMLDOMText(this[OWNER], String(data));
  }

  createCDATASection(data: unknown = ""): XMLDOMText {
    return new XMLDOMCDATASection(this[OWNER], String(data));
  }

  createComment(data: unknown = ""): XMLDOMComment {
    return new XMLDOMComment(this[OWNER], String(data));
  }

  createProcessingInstruction(target?: unknown, data: unknown = ""): XMLDOMProcessingInstruction {
    return new XMLDOMProcessingInstruction(this[OWNER], toName(target, "createProcessingInstruction"), String(data));
  }

  createDocumentFragment(): XMLDOMNode {
    return new XMLDOMDocumentFragment(this[OWNER]);
  }

  createEntityReference(name?: unknown): XMLDOMNode {
    const reference = new XMLDOMEntityReference(this[OWNER], toName(name, "createEntityReference"));
    this.#expand(reference.nodeName, reference);
    return reference;
  }

  /** `type` is a number, or a `nodeTypeString`. */
  createNode(type?: unknown, name?: unknown, namespaceURI?: unknown): Dynamic {
    switch (Number(type) || NODE_TYPES.findIndex(([word]) => word === type)) {
      case NODE_ELEMENT:
        return this.createElement(name, namespaceURI);
      case NODE_ATTRIBUTE:
        return this.createAttribute(name, namespaceURI);
      case NODE_TEXT:
        return this.createTextNode();
      case NODE_CDATA_SECTION:
        return this.createCDATASection();
      case NODE_ENTITY_REFERENCE:
        return this.createEntityReference(name);
      case NODE_PROCESSING_INSTRUCTION:
        return this.createProcessingInstruction(name);
      case NODE_COMMENT:
        return this.createComment();
      case NODE_DOCUMENT_FRAGMENT:
        return this.createDocumentFragment();
      default:
        throw domError("createNode", NOT_SUPPORTED_ERR, `a node of type ${String(type)} cannot be created`);
    }
  }

  /** A copy, for this document, of a node of another. */
  importNode(node?: unknown, deep?: unknown): Dynamic {
    if (!isNode(node) || node.nodeType === NODE_DOCUMENT || node.nodeType === NODE_DOCUMENT_TYPE)
      throw domError("importNode", NOT_SUPPORTED_ERR, "only a node within a document can be imported");
    return copyNode(node, Boolean(deep), this[OWNER]);
  }

  override cloneNode(deep?: unknown): Dynamic {
    const copy = this[COPY]();
    if (!deep) return copy;
    copy[OWNER].dtd = this[OWNER].dtd;
    copyChildren(this, copy);
    return copy;
  }

  [PARSE]({ content, contentType, path, readFile }: Input): boolean {
    this.#reset(undefined);
    const charset = /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(contentType ?? "")?.[1];
    try {
      readDocument(toSource(content, path ?? null, charset), this, {
        budget: new Budget(this.#page.site.settings.limits),
        validates: Boolean(this.validateOnParse),
        keepsIgnorableSpace: Boolean(this.preserveWhiteSpace),
        readFile,
        tick: () => this.#page.tick(),
      });
    } catch (error) {
      if (!(error instanceof XmlFault)) throw error;
      this.#reset(error);
    }
    this[INDEX]?.searches?.clear();
    return this.#fault === undefined;
  }

  #reset(fault: XmlFault | undefined): void {
    this[INDEX]?.searches?.clear();
    detachChildren(this);
    this[OWNER].dtd = this.#builder = undefined;
    this[OWNER].changes++;
    this.#fault = fault;
  }

  /** An entity that is unknown, unparsed or faulty has no content. */
  #expand(name: string, node: XMLDOMNode): void {
    const owner = this[OWNER];
    if (PREDEFINED.has(name)) {
      const text = this.createTextNode(PREDEFINED.get(name));
      text[IS_READ_ONLY] = true;
      return linkChild(node, text, null);
    }
    const entity = owner.dtd?.entities.get(name);
    if (!entity || entity.notation) return;
    const tick = (): void => this.#page.tick();
    this.#builder ??= new TreeBuilder(owner, owner.dtd!, { validates: false, keepsIgnorableSpace: true, tick });
    try {
      this.#builder.addExpansion(name, entity.place, node);
    } catch (error) {
      if (!(error instanceof XmlFault)) throw error;
      this.#builder = undefined;
      detachChildren(node);
    }
  }

  #childOfType(type: number): Dynamic {
    return childrenOf(this).find(({ nodeType }) => nodeType === type) ?? null;
  }
}

/**
 * The document in a reply from the network. If there is none, it is empty and its `parseError` says why.
 * It never leads to a file.
 * @example parseReply(page, bytes, "text/xml; charset=iso-8859-1").documentElement
 */
export function parseReply(page: Page, content: string | Uint8Array, contentType?: string): DOMDocument {
  const document = new DOMDocument(page);
  document[PARSE]({ content, contentType });
  return document;
}
