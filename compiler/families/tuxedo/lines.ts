import type { SourceFile, Span } from "../../diagnostics/source-file.ts";

export interface Word {
  text: string;
  span: Span;
}

/** The words of each line that says something. A `$` line is for the C header, and DOS ends a file with Ctrl-Z. */
export function* linesOf(file: SourceFile): Generator<Word[]> {
  const [text] = file.text.split("\x1a");
  for (const line of text.matchAll(/[^\r\n]+/g)) {
    if (/^\s*([#$]|$)/.test(line[0])) continue;
    yield Array.from(line[0].matchAll(/"(?:[^"\\]|\\.)*"(?!\S)|'(?:[^'\\]|\\.)*'(?!\S)|\S+/g), (word) => {
      const start = line.index + word.index;
      return { text: word[0], span: file.span(start, start + word[0].length) };
    });
  }
}

/** A C identifier. `__proto__` is one, but no JavaScript object could have it as a field. */
export function isName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text) && text !== "__proto__";
}

/** TUXEDO finds a field by any name. Only the C header needs an identifier, so tables have names such as `P-E`. */
export function isFieldName(text: string): boolean {
  return /^(?!\d+$)\w[\w$#@%&./:+-]*$/.test(text) && text !== "__proto__";
}

export function wholeNumber(word: Word | undefined): number | undefined {
  return word && /^\d+$/.test(word.text) ? Number(word.text) : undefined;
}

export function spanOfLine(words: readonly Word[]): Span {
  return { ...words[0].span, end: words.at(-1)!.span.end };
}
