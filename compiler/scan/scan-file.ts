import * as faults from "../diagnostics/catalogue/page.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../site/source-file.ts";
import { readBackquote } from "./backquote.ts";
import { readInclude } from "./include-directive.ts";
import { readMeta } from "./meta.ts";
import type { Segment } from "./segment.ts";

const START_TAG = /<server\s*>/i;

/** Shared by a page and its includes: the switch holds from where it stands, across files. */
export interface ScanState {
  backquotes: boolean;
}

/** Yields a file's segments one at a time, since an include may turn the switch for what follows it. */
export function* scanFile(file: SourceFile, state: ScanState, report: Report): Generator<Segment> {
  const { text } = file;
  const marks = /<\/?server\s*>|<server\s+\w+\s*=|`|<!--\s*#include\b|<!--|-->|<meta\s|<\/?(?:script|textarea)\b/gi;
  let textStart = 0;
  let isInComment = false;
  let isInRawText = false;
  let lastEndTag: Span | undefined;

  function* take(start: number, end: number, segments: Iterable<Segment>): Generator<Segment> {
    if (start > textStart) yield { kind: "text", span: file.span(textStart, start) };
    yield* segments;
    marks.lastIndex = textStart = end;
  }

  for (let match; (match = marks.exec(text));) {
    const mark = match[0].toLowerCase();
    const span = file.span(match.index, marks.lastIndex);
    if (START_TAG.test(mark)) {
      const endTag = /<\/server\s*>/gi;
      endTag.lastIndex = span.end;
      const end = endTag.exec(text);
      if (!end) return report.add(faults.unclosedBlock(span));
      lastEndTag = file.span(end.index, endTag.lastIndex);
      yield* take(span.start, lastEndTag.end, scanScript(file.span(span.end, end.index), report));
    } else if (mark.startsWith("</server")) report.add(faults.strayEndTag(span, lastEndTag));
    else if (mark.startsWith("<server")) report.add(faults.serverTagAttributes(span));
    else if (mark === "`") {
      const read = state.backquotes ? readBackquote(span, report) : undefined;
      if (read) yield* take(span.start, read.end, read.script ? [{ kind: "backquote", span: read.script }] : []);
    } else if (mark.endsWith("include")) {
      const include = readInclude(span, false, report);
      if (include) yield* take(span.start, include.span.end, [include]);
    } else if (mark === "<!--") isInComment = true;
    else if (mark === "-->") isInComment = false;
    else if (mark.startsWith("<meta")) {
      const meta = isInComment ? undefined : readMeta(span, state.backquotes, isInRawText, report);
      if (meta?.kind === "switch") state.backquotes = meta.backquotes;
      if (meta) yield* take(span.start, meta.span.end, [meta]);
    } else if (mark.startsWith("</")) {
      // Old client script opens a comment to hide itself, and does not always close it.
      if (isInRawText) isInComment = false;
      isInRawText = false;
    } else isInRawText ||= !isInComment;
  }
  yield* take(text.length, text.length, []);
}

/** Splits script at the includes that start a line. */
export function* scanScript({ file, start, end }: Span, report: Report): Generator<Segment> {
  let from = start;
  for (const match of file.text.slice(start, end).matchAll(/^([ \t]*)<!--\s*#include\b/gim)) {
    const at = start + match.index;
    const include =
      at < from ? undefined : readInclude(file.span(at + match[1].length, at + match[0].length), true, report);
    if (!include || include.span.end > end) continue;
    yield { kind: "server", span: file.span(from, at) };
    yield include;
    from = include.span.end;
  }
  yield { kind: "server", span: file.span(from, end) };
}
