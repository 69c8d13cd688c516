// The doctype, and the nodes that stand for what it declares. All are read-only.
import type { Dynamic } from "../../../support/dynamic.ts";
import { NODE_DOCUMENT_TYPE, NODE_ENTITY, NODE_ENTITY_REFERENCE, NODE_NOTATION } from "../constants.ts";
import type { Dtd, ExternalId } from "../dtd/dtd.ts";
import { XMLDOMNamedNodeMap } from "./named-node-map.ts";
import { XMLDOMNode } from "./node.ts";
import { COPY, IS_READ_ONLY, MARKUP, type Owner, OWNER } from "./slots.ts";

abstract class DeclaredNode extends XMLDOMNode {
  readonly #name: string;
  readonly #id: ExternalId;

  constructor(owner: Owner, name: string, id: ExternalId) {
    super(owner);
    this.#name = name;
    this.#id = id;
    this[IS_READ_ONLY] = true;
  }

  override [MARKUP](): string {
    return "";
  }

  get nodeName(): string {
    return this.#name;
  }

  get publicId(): string {
    return this.#id.publicId ?? "";
  }

  get systemId(): string {
    return this.#id.systemId ?? "";
  }
}

export class XMLDOMDocumentType extends DeclaredNode {
  readonly #dtd: Dtd;
  #entities: XMLDOMEntity[] | undefined = undefined;
  #notations: XMLDOMNotation[] | undefined = undefined;

  constructor(owner: Owner, dtd: Dtd) {
    super(owner, dtd.name!, dtd.id);
    this.#dtd = dtd;
  }

  [COPY](owner: Owner): XMLDOMDocumentType {
    return new XMLDOMDocumentType(owner, this.#dtd);
  }

  override [MARKUP](): string {
    const { id, internalSubset } = this.#dtd;
    const keyword = id.publicId === undefined ? "SYSTEM" : `PUBLIC "${id.publicId}"`;
    const quote = this.systemId.includes('"') ? "'" : '"';
    const external = id.systemId === undefined ? "" : ` ${keyword} ${quote}${id.systemId}${quote}`;
    return `<!DOCTYPE ${this.name}${external}${internalSubset === undefined ? "" : ` [${internalSubset}]`}>`;
  }

  get nodeType(): number {
    return NODE_DOCUMENT_TYPE;
  }

  get name(): string {
    return this.nodeName;
  }

  get internalSubset(): Dynamic {
    return this.#dtd.internalSubset ?? null;
  }

  get entities(): XMLDOMNamedNodeMap {
    const owner = this[OWNER];
    this.#entities ??= Array.from(this.#dtd.entities.values(), (entity) => {
      const node = new XMLDOMEntity(owner, entity.name, entity, entity.notation ?? "");
      if (owner.dtd === this.#dtd) owner.expand(entity.name, node);
      return node;
    });
    return new XMLDOMNamedNodeMap(this.#entities);
  }

  get notations(): XMLDOMNamedNodeMap {
    this.#notations ??= Array.from(this.#dtd.notations, ([name, id]) => new XMLDOMNotation(this[OWNER], name, id));
    return new XMLDOMNamedNodeMap(this.#notations);
  }
}

export class XMLDOMEntity extends DeclaredNode {
  readonly #notation: string;

  constructor(owner: Owner, name: string, id: ExternalId, notation: string) {
    super(owner, name, id);
    this.#notation = notation;
  }

  [COPY](owner: Owner): XMLDOMEntity {
    return new XMLDOMEntity(owner, this.nodeName, this, this.#notation);
  }

  get nodeType(): number {
    return NODE_ENTITY;
  }

  get notationName(): string {
    return this.#notation;
  }
}

export class XMLDOMNotation extends DeclaredNode {
  [COPY](owner: Owner): XMLDOMNotation {
    return new XMLDOMNotation(owner, this.nodeName, this);
  }

  get nodeType(): number {
    return NODE_NOTATION;
  }
}

export class XMLDOMEntityReference extends XMLDOMNode {
  readonly #name: string;
  /** It was copied from a document with another DTD, so that its name means nothing here. */
  readonly #isForeign: boolean;

  constructor(owner: Owner, name: string, isForeign = false) {
    super(owner);
    this.#name = name;
    this.#isForeign = isForeign;
    this[IS_READ_ONLY] = true;
  }

  [COPY](owner: Owner): XMLDOMEntityReference {
    return new XMLDOMEntityReference(owner, this.#name, this.#isForeign || owner.dtd !== this[OWNER].dtd);
  }

  override [MARKUP](): string | undefined {
    return this.#isForeign && this.hasChildNodes() ? undefined : `&${this.#name};`;
  }

  get nodeType(): number {
    return NODE_ENTITY_REFERENCE;
  }

  get nodeName(): string {
    return this.#name;
  }
}
