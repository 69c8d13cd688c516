// What `atpc check` looks for beyond a build, and what `atpc dev` shows of a page that throws.
import type { Span } from "../source-file.ts";
import type { Diagnostic, Edit } from "../diagnostic.ts";

/** `tsc` finds a fault, such as a misspelt member. */
export const typeError = (span: Span, message: string, meant: string | undefined): Diagnostic => ({
  code: "type",
  severity: "error",
  span,
  message,
  hint: meant
    ? `Did you mean ${meant}?`
    : "Check the spelling and the arguments. If the line is as you mean it, put // atpc-ignore type on it.",
});

/** A line does not fit the types that the page seems to use. */
export const likelyTypeError = (span: Span, message: string, meant: string | undefined): Diagnostic => ({
  code: "likely-type",
  severity: "warning",
  span,
  message,
  hint: meant
    ? `Did you mean ${meant}?`
    : "Check the types on this line. If it is as you mean it, put // atpc-ignore likely-type on it.",
});

/** A script is too long for `tsc` to follow to its end. */
export const typesNotFollowed = (span: Span): Diagnostic => ({
  code: "types-not-followed",
  severity: "warning",
  span,
  message: "this script is too long for tsc to follow to its end, so a misspelt member there may go unnoticed",
  hint: "The page runs as it is. To have all of it checked, move parts of it into functions.",
});

/** A string names a define that the site lacks. */
export const unknownDefine = (span: Span, name: string, meant: string | undefined): Diagnostic => ({
  code: "unknown-define",
  severity: "warning",
  span,
  message: `the site has no define ${name}`,
  hint: meant ? `Did you mean ${meant}?` : `Add "${name}" under "defines" in atp.config.json.`,
});

/** The script runs, but not as it did in JavaScript 1.5. */
export const engineDifference = (span: Span, message: string, hint: string, edits?: Edit[]): Diagnostic => ({
  code: "old-engine",
  severity: "warning",
  span,
  message,
  hint,
  edits,
});

/** Outside text is written without escaping. */
export const unescapedOutput = (span: Span, sink: string, from: string, source: Span): Diagnostic => ({
  code: "unescaped-output",
  severity: "warning",
  span,
  message: `text from ${from} reaches ${sink} unescaped, so it can add markup or script to the page`,
  notes: [{ span: source, message: "the text comes from here" }],
  hint: 'Pass it through atp.escapeHTML, or write it with a plain backquote under "escape": "auto".',
});

/** Outside text becomes part of an SQL statement. */
export const sqlInjection = (span: Span, from: string, source: Span): Diagnostic => ({
  code: "sql-injection",
  severity: "warning",
  span,
  message: `text from ${from} becomes part of an SQL statement, so it can change what the statement does`,
  notes: [{ span: source, message: "the text comes from here" }],
  hint: "Put ? in the statement and pass the value to execute. For a name, choose among constants.",
});

/** A page threw under `atpc dev`. */
export const pageFailed = (span: Span, message: string): Diagnostic => ({
  code: "page-failed",
  severity: "error",
  span,
  message,
  hint: "The page threw this while it ran. A built site answers with status 500 and no detail.",
});
