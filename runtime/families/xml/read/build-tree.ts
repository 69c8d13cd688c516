import { XMLDOMAttribute } from "../dom/attribute.ts";
import { XMLDOMCDATASection, XMLDOMComment, XMLDOMText } from "../dom/character-data.ts";
import { XMLDOMEntityReference } from "../dom/doctype.ts";
import { XMLDOMElement } from "../dom/element.ts";
import { XMLDOMProcessingInstruction } from "../dom/instruction.ts";
import { linkChild } from "../dom/links.ts";
import type { XMLDOMNode } from "../dom/node.ts";
import { ATTRIBUTES, IS_READ_ONLY, NAMESPACE, type Owner, OWNER, PARENT } from "../dom/slots.ts";
import type { Dtd } from "../dtd/dtd.ts";
import { Validator } from "../dtd/validator.ts";
import { NamespaceScope } from "../namespace-scope.ts";
import { prefixDeclaredBy, prefixOf, XMLNS_NAMESPACE } from "../names.ts";
import { collapseSpaces, normalizeValue } from "./attribute-value.ts";
import { NODE_BYTES } from "./budget.ts";
import { Expansions } from "./expansions.ts";
import type { Place, Source } from "./fault.ts";
import { CDATA, COMMENT, type Item, type Markup, TEXT } from "./markup.ts";
import { PREDEFINED, readInstruction, readReference } from "./syntax.ts";

export interface BuildOptions {
  validates: boolean;
  keepsIgnorableSpace: boolean;
  /** Lets the page's time limit cut in. */
  tick(): void;
}

/** One pass over the markup of the document or of an entity. */
interface Pass {
  markup: Markup;
  source: Source;
  /** How many items have been taken. */
  count: number;
  isEntity: boolean;
}

/** Makes nodes from the library's items: resolves references and namespaces, adds defaults, and validates. */
export class TreeBuilder {
  readonly #owner: Owner;
  readonly #dtd: Dtd;
  readonly #options: BuildOptions;
  readonly #validator: Validator | undefined;
  readonly #expansions: Expansions;
  readonly #namespaces = new NamespaceScope();
  #depth = 0;

  constructor(owner: Owner, dtd: Dtd, options: BuildOptions) {
    this.#owner = owner;
    this.#dtd = dtd;
    this.#options = options;
    this.#validator = options.validates ? new Validator(dtd) : undefined;
    this.#expansions = new Expansions(dtd);
  }

  addRoot(markup: Markup, source: Source, parent: XMLDOMNode): void {
    this.#addItems(markup.items, { markup, source, count: 0, isEntity: false }, parent);
  }

  /** Gives `parent` the entity's content, read-only. The outermost reference pays for those within it. */
  addExpansion(name: string, place: Place, parent: XMLDOMNode, isPaidFor = false): void {
    const dtd = this.#dtd;
    const entity = dtd.findEntity(name, place);
    if (!entity) return;
    const { markup, bytes } = this.#expansions.of(entity, place);
    if (!isPaidFor) dtd.options.budget.spend(bytes, place);
    const { source } = dtd.replacementOf(entity, place);
    dtd.options.budget.checkDepth(++this.#depth, place);
    this.#addItems(markup.items, { markup, source, count: 0, isEntity: true }, parent);
    this.#depth--;
  }

  #addItems(items: readonly Item[], pass: Pass, parent: XMLDOMNode): void {
    const { markup, source } = pass;
    for (const item of items) {
      const place = { source, offset: markup.offsets[pass.count++] };
      const key = markup.keyOf(item);
      if (key === TEXT) this.#addText(markup.dataOf(item, key), place, pass, parent);
      else if (key === CDATA || key === COMMENT || key[0] === "?")
        add(this.#makeLeaf(item, key, place, pass), pass, parent);
      else this.#addElement(item, key, place, pass, parent);
    }
  }

  #makeLeaf(item: Item, key: string, place: Place, { markup }: Pass): XMLDOMNode {
    if (key === CDATA) {
      this.#validator?.checkText("", false, place);
      return new XMLDOMCDATASection(this.#owner, markup.dataOf(item, key));
    }
    this.#validator?.checkNotEmpty(place);
    if (key === COMMENT) return new XMLDOMComment(this.#owner, markup.dataOf(item, key));
    const { target, data } = readInstruction(place.source, place.offset);
    return new XMLDOMProcessingInstruction(this.#owner, target, data);
  }

  #addText(written: string, place: Place, pass: Pass, parent: XMLDOMNode): void {
    if (!written.includes("&")) return this.#addCharacters(written, true, place, pass, parent);
    // Joined, since a string grown by `+=` keeps some 30 bytes for each piece.
    let pieces: string[] = [];
    let isLiteral = true;
    let at = 0;
    for (let start; (start = written.indexOf("&", at)) >= 0;) {
      const { character, name, end } = readReference(written, start, place.source, place.offset);
      const replacement = character ?? PREDEFINED.get(name);
      pieces.push(written.slice(at, start), replacement ?? "");
      at = end;
      if (replacement !== undefined) {
        isLiteral = false;
        continue;
      }
      this.#addCharacters(pieces.join(""), isLiteral, place, pass, parent);
      [pieces, isLiteral] = [[], true];
      const reference = new XMLDOMEntityReference(this.#owner, name!);
      const here = { source: place.source, offset: place.offset + start };
      this.#validator?.checkNotEmpty(here);
      linkChild(parent, reference, null);
      this.addExpansion(name!, here, reference, pass.isEntity);
    }
    this.#addCharacters(pieces.join("") + written.slice(at), isLiteral, place, pass, parent);
  }

  #addCharacters(text: string, isLiteral: boolean, place: Place, pass: Pass, parent: XMLDOMNode): void {
    if (text === "") return;
    const isIgnorable = this.#validator?.checkText(text, isLiteral, place);
    if (!isIgnorable || this.#options.keepsIgnorableSpace) add(new XMLDOMText(this.#owner, text), pass, parent);
  }

  #addElement(item: Item, key: string, place: Place, pass: Pass, parent: XMLDOMNode): void {
    const name = pass.markup.nameOf(key);
    const element = new XMLDOMElement(this.#owner, name, undefined);
    const { mark } = this.#namespaces;
    this.#options.tick();
    this.#dtd.options.budget.checkDepth(++this.#depth, place);
    this.#validator?.openElement(name, place);
    add(element, pass, parent);
    this.#addAttributes(element, pass.markup.attributesOf(item), place);
    element[NAMESPACE] = this.#namespaces.find(prefixOf(name));
    this.#addItems(pass.markup.childrenOf(item, key), pass, element);
    this.#validator?.closeElement();
    this.#namespaces.restore(mark);
    this.#depth--;
  }

  #addAttributes(element: XMLDOMElement, written: readonly [string, string][], place: Place): void {
    const dtd = this.#dtd;
    const rules = dtd.attributes.get(element.nodeName);
    if (written.length === 0 && !rules) return;
    const attributes = written.map(([name, text]) => {
      const rule = rules?.get(name);
      const plain = normalizeValue(text, dtd, place);
      const value = rule && rule.type !== "CDATA" ? collapseSpaces(plain) : plain;
      this.#validator?.checkGiven(name, rule, value, plain);
      return new XMLDOMAttribute(element[OWNER], name, undefined, value, true);
    });
    const given = rules && new Set(written.map(([name]) => name));
    for (const rule of rules?.values() ?? []) {
      this.#options.tick();
      if (given!.has(rule.name)) continue;
      this.#validator?.checkOmitted(rule);
      if (rule.value === undefined) continue;
      dtd.options.budget.spend(rule.value.length + NODE_BYTES, place);
      attributes.push(new XMLDOMAttribute(element[OWNER], rule.name, undefined, rule.value, false));
    }
    for (const { name, value } of attributes) {
      const prefix = prefixDeclaredBy(name);
      if (prefix !== undefined) this.#namespaces.bind(prefix, value);
    }
    for (const attribute of attributes) {
      const prefix = prefixOf(attribute.name);
      attribute[NAMESPACE] = prefix ? this.#namespaces.find(prefix) : attribute.name === "xmlns" ? XMLNS_NAMESPACE : "";
      attribute[PARENT] = element;
      attribute[IS_READ_ONLY] = element[IS_READ_ONLY];
    }
    element[ATTRIBUTES] = attributes;
  }
}

function add(node: XMLDOMNode, pass: Pass, parent: XMLDOMNode): void {
  node[IS_READ_ONLY] = pass.isEntity;
  linkChild(parent, node, null);
}
