import * as faults from "../../diagnostics/catalogue/page.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../diagnostics/source-file.ts";
import { readBackquote } from "./backquote.ts";
import { readInclude } from "./include-directive.ts";
import { readMeta } from "./meta.ts";
import type { Segment } from "./segment.ts";

const MARKS = /<\/?server\s*>|<server\s+\w+\s*=|`|<!--\s*#include\b|<!--|-->|<meta\s|<\/?(?:script|textarea)\b/gi;
const END_TAG = /<\/server\s*>/gi;

/** Shared by a page and its includes. */
export interface Scan {
  /** The switch holds from where it stands, across files. */
  backquotes: boolean;
  report: Report;
  /** Takes the segments one at a time, since an include may turn the switch for what follows it. */
  add(segment: Segment): void;
}

export function scanFile(file: SourceFile, scan: Scan): void {
  const { text } = file;
  const { report } = scan;
  let textStart = 0;
  let isInComment = false;
  let isInRawText = false;
  let lastEndTag: Span | undefined;

  /** Ends the text at `start`, and lets the next begin at `end`. */
  function cut(start: number, end: number): void {
    if (start > textStart) scan.add({ kind: "text", span: file.span(textStart, start) });
    textStart = end;
  }

  for (let at = 0; ;) {
    MARKS.lastIndex = Math.max(at, textStart);
    const match = MARKS.exec(text);
    if (!match) return cut(text.length, text.length);
    const mark = match[0].toLowerCase();
    const span = file.span(match.index, (at = MARKS.lastIndex));
    if (mark === "`") {
      const read = scan.backquotes ? readBackquote(span, report) : undefined;
      if (read) cut(span.start, read.end);
      if (read?.script) scan.add({ kind: "backquote", span: read.script });
    } else if (mark.startsWith("<server")) {
      if (mark.endsWith("=")) {
        report.add(faults.serverTagAttributes(span));
        continue;
      }
      END_TAG.lastIndex = span.end;
      const end = END_TAG.exec(text);
      if (!end) return report.add(faults.unclosedBlock(span));
      lastEndTag = file.span(end.index, END_TAG.lastIndex);
      cut(span.start, lastEndTag.end);
      scanScript(file.span(span.end, end.index), scan);
    } else if (mark.startsWith("</server")) report.add(faults.strayEndTag(span, lastEndTag));
    else if (mark.endsWith("include")) {
      const include = readInclude(span, false, report);
      if (!include) continue;
      cut(span.start, include.span.end);
      scan.add(include);
    } else if (mark === "<!--") isInComment = true;
    else if (mark === "-->") isInComment = false;
    else if (mark.startsWith("<meta")) {
      const meta = isInComment ? undefined : readMeta(span, scan.backquotes, isInRawText, report);
      if (!meta) continue;
      if (meta.kind === "switch") scan.backquotes = meta.backquotes;
      cut(span.start, meta.span.end);
      scan.add(meta);
    } else if (mark.startsWith("</")) {
      // Old client script opens a comment to hide itself, and does not always close it.
      if (isInRawText) isInComment = false;
      isInRawText = false;
    } else isInRawText ||= !isInComment;
  }
}

/** Splits script at the includes that start a line. */
export function scanScript(script: Span, scan: Scan): void {
  const { file, start, end } = script;
  const text = file.text.slice(start, end);
  if (!text.includes("<!--")) return scan.add({ kind: "server", span: script });
  let from = start;
  for (const match of text.matchAll(/^([ \t]*)<!--\s*#include\b/gim)) {
    const at = start + match.index;
    const include =
      at < from ? undefined : readInclude(file.span(at + match[1].length, at + match[0].length), true, scan.report);
    if (!include || include.span.end > end) continue;
    scan.add({ kind: "server", span: file.span(from, at) });
    scan.add(include);
    from = include.span.end;
  }
  scan.add({ kind: "server", span: file.span(from, end) });
}
