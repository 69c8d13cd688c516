import type * as t from "@babel/types";
import { readContentType } from "../../../runtime/output/content-type.ts";
import { escapeUnquoted } from "../../../runtime/output/place/variants.ts";
import type { Header } from "../../../runtime/page/response.ts";
import { uncertainPlace } from "../../diagnostics/catalogue/place.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../diagnostics/source-file.ts";
import { type Run, textOf } from "../parse/assemble.ts";
import { isAtpCall } from "../parse/ast.ts";
import type { ParsedFile } from "../parse/index.ts";
import { partsOf } from "./fragment.ts";
import { START, unsure } from "./paths.ts";
import type { Quoting } from "./quotes.ts";
import { listPieces, type Piece, type Survey, surveyPage } from "./survey.ts";
import { Names } from "./trace/names.ts";
import { placeValue } from "./value.ts";
import type { Leaf, Write } from "./write.ts";

export interface Placement {
  writes: Map<t.Node, Write[]>;
  /** From the page's own META tags, which hold whichever way the script goes. */
  headers: Header[];
}

export interface Setting {
  /** Undefined for a file that a page executes, whose META tags count as an include's do. */
  page: SourceFile | undefined;
  escapes: boolean;
  report: Report;
  /** Blocks of includes that are compiled apart, as modules that pages share. They hold functions, and no text. */
  libraries: readonly ParsedFile[];
}

/** All but a call that plainly sets another header. */
const MAY_SET_TYPE = /setHeader(?!\s*\(\s*(["'])(?![Cc][a-zA-Z]{6}-[Tt][a-zA-Z]{3}\1)[\w-]+\1\s*,)|execute/;

/** Works out where in the HTML each backquote stands, by following all that the page writes along its branches. */
export function placeWrites(parsed: ParsedFile, { page, escapes, report, libraries }: Setting): Placement {
  const segments = [...parsed.runs.values()].flat();
  const metas = segments.filter(
    (segment): segment is Extract<Run[number], { kind: "meta" }> => segment.kind === "meta",
  );
  const isType = ({ header }: { header: Header }): boolean => header[0].toLowerCase() === "content-type";
  const own = metas.filter(({ span }) => span.file === page);
  const type = readContentType(own.findLast(isType)?.header[1] ?? "text/html");
  const files = [parsed, ...libraries];
  const isTypeOpen =
    !page ||
    metas.some((meta) => isType(meta) && !own.includes(meta)) ||
    files.some(({ script }) => MAY_SET_TYPE.test(script.text));
  const keepsMetas = (isTypeOpen || type.markup === "html") && !type.header.startsWith("multipart/");
  const names = segments.some(({ kind }) => kind === "backquote") ? new Names(files) : undefined;
  // Where the type is settled and is not HTML, text has no places to tell apart. An executed file may start anywhere.
  const survey: Survey =
    names && (isTypeOpen || type.markup === "html")
      ? surveyPage(parsed, names, page ? [START] : unsure([START]), escapes)
      : { pieces: listPieces(parsed), quotes: new Map(), arrivals: new Map() };
  const quoteAt = (span: Span): Write => ({ kind: "text", text: '"', span, isHtmlOnly: isTypeOpen });

  function writesOf(piece: Piece, next: Piece | undefined): Write[] {
    const { segment } = piece;
    const { span } = segment;
    const quoting = survey.quotes.get(piece) ?? {};
    if (segment.kind === "text") return quoteText(textOf(span), span, quoting, quoteAt(span));
    if (segment.kind === "meta") {
      const header: Write[] = span.file === page ? [] : [{ kind: "header", header: segment.header, span }];
      return keepsMetas ? [...header, { kind: "text", text: textOf(span), span, isHtmlOnly: isTypeOpen }] : header;
    }
    const write = placeFragment(
      piece,
      next?.segment.kind === "text" ? textOf(next.segment.span).slice(0, 40) : "",
      !!quoting.isInside,
    );
    if (piece.isWhole && !quoting.isInside && piece.before.some(({ mode }) => mode !== "beforeValue"))
      report.add(uncertainPlace(span));
    return [
      ...(quoting.open === undefined ? [] : [quoteAt(span)]),
      write,
      ...(quoting.close === undefined ? [] : [quoteAt(span)]),
    ];
  }

  function placeFragment({ fragment, segment: { span }, isWhole }: Piece, after: string, hasQuotes: boolean): Write {
    const { expression, root } = fragment!;
    const leaves = partsOf(root).flatMap((part): Leaf[] => {
      if (part.kind === "choice") return part.fallback ? [{ kind: "fallback", node: part.fallback }] : [];
      if (part.kind === "sequence") return [];
      if (part.kind === "literal") {
        const { node } = part;
        const text = hasQuotes
          ? node.value.replaceAll('"', "&quot;")
          : isWhole
            ? escapeUnquoted(node.value)
            : node.value;
        return text === node.value ? [] : [{ kind: "literal", node, text }];
      }
      const { node, via, next = after } = part;
      if (!escapes || isAtpCall(node, "raw")) return [{ kind: "value", node, via, value: node, place: "raw" }];
      const paths = survey.arrivals.get(node) ?? [];
      const escaped = placeValue(
        { node, span, paths: paths.length > 0 ? paths : [START], next, hasQuotes },
        names!,
        report,
      );
      if (escaped.place === "asFound" && part !== root) escaped.place = "asDeferred";
      return [{ kind: "value", node, via, ...escaped }];
    });
    const [only] = leaves;
    return root.kind === "value" && only.kind === "value"
      ? { ...only, span }
      : { kind: "joined", expression, leaves, span };
  }

  const writes = new Map<t.Node, Write[]>();
  for (const [node, pieces] of survey.pieces)
    writes.set(node, mergeText(pieces.flatMap((piece, i) => writesOf(piece, pieces[i + 1]))));
  return { writes, headers: own.map(({ header }) => header) };
}

function quoteText(text: string, span: Span, { close, open, isInside }: Quoting, quote: Write): Write[] {
  const plain = (part: string): Write => ({ kind: "text", text: part, span, isHtmlOnly: false });
  const inside = (part: string): Write => plain(part.replaceAll('"', "&quot;"));
  if (isInside && close === undefined) return [inside(text)];
  return [
    ...(close === undefined ? [] : [inside(text.slice(0, close)), quote]),
    plain(text.slice(close, open)),
    ...(open === undefined ? [] : [quote, inside(text.slice(open))]),
  ];
}

function mergeText(writes: readonly Write[]): Write[] {
  const merged: Write[] = [];
  for (const write of writes) {
    const last = merged.at(-1);
    if (write.kind === "text" && write.text === "") continue;
    if (write.kind === "text" && last?.kind === "text" && !write.isHtmlOnly === !last.isHtmlOnly) {
      merged[merged.length - 1] = {
        kind: "text",
        text: last.text + write.text,
        span: last.span,
        isHtmlOnly: last.isHtmlOnly,
      };
    } else merged.push(write);
  }
  return merged;
}
