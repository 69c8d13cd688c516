import type * as t from "@babel/types";
import { type Markup, markupOf } from "../../../runtime/output/content-type.ts";
import type { Header } from "../../../runtime/page/response.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { type Run, textOf } from "../parse/assemble.ts";
import { childrenOf, isAtpCall, isFunction, shapeOf } from "../parse/ast.ts";
import type { ParsedFile } from "../parse/index.ts";
import type { SourceFile, Span } from "../../diagnostics/source-file.ts";
import { leadingText, placeFragment, trailingText } from "./fragment.ts";
import { advanceHtml, afterValue, HTML_START, type HtmlState } from "./html.ts";
import { Quotes } from "./quotes.ts";
import type { Write } from "./write.ts";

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

/**
 * Works out where in the HTML each backquote stands, by following the page's text along its branches.
 */
export function placeWrites(parsed: ParsedFile, { page, escapes }: Setting): Placement {
  const metas: Extract<Run[number], { kind: "meta" }>[] = [];
  for (const run of parsed.runs.values()) for (const segment of run) if (segment.kind === "meta") metas.push(segment);
  const isType = ({ header }: { header: Header }): boolean => header[0].toLowerCase() === "content-type";
  const own = metas.filter(({ span }) => span.file === page);
  const ownType = own.findLast(isType)?.header[1];
  const markup: Markup = ownType === undefined ? "html" : markupOf(ownType);
  const isTypeOpen =
    !page || metas.some((meta) => isType(meta) && !own.includes(meta)) || /setHeader|execute/.test(parsed.script.text);
  const quotes = new Quotes();
  const writes = new Map<t.Node, Write[]>();
  // Where the type is settled and is not HTML, text has no places to tell apart.
  const advance: typeof advanceHtml = markup === "html" ? advanceHtml : (state) => state;

  function placeRun(node: t.BlockStatement, run: Run, from: HtmlState): HtmlState {
    const placed: Write[] = [];
    const fragments = node.body as t.ExpressionStatement[];
    let count = 0;
    let state = from;
    for (const segment of run) {
      const { span } = segment;
      if (segment.kind === "backquote") state = placeBackquote(fragments[count++].expression, span, state, placed);
      else if (segment.kind === "meta") {
        if (span.file !== page) placed.push({ kind: "header", header: segment.header, span });
        if (isTypeOpen || markup === "html")
          placed.push({ kind: "text", text: textOf(span), span, isHtmlOnly: isTypeOpen });
      } else {
        const write: Write = { kind: "text", text: textOf(span), span, isHtmlOnly: false };
        placed.push(write);
        state = advance(state, write.text, quotes.listenerFor(write));
      }
    }
    writes.set(node, placed);
    return state;
  }

  function placeBackquote(expression: t.Node, span: Span, from: HtmlState, placed: Write[]): HtmlState {
    const quote = from.mode === "beforeValue" ? /^["']/.exec(leadingText(expression))?.[0] : undefined;
    const quotesItself = quote !== undefined && trailingText(expression).endsWith(quote);
    const isUnquoted = !quotesItself && (from.mode === "beforeValue" || (from.mode === "value" && !from.quote));
    const { leaves, state } = placeFragment(expression, isUnquoted ? { ...from, mode: "value" } : from, escapes);
    const only = leaves.at(0);
    const write: Write =
      only?.kind === "value" && only.node === expression
        ? { kind: "value", value: only.value, place: only.place, span }
        : { kind: "joined", expression, leaves, span };
    placed.push(write);
    if (isUnquoted) from.record!.needsQuotes = true;
    if (isUnquoted && from.mode === "beforeValue") quotes.listenerFor(write)("start", 0, from.record!);
    return markup === "html" ? state : from;
  }

  /** What a page prints moves the browser along too: `atp.print("<script>")`. */
  function placePrint(call: t.CallExpression, from: HtmlState): HtmlState {
    const parts = call.arguments.flatMap(shapeOf);
    const step = (state: HtmlState, part: string | t.Node): HtmlState =>
      typeof part === "string"
        ? advance(state, part)
        : state.mode === "tagOpen" || state.mode === "beforeValue" || state.mode === "value"
          ? afterValue(state)
          : state;
    const state = parts.reduce(step, from);
    // Quotes cannot go into printed text, so a value that it opens or closes gets them from the run on either side.
    return state.record !== from.record && state.mode === "beforeValue"
      ? { ...state, record: { needsQuotes: false, hasQuotes: true } }
      : state;
  }

  function visit(node: t.Node, from: HtmlState): HtmlState {
    const run = node.type === "BlockStatement" && parsed.runs.get(node);
    let state = from;
    if (run) {
      // A function written inside a fragment holds no text, so there is nothing below to visit.
      return placeRun(node, run, from);
    }
    if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
      visit(node.test, from);
      const branches = [node.consequent, node.alternate].map((branch) => (branch ? visit(branch, from) : from));
      return leavesEarly(node.consequent) || branches[0] === from ? branches[1] : branches[0];
    }
    if (node.type === "SwitchStatement") {
      visit(node.discriminant, from);
      return node.cases.map((clause) => visit(clause, from)).find((end) => end !== from) ?? from;
    }
    for (const child of childrenOf(node)) state = visit(child, state);
    if (isFunction(node) || node.type === "CatchClause") return from;
    return isPrint(node) ? placePrint(node, state) : state;
  }

  visit(parsed.program, HTML_START);
  writes.forEach((placed, node) => writes.set(node, mergeText(quotes.apply(placed, isTypeOpen))));
  return { writes, headers: own.map(({ header }) => header) };
}

function isPrint(node: t.Node): node is t.CallExpression {
  if (node.type === "CallExpression" && node.callee.type === "Identifier")
    return /^(print|println|write)$/.test(node.callee.name);
  return isAtpCall(node, "print") || isAtpCall(node, "println");
}

function leavesEarly(node: t.Node): boolean {
  const last = node.type === "BlockStatement" ? node.body.at(-1) : node;
  if (last?.type === "ExpressionStatement") return isAtpCall(last.expression, "quit");
  return last?.type === "ReturnStatement" || last?.type === "ThrowStatement";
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
