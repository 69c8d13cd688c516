import type { ParserOptions } from "@babel/parser";

export const PARSER_OPTIONS: ParserOptions = {
  sourceType: "script",
  errorRecovery: true,
  attachComment: false,
  createParenthesizedExpressions: false,
};

export interface ParserFault {
  offset: number;
  code: string;
  reason: string;
}

/** Rethrows what is no syntax error. */
export function readParserError(error: unknown): ParserFault {
  const { pos, reasonCode, message } = error as { pos?: number; reasonCode?: string; message: string };
  if (pos === undefined || reasonCode === undefined) throw error;
  const isPlugin =
    reasonCode.endsWith("Plugin") || reasonCode.endsWith("Plugins") || reasonCode.startsWith("ParseExpression");
  const text = isPlugin ? "Unexpected token" : message.replace(/\.? \(\d+:\d+\)$/, "");
  return { offset: pos, code: reasonCode, reason: text[0].toLowerCase() + text.slice(1) };
}
