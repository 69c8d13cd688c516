import { badInclude } from "../../diagnostics/catalogue/page.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import type { Segment } from "./segment.ts";

/** Reads the rest of a directive, after `<!--#include`. */
export function readInclude(opening: Span, isInBlock: boolean, report: Report): Segment | undefined {
  const rest = /\s+(file|virtual)\s*=\s*(?:"([^"`<\n]+)"|'([^'`<\n]+)'|([^\s"'`<>]+?))\s*-->/iy;
  rest.lastIndex = opening.end;
  const match = rest.exec(opening.file.text);
  if (!match) return void report.add(badInclude(opening));
  return {
    kind: "include",
    span: opening.file.span(opening.start, rest.lastIndex),
    name: (match[2] ?? match[3] ?? match[4]).trim(),
    isVirtual: match[1].toLowerCase() === "virtual",
    isInBlock,
  };
}
