import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Unit } from "../analyze/scope/model.ts";
import { lastAtOrBefore, type SourceFile } from "../site/source-file.ts";
import type { Block, Code, Copy } from "./code.ts";

export interface SourceMap {
  version: 3;
  /** Names from the site's root. */
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

const INDENT = "  ";
/** A line that starts with one of these closes or continues a statement, and is not indented further. */
const OUTDENTED = /[{})\]]|(?:else|catch|finally|while)\b/y;

/** Lays code out, and maps each word that the author wrote back to its file. */
export function printCode(code: Code): { code: string; map: SourceMap } {
  const printer = new Printer();
  printer.print(code);
  return printer.finish();
}

class Printer {
  #text = "";
  #column = 0;
  /** Levels of the statements being printed, and of the current line, which may be a continuation. */
  #depth = 0;
  #lineDepth = 0;
  #isLineBlank = true;
  readonly #mappings: SourceMapSegment[][] = [[]];
  readonly #files = new Map<SourceFile, number>();
  readonly #texts = new Map<Unit, string>();

  print(code: Code): void {
    if (typeof code === "string") this.#write(code);
    else if (!("kind" in code)) for (const part of code) this.print(part);
    else if (code.kind === "copy") this.#copy(code);
    else if (code.kind === "mark") this.#map(code.span.file, code.span.start);
    else if (code.kind === "line") this.#break(this.#depth);
    else this.#block(code);
  }

  finish(): { code: string; map: SourceMap } {
    const files = [...this.#files.keys()];
    const sources = files.map(({ name }) => name);
    return {
      code: this.#text,
      map: {
        version: 3,
        sources,
        sourcesContent: files.map(({ text }) => text),
        names: [],
        mappings: encode(this.#mappings),
      },
    };
  }

  #indent(): void {
    if (!this.#isLineBlank) return;
    this.#isLineBlank = false;
    this.#text += INDENT.repeat(this.#lineDepth);
    this.#column = INDENT.length * this.#lineDepth;
  }

  #write(text: string): void {
    if (text === "") return;
    this.#indent();
    this.#text += text;
    this.#column += text.length;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      this.#mappings.push([]);
      this.#column = text.length - at - 1;
    }
  }

  #break(depth: number): void {
    this.#text += "\n";
    this.#mappings.push([]);
    this.#lineDepth = depth;
    this.#isLineBlank = true;
  }

  #block({ lines, open, close }: Block): void {
    const [outer, base] = [this.#depth, this.#lineDepth];
    this.#write(open);
    this.#depth = base + 1;
    for (const line of lines) {
      this.#break(this.#depth);
      this.print(line);
    }
    this.#depth = outer;
    if (lines.length > 0 && close) this.#break(base);
    this.#write(close);
  }

  #map(file: SourceFile, offset: number): void {
    this.#indent();
    if (!this.#files.has(file)) this.#files.set(file, this.#files.size);
    const line = lastAtOrBefore(file.lineStarts, offset);
    const segments = this.#mappings.at(-1)!;
    if (segments.at(-1)?.[0] === this.#column) segments.pop();
    segments.push([this.#column, this.#files.get(file)!, line, offset - file.lineStarts[line]]);
  }

  #copy({ unit, start, end, isVerbatim }: Copy): void {
    const text = this.#textOf(unit);
    const stretch = text.slice(start, end);
    if (isVerbatim) return this.#write(stretch.replace(/\r\n?/g, "\n"));
    // Words, where the engine points in a stack trace; line breaks; and all between.
    const tokens = /[\w$]+|[ \t]*[\r\n\u2028\u2029]\s*|[^\w$\r\n\u2028\u2029]+?(?=[\w$]|[ \t]*[\r\n\u2028\u2029]|$)/g;
    for (let match; (match = tokens.exec(stretch));) {
      const [token] = match;
      if (/^[ \t]*[\r\n\u2028\u2029]/.test(token)) {
        OUTDENTED.lastIndex = start + tokens.lastIndex;
        const isInComment = text[OUTDENTED.lastIndex] === "*";
        this.#break(this.#depth + (isInComment || OUTDENTED.test(text) ? 0 : 1));
        if (isInComment) this.#write(" ");
        continue;
      }
      if (token !== " ") {
        const { file, start: offset } = unit.script.spanOf(start + match.index);
        this.#map(file, offset);
      }
      this.#write(token);
    }
  }

  /** The unit's text, with the comments that a module cannot have, `<!--` and `-->`, made ordinary. */
  #textOf(unit: Unit): string {
    let text = this.#texts.get(unit);
    if (text === undefined) {
      text = unit.script.text;
      for (const { start } of unit.comments)
        if (text[start!] !== "/") text = `${text.slice(0, start)}//${text.slice(start! + 2)}`;
      this.#texts.set(unit, text);
    }
    return text;
  }
}
