// Makes half-typed text parse. No mend moves what stands before the cursor, or any other file's text.
import { type Diagnostic, Report } from "../../../../diagnostics/diagnostic.ts";
import { SourceFile } from "../../../../diagnostics/source-file.ts";
import type { LinkedSite } from "../../../../page/family.ts";
import { isOpening, tokenize } from "../../../../page/parse/tokens.ts";
import { type ReadPage, readPage } from "../../../../page/read-page.ts";
import { endOfLine, type Region, startOfLine } from "./region.ts";

export interface Mended {
  /** It gives the mended files. */
  site: LinkedSite;
  page: ReadPage;
}

const MOST_MENDS = 8;
const CLOSING: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const DELIMITER = /(<\/?server\s*>|[{}])/i;

/**
 * Reads a page with one of `texts` for the file `name`: the first that parses, else the first that does once the
 * faulty lines are blanked out. The line at `kept` is never given up.
 */
export function mendPage(
  site: LinkedSite,
  page: string,
  name: string,
  texts: readonly string[],
  kept?: number,
): Mended | undefined {
  for (const most of [0, MOST_MENDS]) {
    for (const text of new Set(texts)) {
      const files = new Map([[name, new SourceFile(name, text)]]);
      const mended: LinkedSite = { ...site, read: (each, report) => files.get(each) ?? site.read(each, report) };
      for (let count = 0; count <= most; count++) {
        const report = new Report();
        const entry = mended.read(page, new Report());
        const read = readPage(mended, entry, report, new Set());
        if (read) return { site: mended, page: read };
        const fault = report.all.find(({ severity }) => severity === "error")!;
        const file = mendFault(fault, entry, fault.span.file.name === name ? kept : undefined);
        if (!file) break;
        files.set(file.name, file);
      }
    }
  }
  return undefined;
}

function mendFault({ code, span, message }: Diagnostic, entry: SourceFile, kept?: number): SourceFile | undefined {
  const { name, text } = span.file;
  if (code === "unclosed-block") return new SourceFile(name, `${text}\n</SERVER>`);
  if (message === "this { is never closed") return new SourceFile(entry.name, `${entry.text}<SERVER>}</SERVER>`);
  // What is missing at the end of a line is noticed at the start of the next.
  const before = text.slice(0, span.start).trimEnd();
  const isLate = code === "syntax" && /[\r\n]/.test(text.slice(before.length, span.start)) && /[^;{}>]$/.test(before);
  const at = isLate ? before.length : span.start;
  const [start, end] = [startOfLine(text, at), endOfLine(text, at)];
  if (kept !== undefined && start <= kept && kept <= end) return undefined;
  const line = text.slice(start, end);
  // The line's braces and tags may have partners elsewhere, so they go only if nothing else is left.
  const bare = line
    .split(DELIMITER)
    .map((part, index) => (index % 2 === 1 ? part : blank(part)))
    .join("");
  return new SourceFile(name, text.slice(0, start) + (bare === line ? blank(line) : bare) + text.slice(end));
}

/**
 * Ways to finish what is being typed, from the gentlest. `filler` goes at `end`, the end of the cursor's word or
 * string. The last keeps nothing of the line but the expression that starts at `subject`.
 */
export function listEndings(text: string, region: Region, subject: number, end: number, filler: string): string[] {
  const from = Math.max(region.start, startOfLine(text, subject));
  const to = Math.max(end, Math.min(region.end, endOfLine(text, end)));
  const rest = text.slice(to, region.end) + region.missing + text.slice(Math.max(to, region.end));
  const closed = (head: string): string => text.slice(0, from) + head + closersOf(head) + rest;
  const head = text.slice(from, end) + filler;
  const opened = head + closersOf(head);
  return [
    text.slice(0, end) + filler + text.slice(end, to) + rest,
    closed(head + text.slice(end, to)),
    closed(head),
    // As in `if (a.b`, which also needs a body.
    `${text.slice(0, from)}${opened};${rest}`,
    closed(blank(text.slice(from, subject)) + text.slice(subject, end) + filler),
  ];
}

function closersOf(script: string): string {
  const open = tokenize(script).filter((token) => isOpening(token) && token.partner === undefined);
  return open.reduce((closers, { value }) => CLOSING[value] + closers, "");
}

function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}
