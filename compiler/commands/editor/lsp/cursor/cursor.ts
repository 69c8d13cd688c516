import jsTokens from "js-tokens";
import type { SourceFile } from "../../../../diagnostics/source-file.ts";
import type { LinkedSite } from "../../../../page/family.ts";
import type { OpenSite } from "../open-site.ts";
import { Draft } from "./draft.ts";
import { listEndings, mendPage } from "./mend.ts";
import { endOfLine, findRegion, type Region, startOfLine } from "./region.ts";

/** What kind of thing stands at the cursor. */
export type Spot =
  | { kind: "text" | "comment" | "name" | "member" }
  | { kind: "include"; isVirtual: boolean }
  /** `tokens[index]` is the string. */
  | { kind: "string"; tokens: ScriptToken[]; index: number };

export interface ScriptToken {
  value: string;
  start: number;
  isString: boolean;
}

export interface Word {
  text: string;
  start: number;
  end: number;
}

/** Stands for the name that has not been typed yet. */
export const PLACEHOLDER = "atpcCursor";

const DIRECTIVE = /<!--\s*#include\s+(file|virtual)\s*=\s*["']?([^"'<>]*)$/i;
const LOOK_AHEAD = 2000;

/** A place in an open file, within the first page that uses the file. */
export class Cursor {
  readonly open: OpenSite;
  readonly site: LinkedSite;
  readonly file: SourceFile;
  readonly offset: number;
  readonly page: string;
  readonly region: Region | undefined;
  readonly spot: Spot;
  /** The name, the path, or the content of the string. It may be empty. */
  readonly word: Word;
  #draft: Draft | undefined | null = null;

  constructor(open: OpenSite, name: string, offset: number) {
    this.open = open;
    this.site = open.project.site;
    this.file = open.project.read(name);
    this.offset = offset;
    this.page = open.pagesOf(name)[0] ?? name;
    const { text } = this.file;
    const directive = DIRECTIVE.exec(text.slice(startOfLine(text, offset), offset));
    this.region = directive ? undefined : findRegion(this.site, this.page, this.file, offset);
    if (directive) {
      const rest = /^(?:(?!\s*-->)[^"'<>])*/.exec(text.slice(offset, endOfLine(text, offset)))![0];
      this.spot = { kind: "include", isVirtual: directive[1].toLowerCase() === "virtual" };
      this.word = wordOf(text, offset - directive[2].length, offset + rest.length);
    } else if (this.region) [this.spot, this.word] = readSpot(text, this.region, offset);
    else [this.spot, this.word] = [{ kind: "text" }, wordOf(text, offset, offset)];
  }

  /** The names before the word, if it ends a plain `a.b.c`. */
  get chain(): string[] | undefined {
    const before = this.file.text.slice(this.#subjectStart(), this.word.start).replace(/\s/g, "");
    return /^([A-Za-z_$][\w$]*\.)*$/.test(before) ? before.split(".").slice(0, -1) : undefined;
  }

  /** Undefined outside script, and where the page is beyond mending. */
  get draft(): Draft | undefined {
    if (this.#draft === null) this.#draft = this.#mend();
    return this.#draft;
  }

  #mend(): Draft | undefined {
    const { file, region, word, spot } = this;
    if (!region) return undefined;
    const quote = spot.kind === "string" ? file.text[word.start - 1] : "";
    const isClosed = quote !== "" && file.text[word.end] === quote;
    const filler = spot.kind === "member" && word.text === "" ? PLACEHOLDER : isClosed ? "" : quote;
    const texts = listEndings(file.text, region, this.#subjectStart(), word.end + Number(isClosed), filler);
    // A name needs only its scope, so its own line can go.
    const mended =
      mendPage(this.site, this.page, file.name, texts, word.start) ??
      (spot.kind === "name" ? mendPage(this.site, this.page, file.name, texts.slice(0, 1)) : undefined);
    return mended && new Draft(mended, file.name, word.start);
  }

  /** Where the run of names, dots and brackets that leads up to the word begins. */
  #subjectStart(): number {
    const { file, region, word, spot } = this;
    if (spot.kind === "name") return word.start;
    let at = spot.kind === "string" ? word.start - 2 : word.start;
    for (let depth = 0; at > (region?.start ?? at); at--) {
      const character = file.text[at - 1];
      if (character === ")" || character === "]") depth++;
      else if (depth > 0) depth -= Number(character === "(" || character === "[");
      else if (!/[\w$.]/.test(character)) break;
    }
    return Math.max(at, region?.start ?? 0);
  }
}

function readSpot(text: string, region: Region, offset: number): [Spot, Word] {
  const tokens: ScriptToken[] = [];
  let found: [Spot, Word] | undefined;
  let start = region.start;
  const script = text.slice(start, Math.min(region.end, offset + LOOK_AHEAD)).replace(/^([ \t]*)<!--/gm, "$1//--");
  for (const token of jsTokens(script)) {
    const { type, value } = token;
    const end = start + value.length;
    const isOpen = type === "SingleLineComment" || ("closed" in token && !token.closed);
    if (start < offset && (offset < end || (offset === end && isOpen))) {
      if (type === "StringLiteral") {
        // What follows the cursor in a string that is not closed is the rest of the line.
        const last = isOpen ? offset + /^\w*/.exec(text.slice(offset, end))![0].length : end - 1;
        found = [{ kind: "string", tokens, index: tokens.length }, wordOf(text, start + 1, last)];
      } else if (/Comment|RegularExpression|Template/.test(type))
        found = [{ kind: "comment" }, wordOf(text, offset, offset)];
    }
    if (!/Space|Comment|LineTerminator/.test(type)) tokens.push({ value, start, isString: type === "StringLiteral" });
    start = end;
  }
  if (found) return found;
  const word = wordAround(text, offset, /[\w$]/, region);
  const previous = tokens.findLast((token) => token.start < word.start);
  if (/^\d/.test(word.text) || (previous && /^\d.*\.$/.test(previous.value))) return [{ kind: "comment" }, word];
  return [{ kind: previous?.value === "." || previous?.value === "?." ? "member" : "name" }, word];
}

/** The run of such characters round an offset. */
export function wordAround(text: string, offset: number, character: RegExp, within: Omit<Word, "text">): Word {
  let [start, end] = [offset, offset];
  while (start > within.start && character.test(text[start - 1])) start--;
  while (end < within.end && character.test(text[end])) end++;
  return wordOf(text, start, end);
}

function wordOf(text: string, start: number, end: number): Word {
  return { text: text.slice(start, end), start, end };
}
