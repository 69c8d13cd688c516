// All that knows of fast-xml-parser.
import { XMLParser } from "fast-xml-parser";
import type { Budget } from "./budget.ts";
import { checkContent, STAND_IN } from "./check-content.ts";
import type { Source } from "./fault.ts";

/** A node as the library gives it. Its first key is an element's name, `?target`, or one of those below. */
export type Item = Record<string, unknown>;

export const TEXT = "#text";
export const COMMENT = "#comment";
export const CDATA = "#cdata";
const ATTRIBUTES = ":@";
/** Keeps an attribute named `constructor` from being refused. */
const ATTRIBUTE_PREFIX = "@";

export const LIBRARY_OPTIONS = {
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: ATTRIBUTE_PREFIX,
  commentPropName: COMMENT,
  cdataPropName: CDATA,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  maxNestedTags: Infinity,
  // Else it spells out the path of every node, which takes time by the square of the depth.
  jPath: false,
};

/** Well-formed content as the library read it. References are still as written. */
export class Markup {
  readonly items: Item[];
  /** Where each item starts in the source, in document order. */
  readonly offsets: readonly number[];
  readonly end: number;
  readonly #withheld: readonly string[];

  constructor(source: Source, start: number, of: "root" | "entity", budget: Budget) {
    const { markup, withheld, offsets, end } = checkContent(source, start, of, budget);
    // The library drops text that is in no element, and an entity may have some.
    this.items = new XMLParser(LIBRARY_OPTIONS).parse(`<content>${markup}</content>`)[0].content;
    this.offsets = offsets;
    this.end = end;
    this.#withheld = withheld;
  }

  keyOf(item: Item): string {
    for (const key in item) return key;
    throw new Error("fast-xml-parser gave a node without a name");
  }

  nameOf(key: string): string {
    return this.#restore(key);
  }

  /** The characters of a text, a comment or a CDATA section. */
  dataOf(item: Item, key: string): string {
    return this.#restore((key === TEXT ? item : (item[key] as Item[])[0])[TEXT] as string);
  }

  childrenOf(item: Item, key: string): Item[] {
    return item[key] as Item[];
  }

  /** Names and values, in source order. */
  attributesOf(item: Item): [name: string, value: string][] {
    const written = item[ATTRIBUTES] as Record<string, string> | undefined;
    const attributes: [string, string][] = [];
    for (const key in written) attributes.push([this.#restore(key.slice(ATTRIBUTE_PREFIX.length)), written[key]]);
    return attributes;
  }

  #restore(text: string): string {
    return text[0] === STAND_IN ? this.#withheld[Number(text.slice(1))] : text;
  }
}
