// As much of Tcl's syntax as a web server's configuration uses.
import { oldConfigSyntax } from "../../diagnostics/catalogue/migrate.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";

export interface Word {
  /** Without its braces or quotes. */
  span: Span;
  isBraced: boolean;
}

export interface Command {
  span: Span;
  words: Word[];
}

const CLOSERS: Record<string, string> = { "{": "}", "[": "]", '"': '"' };
const BLANKS = /(?:[^\S\r\n]|\\(?:\r\n?|\n))*/y;
const COMMENT = /#(?:\\(?:\r\n|.)|[^\r\n])*/sy;

/** The commands of a file, or of a word in braces. */
export function parseCommands({ file, start, end }: Span, report: Report): Command[] {
  const text = file.text.slice(0, end);
  const commands: Command[] = [];
  let command: Command | undefined;
  let at = start;

  function skip(pattern: RegExp): void {
    pattern.lastIndex = at;
    at += pattern.exec(text)![0].length;
  }

  function skipGroup(): void {
    const [opener, from] = [text[at], at++];
    for (let depth = 1; at < end; at++) {
      if (text[at] === "\\") at++;
      else if (text[at] === CLOSERS[opener] && --depth === 0) return void at++;
      else if (text[at] === opener) depth++;
    }
    report.add(oldConfigSyntax(file.span(from, from + 1), opener));
  }

  function readWord(): Word {
    const from = at;
    if (text[at] === "{" || text[at] === '"') {
      skipGroup();
      return { span: file.span(from + 1, at - 1), isBraced: text[from] === "{" };
    }
    while (at < end && !/^([\s;]|\\[\r\n])/.test(text.slice(at, at + 2))) {
      // `Region /a/*{` is no Tcl, but its meaning is plain.
      if (at > from && /^\{\s/.test(text.slice(at, at + 2))) break;
      if (text[at] === "[") skipGroup();
      else at += text[at] === "\\" ? 2 : 1;
    }
    return { span: file.span(from, at), isBraced: false };
  }

  for (skip(BLANKS); at < end; skip(BLANKS)) {
    if (/[\r\n;]/.test(text[at])) [command, at] = [undefined, at + 1];
    else if (!command && text[at] === "#") skip(COMMENT);
    else {
      if (!command) commands.push((command = { span: file.span(at), words: [] }));
      command.words.push(readWord());
      command.span.end = Math.min(at, end);
    }
  }
  return commands;
}

export function textOf({ span }: Word): string {
  return span.file.text.slice(span.start, span.end);
}

/** A variable that is not known stays as it is written, and so does the `\node.$volume` of a Guardian name. */
export function substitute(word: Word, variables: ReadonlyMap<string, Word>): string {
  if (word.isBraced) return textOf(word);
  return textOf(word).replace(/\\(\W)|\$\{(.*?)\}|\$(\w+(?:\(\w+\))?)/g, (written, escaped, braced, bare) => {
    const value = variables.get(braced ?? bare);
    return escaped ?? (value ? textOf(value) : written);
  });
}
