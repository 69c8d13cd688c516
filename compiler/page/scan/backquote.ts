import { parseExpression } from "@babel/parser";
import { badFragment, loneBackquote, templateLiteral } from "../../diagnostics/catalogue/page.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { PARSER_OPTIONS, readParserError } from "../parse/babel.ts";
import type { Span } from "../../diagnostics/source-file.ts";

const NAME = String.raw`(?!(?:if|for|while|with|switch|catch|function|var|return|import)\b)[a-z_$][\w$]*`;
/** A name and its dots, calls and subscripts, with `operand` inside the brackets. */
const chain = (operand: string): string =>
  String.raw`${NAME}(?:\.[a-z_$][\w$]*|\[${operand}\]|\((?:${operand}(?:, ?${operand})*)?\))*`;
const operand = (named: string): string => String.raw`(?:${named}|\d+|"[\w .-]*")`;
/** Most fragments, such as `money(rows[i].cents)`, and no need to ask the parser. */
const SIMPLE = new RegExp(String.raw`^\s*${chain(operand(chain(operand(NAME))))}\s*$`, "i");
const FINAL_SEMICOLON = /;\s*(\/\/[^\n"']*|\/\*[^*"']*\*\/\s*)?$/;

/** Reads from an opening backquote. Undefined if that is mere text; without `script` if the fragment is faulty. */
export function readBackquote(opening: Span, report: Report): { script?: Span; end: number } | undefined {
  const { file, end: start } = opening;
  const partner = file.text.indexOf("`", start);
  if (partner < 0) return void report.add(loneBackquote(opening));
  const content = file.text.slice(start, partner);
  const code = content.slice(0, FINAL_SEMICOLON.exec(content)?.index);
  const fault = SIMPLE.test(code) ? undefined : faultOf(code);
  if (!fault) return { script: file.span(start, start + code.length), end: partner + 1 };

  const hole = content.indexOf("${");
  const isOnItsLine = !/[\r\n]|<server\s*>/i.test(content);
  const isTemplate =
    hole >= 0 && (isOnItsLine || /[=(,:+[]\s*$|return\s*$/.test(file.text.slice(Math.max(0, start - 20), start - 1)));
  if (isTemplate) report.add(templateLiteral(file.span(start + hole, start + hole + 2)));
  else if (isOnItsLine) report.add(badFragment(file.span(start + fault.offset), fault.reason));
  else return void report.add(loneBackquote(opening));
  return { end: partner + 1 };
}

function faultOf(code: string): { offset: number; reason: string } | undefined {
  if (code.trim() === "") return { offset: 0, reason: "it is empty" };
  try {
    // Faults that the parser can go on from are left to the page's own parse, which mends the old engine's syntax.
    parseExpression(code, PARSER_OPTIONS);
    return undefined;
  } catch (error) {
    return readParserError(error);
  }
}
