import { parse } from "@babel/parser";
import * as mistakes from "../../diagnostics/catalogue/mistakes.ts";
import { syntaxError, textCannotStand } from "../../diagnostics/catalogue/script.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { RUN_MARK } from "./assemble.ts";
import { PARSER_OPTIONS, type ParserFault, readParserError } from "./babel.ts";
import { explainBrackets } from "./brackets.ts";
import type { Script } from "./script.ts";

/** The parser tells where it could not go on. This looks for what the author did wrong. */
export function explainFault(script: Script, fault: ParserFault): Diagnostic {
  const { text } = script;
  const { offset, reason } = fault;
  const known = explainHabit(script, fault) ?? explainBrackets(script, fault);
  if (known) return known;
  const span = script.spanOf(offset, offset + 1);
  if (text.startsWith(RUN_MARK, offset + 1) || text.endsWith(RUN_MARK, offset)) return textCannotStand(span);
  return syntaxError(span, offset >= text.length ? "the page ends with a statement or bracket still open" : reason);
}

/** What would be right elsewhere: in a module, in TypeScript, in a function or outside the block. */
export function explainHabit(script: Script, { offset, code }: ParserFault): Diagnostic | undefined {
  const { text } = script;
  const after = text.slice(offset, offset + 100);
  const spanOf = (length: number, start = offset): Diagnostic["span"] => script.spanOf(start, start + length);
  const keyword = /^(import|export)\b/.exec(after)?.[0];
  if (keyword && /Import|Export/.test(code)) return mistakes.moduleSyntax(spanOf(keyword.length), keyword);
  const awaited = /(?<![\w$.])await\s*$/.exec(text.slice(Math.max(0, offset - 20), offset))?.[0];
  if (awaited || /^await\b/.test(after)) return mistakes.awaitInPage(spanOf(5, offset - (awaited?.length ?? 0)));
  if (code === "IllegalReturn") return mistakes.returnInPage(spanOf(6));
  if (/^[‘’“”]/.test(after)) return mistakes.curlyQuote(spanOf(1));
  // TypeScript would take <b>text for a cast.
  const tag = /^<(\/?[a-z]\w*(?=[\s/>])|!doctype)/i.exec(after)?.[0];
  if (tag && /(^|[;{})]|\n)[ \t]*$/.test(text.slice(Math.max(0, offset - 200), offset)))
    return mistakes.markupInBlock(spanOf(tag.length));
  return isTypeScriptAt(text, offset) ? mistakes.typeInPage(spanOf(1)) : undefined;
}

/** Whether TypeScript's grammar gets through the line on which JavaScript's stopped. */
function isTypeScriptAt(text: string, offset: number): boolean {
  const rest = /.*/y;
  rest.lastIndex = offset;
  const line = rest.exec(text)?.[0] ?? "";
  // A function that lacks its opening brace would pass for an overload.
  if (!/^\s*[:?<!\w]/.test(line) || /\)\s*\n\s*$/.test(text.slice(Math.max(0, offset - 200), offset))) return false;
  try {
    const { errors } = parse(text, { ...PARSER_OPTIONS, plugins: ["typescript"] });
    return (errors ?? []).map(readParserError).every(({ offset: at }) => at < offset || at > offset + line.length);
  } catch (error) {
    return readParserError(error).offset > offset + line.length;
  }
}
