import type { Unit } from "../analyze/scope/model.ts";
import { lastAtOrBefore } from "../../diagnostics/source-file.ts";
import type { Block, Code, Copy } from "./code.ts";
import { Mappings, type SourceMap } from "./mappings.ts";

const INDENT = "  ";
const LINE_BREAK = /[ \t]*[\r\n\u2028\u2029]\s*/y;
/** A line that starts with one of these closes or continues a statement, and is not indented further. */
const OUTDENTED = /[{})\]]|(?:else|catch|finally|while)\b/y;
const IS_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w$]/.test(String.fromCharCode(code))));

/** Lays code out, and maps each word that the author wrote back to its file. */
export function printCode(code: Code): { code: string; map: SourceMap } {
  const printer = new Printer();
  printer.print(code);
  return printer.finish();
}

class Printer {
  readonly #parts: string[] = [];
  #column = 0;
  /** Levels of the statements being printed, and of the current line, which may be a continuation. */
  #depth = 0;
  #lineDepth = 0;
  #isLineBlank = true;
  #isAfterCopy = false;
  readonly #mappings = new Mappings();
  readonly #texts = new Map<Unit, string>();

  print(code: Code): void {
    if (typeof code === "string") this.#write(code);
    else if (isList(code)) for (let i = 0; i < code.length; i++) this.print(code[i]);
    else if (code.kind === "copy") this.#copy(code);
    else if (code.kind === "mark") {
      this.#indent();
      this.#mappings.add(this.#column, code.span.file, code.span.start);
    } else if (code.kind === "line") this.#break(this.#depth);
    else this.#block(code);
  }

  finish(): { code: string; map: SourceMap } {
    return { code: this.#parts.join(""), map: this.#mappings.finish() };
  }

  #indent(): void {
    if (!this.#isLineBlank) return;
    this.#isLineBlank = false;
    this.#parts.push(INDENT.repeat(this.#lineDepth));
    this.#column = INDENT.length * this.#lineDepth;
  }

  #write(text: string): void {
    if (text === "") return;
    this.#indent();
    if (this.#isAfterCopy) this.#keepApart(text, 0);
    this.#isAfterCopy = false;
    this.#parts.push(text);
    this.#column += text.length;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      this.#mappings.endLine();
      this.#column = text.length - at - 1;
    }
  }

  /** Minified script has `return"a".b()`, and what we put in place of `"a".b` may start with a name. */
  #keepApart(text: string, at: number): void {
    const last = this.#parts.at(-1) ?? "";
    if (!isWordAt(text, at) || !isWordAt(last, last.length - 1)) return;
    this.#parts.push(" ");
    this.#column++;
  }

  #break(depth: number): void {
    this.#parts.push("\n");
    this.#mappings.endLine();
    this.#lineDepth = depth;
    this.#isLineBlank = true;
  }

  #block({ lines, open, close }: Block): void {
    const outer = this.#depth;
    const base = this.#lineDepth;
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

  #copy({ unit, start, end, isVerbatim }: Copy): void {
    const text = this.#textOf(unit);
    if (isVerbatim) return this.#write(text.slice(start, end).replace(/\r\n?/g, "\n"));
    for (let at = start; at < end;) {
      const lineEnd = endOfLine(text, at, end);
      if (lineEnd > at) this.#copyLine(unit, text, at, lineEnd);
      if (lineEnd === end) return;
      LINE_BREAK.lastIndex = lineEnd;
      LINE_BREAK.test(text);
      at = OUTDENTED.lastIndex = Math.min(LINE_BREAK.lastIndex, end);
      const isInComment = text[at] === "*";
      this.#break(this.#depth + (isInComment || OUTDENTED.test(text) ? 0 : 1));
      if (isInComment) this.#write(" ");
    }
  }

  /** Maps each word, since that is where the engine points in a stack trace, and each stretch between two. */
  #copyLine({ script: { starts, pieces } }: Unit, text: string, start: number, end: number): void {
    this.#indent();
    if (!this.#isAfterCopy) this.#keepApart(text, start);
    this.#isAfterCopy = true;
    let piece = lastAtOrBefore(starts, start);
    for (let at = start, next; at < end; at = next) {
      const isWord = isWordAt(text, at);
      for (next = at + 1; next < end && isWordAt(text, next) === isWord;) next++;
      if (next === at + 1 && text[at] === " ") continue;
      while (piece + 1 < starts.length && starts[piece + 1] <= at) piece++;
      const { span, isCopied } = pieces[piece];
      this.#mappings.add(this.#column + at - start, span.file, span.start + (isCopied ? at - starts[piece] : 0));
    }
    this.#parts.push(text.slice(start, end));
    this.#column += end - start;
  }

  /** The unit's text, with the comments that a module cannot have, `<!--` and `-->`, made ordinary. */
  #textOf(unit: Unit): string {
    if (unit.comments.length === 0) return unit.script.text;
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

const isList = Array.isArray as (code: Code) => code is readonly Code[];

function isWordAt(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code < 128 && IS_WORD[code] === 1;
}

/** Where the blanks ahead of the next line break start; `end` if there is no break. */
function endOfLine(text: string, start: number, end: number): number {
  for (let at = start, blanks = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x0a || code === 0x0d || code === 0x2028 || code === 0x2029) return blanks;
    if (code !== 0x20 && code !== 0x09) blanks = at + 1;
  }
  return end;
}
