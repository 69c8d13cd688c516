import { Dtd, type DtdOptions } from "../dtd/dtd.ts";
import { readDoctype } from "../dtd/read-doctype.ts";
import { malformed, type Source } from "./fault.ts";
import { type Declaration, matchAt, readDeclaration, readInstruction, skipComment } from "./syntax.ts";

/** What may stand outside the root element. */
export type Outer =
  { kind: "comment"; data: string } | { kind: "instruction"; target: string; data: string } | { kind: "doctype" };

export interface Prolog {
  declaration: Declaration | undefined;
  parts: Outer[];
  /** Empty if there is no DOCTYPE. */
  dtd: Dtd;
  /** Where the root element starts. */
  end: number;
}

const BLANKS = /[ \t\n]*/y;

export function readProlog(source: Source, options: DtdOptions): Prolog {
  const declaration = readDeclaration(source, "document");
  const dtd = new Dtd(options, declaration?.standalone === "yes");
  const parts: Outer[] = [];
  let end = readOuter(source, declaration?.end ?? 0, parts);
  if (source.text.startsWith("<!DOCTYPE", end)) {
    parts.push({ kind: "doctype" });
    end = readOuter(source, readDoctype(source, end, dtd), parts);
  }
  if (end === source.text.length) throw malformed("the document has no root element", source, end);
  if (source.text[end] !== "<" || source.text[end + 1] === "!")
    throw malformed("expected the root element", source, end);
  return { declaration, parts, dtd, end };
}

export function readEpilog(source: Source, start: number): Outer[] {
  const parts: Outer[] = [];
  const end = readOuter(source, start, parts);
  if (end === source.text.length) return parts;
  throw malformed("only comments and processing instructions can follow the root element", source, end);
}

function readOuter(source: Source, at: number, parts: Outer[]): number {
  const { text } = source;
  for (;;) {
    at += matchAt(BLANKS, text, at)![0].length;
    if (text.startsWith("<!--", at)) {
      const end = skipComment(source, at);
      parts.push({ kind: "comment", data: text.slice(at + "<!--".length, end - "-->".length) });
      at = end;
    } else if (text.startsWith("<?", at)) {
      const { target, data, end } = readInstruction(source, at);
      parts.push({ kind: "instruction", target, data });
      at = end;
    } else return at;
  }
}
