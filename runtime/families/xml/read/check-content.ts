// fast-xml-parser takes nearly anything for XML, so it is only ever given content that has passed this check.
import { NAME, SPACE } from "../names.ts";
import type { Budget } from "./budget.ts";
import { malformed, type Source } from "./fault.ts";
import { matchAt, readInstruction, skipComment } from "./syntax.ts";

/** Opens a stand-in: the index of something in `withheld`. No well-formed text has this character. */
export const STAND_IN = "\x01";

export interface CheckedContent {
  /** The content, with stand-ins for what the library would refuse or misread. */
  markup: string;
  withheld: string[];
  /** Where each element, text, comment, CDATA section and instruction starts in the source, in order. */
  offsets: number[];
  end: number;
}

const TAG_NAME = new RegExp(NAME, "y");
const ATTRIBUTE = new RegExp(`(${SPACE}+)(${NAME})${SPACE}*=${SPACE}*(?:"[^<"]*"|'[^<']*')`, "y");
const ATTRIBUTE_START = new RegExp(`(${SPACE}*)(${NAME})?${SPACE}*(=)?${SPACE}*(["'])?`, "y");
const TAG_END = new RegExp(`${SPACE}*/?>`, "y");
/** The library refuses or renames the names of Object's members, and takes two of XML's letters for blanks. */
const MISREAD_NAME = /^(?:__|(?:constructor|prototype|hasOwnProperty|toString|valueOf)$)|[\u1680\uFEFF]/;
/** It gathers text a character at a time, at some 30 bytes for each. */
const LONG_TEXT = 1024;

/** Checks one element and all within it, or the whole text of an entity. References are left to `build-tree.ts`. */
export function checkContent(source: Source, start: number, of: "root" | "entity", budget: Budget): CheckedContent {
  return new ContentCheck(source, start, budget).run(of);
}

class ContentCheck {
  readonly #source: Source;
  readonly #text: string;
  readonly #budget: Budget;
  /** Only an entity's `&#13;` leaves a carriage return, which the library would take for a line end. */
  readonly #hasReturns: boolean;
  readonly #openNames: string[] = [];
  readonly #openOffsets: number[] = [];
  readonly #offsets: number[] = [];
  readonly #withheld: string[] = [];
  #markup = "";
  #copiedTo: number;

  constructor(source: Source, start: number, budget: Budget) {
    this.#source = source;
    this.#text = source.text;
    this.#budget = budget;
    this.#hasReturns = source.text.includes("\r");
    this.#copiedTo = start;
  }

  run(of: "root" | "entity"): CheckedContent {
    let at = this.#copiedTo;
    while (at < this.#text.length) {
      at = this.#checkNext(at);
      if (of === "root" && this.#openNames.length === 0) break;
    }
    if (this.#openNames.length > 0)
      this.#fail(`<${this.#openNames.at(-1)}> is never closed`, this.#openOffsets.at(-1)!);
    const markup = this.#markup + this.#text.slice(this.#copiedTo, at);
    return {
      // The returns that are left are blanks within tags.
      markup: this.#hasReturns ? markup.replaceAll("\r", " ") : markup,
      withheld: this.#withheld,
      offsets: this.#offsets,
      end: at,
    };
  }

  #checkNext(at: number): number {
    const text = this.#text;
    const next = text[at] === "<" ? (text[at + 1] ?? "") : undefined;
    if (next === "/") return this.#checkEndTag(at);
    this.#offsets.push(at);
    if (next === undefined) return this.#checkText(at);
    if (next === "?") {
      // The library would read its data as attributes.
      const { end } = readInstruction(this.#source, at);
      this.#withhold(at + "<?".length, end - "?>".length);
      return end;
    }
    if (next !== "!") return this.#checkStartTag(at);
    if (text.startsWith("<!--", at)) return this.#passData(at + "<!--".length, skipComment(this.#source, at));
    if (!text.startsWith("<![CDATA[", at)) this.#fail('"<!" must start a comment or a CDATA section here', at);
    const close = text.indexOf("]]>", at);
    if (close < 0) this.#fail("this CDATA section is never closed", at);
    return this.#passData(at + "<![CDATA[".length, close + "]]>".length);
  }

  /** The data of a comment or a CDATA section. Both have a closer of three characters. */
  #passData(start: number, end: number): number {
    if (this.#hasReturns) this.#withhold(start, end - 3);
    return end;
  }

  #checkText(start: number): number {
    const tag = this.#text.indexOf("<", start);
    const end = tag < 0 ? this.#text.length : tag;
    const closer = this.#text.slice(start, end).indexOf("]]>");
    if (closer >= 0) this.#fail('text cannot hold "]]>"; write ]]&gt;', start + closer);
    if (this.#hasReturns || end - start > LONG_TEXT) this.#withhold(start, end);
    return end;
  }

  #checkStartTag(start: number): number {
    const text = this.#text;
    const name = this.#readName(start + 1) ?? this.#fail('"<" must start a tag; in text, write &lt;', start);
    if (this.#openNames.length >= this.#budget.depth)
      throw this.#budget.tooDeep({ source: this.#source, offset: start });
    let at = start + 1 + name.length;
    let seen: Set<string> | undefined;
    for (let match; text[at] !== ">" && (match = matchAt(ATTRIBUTE, text, at)); at += match[0].length) {
      const attribute = match[2];
      const offset = at + match[1].length;
      if ((seen ??= new Set()).has(attribute)) this.#fail(`<${name}> has the attribute ${attribute} twice`, offset);
      seen.add(attribute);
      if (MISREAD_NAME.test(attribute)) this.#withhold(offset, offset + attribute.length);
    }
    const end = this.#findTagEnd(at) ?? this.#failInTag(name, at);
    if (text[end - 2] !== "/") {
      this.#openNames.push(name);
      this.#openOffsets.push(start);
    }
    return end;
  }

  #checkEndTag(start: number): number {
    const name = this.#readName(start + 2) ?? this.#fail('a name must follow "</"', start);
    const open = this.#openNames.pop();
    this.#openOffsets.pop();
    if (name !== open) this.#fail(open ? `expected </${open}>, found </${name}>` : `</${name}> closes nothing`, start);
    const end = this.#findTagEnd(start + 2 + name.length);
    return end && this.#text[end - 2] !== "/" ? end : this.#fail(`expected ">" after </${name}`, start);
  }

  #findTagEnd(at: number): number | undefined {
    if (this.#text[at] === ">") return at + 1;
    return matchAt(TAG_END, this.#text, at) ? TAG_END.lastIndex : undefined;
  }

  #readName(at: number): string | undefined {
    const name = matchAt(TAG_NAME, this.#text, at)?.[0];
    if (name && MISREAD_NAME.test(name)) this.#withhold(at, at + name.length);
    return name;
  }

  #failInTag(tag: string, at: number): never {
    const [whole, space, name, equals, quote] = matchAt(ATTRIBUTE_START, this.#text, at)!;
    const offset = at + space.length;
    if (!name) this.#fail(`expected an attribute, ">" or "/>" in <${tag}>`, offset);
    if (!space) this.#fail(`a blank must come before the attribute ${name}`, offset);
    if (!equals || !quote) this.#fail(`the attribute ${name} needs "=" and a value in quotes`, offset);
    const isClosed = this.#text.includes(quote, at + whole.length);
    this.#fail(`the value of ${name} ${isClosed ? 'holds "<"; write &lt;' : "is never closed"}`, offset);
  }

  #withhold(start: number, end: number): void {
    this.#markup += this.#text.slice(this.#copiedTo, start) + STAND_IN + this.#withheld.length;
    this.#withheld.push(this.#text.slice(start, end));
    this.#copiedTo = end;
  }

  #fail(reason: string, offset: number): never {
    throw malformed(reason, this.#source, offset);
  }
}
