import { Report } from "../../../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../../../diagnostics/source-file.ts";
import { scanPage } from "../../../../page/scan/index.ts";
import type { Site } from "../../../../site/site.ts";

/** The script round an offset. One that is still being typed may lack its closing tag or backquote. */
export interface Region {
  kind: "server" | "backquote";
  start: number;
  end: number;
  /** What it needs at `end` to be closed. */
  missing: string;
}

/** Undefined in the page's text. */
export function findRegion(site: Site, page: string, file: SourceFile, offset: number): Region | undefined {
  const { text } = file;
  const all = scanPage(site, site.read(page, new Report()), page, new Report(), new Set());
  let hasBackquotes = site.config.backquotes;
  let textStart = 0;
  for (const segment of all) {
    const { kind, span } = segment;
    const isOwn = span.file.name === file.name;
    if (isOwn && span.start > offset) break;
    if (kind === "switch") hasBackquotes = segment.backquotes;
    if (!isOwn || (kind !== "server" && kind !== "backquote")) continue;
    if (offset <= span.end) return { kind, start: span.start, end: span.end, missing: "" };
    textStart = kind === "backquote" ? text.indexOf("`", span.end) + 1 : span.end;
  }
  const lineEnd = endOfLine(text, offset);
  const block = /<server\s*>/i.exec(text.slice(textStart, offset));
  if (block)
    return { kind: "server", start: textStart + block.index + block[0].length, end: lineEnd, missing: "</SERVER>" };
  const before = text.slice(Math.max(textStart, startOfLine(text, offset)), offset).split("`");
  if (!hasBackquotes || before.length % 2 === 1) return undefined;
  const start = offset - before.at(-1)!.length;
  const after = text.slice(offset, lineEnd).split("`");
  if (after.length % 2 === 0) return { kind: "backquote", start, end: offset + after[0].length, missing: "" };
  return { kind: "backquote", start, end: offset + /^[\w$]*/.exec(after[0])![0].length, missing: "`" };
}

export function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;
}

export function endOfLine(text: string, offset: number): number {
  const lineEnd = /[\r\n]|$/g;
  lineEnd.lastIndex = offset;
  return lineEnd.exec(text)!.index;
}
