import { ddlInvalid, ddlSource, ddlTooLarge } from "../diagnostics.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../../diagnostics/source-file.ts";
import { columnsOf, type Token, tokenize } from "./tokens.ts";

export interface Alignment {
  mode: "default" | "matched2" | "shared8";
  /** False under `?FILLER 0`. */
  keepsOffsets: boolean;
}

/** A token, with the alignment and the `?COMMENTS` in force where it stands. */
export type AlignedToken = Token & { alignment: Alignment; keepsComments?: boolean };

/** Finds the file that a `?SOURCE` in `from` names. */
export type FindSource = (name: string, from: SourceFile) => SourceFile | undefined;

const MOST_TOKENS = 2_000_000;
const MODES: Record<string, Alignment["mode"] | undefined> = {
  C00CALIGN: "default",
  NOC00CALIGN: "default",
  CFIELDALIGN_MATCHED2: "matched2",
  FIELDALIGN_SHARED8: "shared8",
};

/** The tokens of a file and of all that it brings in, with the directives carried out. */
export function applyDirectives(entry: SourceFile, findSource: FindSource, report: Report): AlignedToken[] {
  const output: AlignedToken[] = [];
  const open: string[] = [];
  let alignment: Alignment = { mode: "default", keepsOffsets: true };
  let keepsComments = false;
  let budget = MOST_TOKENS;

  function read(file: SourceFile, sections: string[] | undefined, from: Span, columns: number): void {
    const key = `${file.name} ${sections}`;
    if (open.includes(key))
      return report.add(ddlInvalid(from, `${file.name} ends up bringing in itself`, "Remove this ?SOURCE."));
    if (budget < 0) return;
    const tokens = tokenize(file, columns);
    if ((budget -= tokens.length + 100) < 0)
      return report.add(ddlTooLarge(from, "the source, with all that it brings in, is too long"));
    open.push(key);
    const missing = new Set(sections);
    let isWanted = !sections;
    for (let i = 0; i < tokens.length; i++) {
      const { kind, span } = tokens[i];
      if (kind !== "directive") {
        if (isWanted) output.push({ ...tokens[i], alignment, keepsComments });
        continue;
      }
      let line = tokens[i].text;
      columns = columnsOf(line) ?? columns;
      while (continues(line, tokens[i + 1])) line += ` ${tokens[++i].text}`;
      for (const directive of line.match(/(?:"[^"]*"|\([^)]*\)?|[^,])+/g) ?? []) {
        const [, word = "", rest = ""] = /^\s*(\w+)\s*(.*)$/.exec(directive) ?? [];
        if (word.toUpperCase() === "SECTION") {
          const name = /^[\w-]*/.exec(rest)![0].toUpperCase();
          isWanted = sections?.includes(name) ?? true;
          missing.delete(name);
        } else if (isWanted) perform(word.toUpperCase(), rest.trim(), span, columns);
      }
    }
    for (const name of missing)
      report.add(ddlInvalid(from, `${file.name} has no section ${name}`, "Name one of its ?SECTION lines."));
    open.pop();
  }

  function perform(directive: string, argument: string, span: Span, columns: number): void {
    const mode = MODES[directive];
    if (mode) alignment = { ...alignment, mode };
    else if (directive === "COMMENTS" || directive === "NOCOMMENTS") keepsComments = directive === "COMMENTS";
    else if (directive === "FILLER") {
      if (/^[01]\.?$/.test(argument)) alignment = { ...alignment, keepsOffsets: argument[0] === "1" };
      else report.add(ddlInvalid(span, "?FILLER takes 0 or 1", "Write ?FILLER 1 for the default."));
    } else if (directive === "SOURCE") {
      const [written] = /^[^\s(]*/.exec(argument)!;
      const name = written.replaceAll('"', "");
      const file = findSource(name, span.file);
      const sections =
        argument
          .slice(written.length)
          .toUpperCase()
          .match(/[\w-]+/g) ?? undefined;
      if (file) read(file, sections, span, columns);
      else report.add(ddlSource(span, `the site has no file for ?SOURCE ${name}`));
    }
  }

  read(entry, undefined, entry.span(0), Infinity);
  return [...output, { kind: "end", text: "", span: entry.span(entry.text.trimEnd().length), alignment }];
}

/** A list of sections may go on, or begin, on the next line. */
function continues(line: string, next: Token | undefined): boolean {
  return next?.kind === "directive" && (line.lastIndexOf("(") > line.lastIndexOf(")") || /^\s*\(/.test(next.text));
}
