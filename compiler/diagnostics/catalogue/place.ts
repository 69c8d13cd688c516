// Backquotes whose place, or what is written there, may not be what the page's author meant.
import type { Diagnostic } from "../diagnostic.ts";
import type { Span } from "../source-file.ts";

/** A backquote starts an attribute value only on some branches, so gets no quotes. */
export const uncertainPlace = (span: Span): Diagnostic => ({
  code: "uncertain-place",
  severity: "warning",
  span,
  message: "this backquote starts an attribute's value on only some ways through the page, so it gets no quotes",
  hint: "If it is an attribute's value, put quotes round it.",
});

/** A backquote writes a string where client script needs a name or statement. */
export const valueIsQuoted = (span: Span): Diagnostic => ({
  code: "value-is-quoted",
  severity: "warning",
  span,
  message: "this backquote stands for a name or a statement of client script, and will write a quoted string",
  hint: "For a name, write window[`name`]. For script that no visitor can change, write `atp.raw(...)`.",
});
