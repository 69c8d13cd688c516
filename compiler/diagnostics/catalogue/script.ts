// Faults in a page's script.
import type { Span } from "../source-file.ts";
import type { Diagnostic } from "../diagnostic.ts";

/** The page's blocks, read as one script, do not parse. */
export const syntaxError = (span: Span, reason: string): Diagnostic => ({
  code: "syntax",
  severity: "error",
  span,
  message: `syntax error: ${reason}`,
  hint: "Look here and just before for a missing bracket, quote or operator. All blocks of a page are one script.",
});

export const textCannotStand = (span: Span): Diagnostic => ({
  code: "text-cannot-stand",
  severity: "error",
  span,
  message: "text between two blocks is a statement, and no statement can stand here",
  hint: "Finish the expression or close the comment before </SERVER>, or move the text.",
});

export const tooDeeplyNested = (span: Span): Diagnostic => ({
  code: "too-deeply-nested",
  severity: "error",
  span,
  message: "this page's script is nested too deeply to compile",
  hint: "Split its longest expression, such as a chain of thousands of +, into several statements.",
});

/** Nothing defines a name, so reading it throws. */
export const undefinedName = (span: Span, name: string, advice?: string): Diagnostic => ({
  code: "undefined-name",
  severity: "warning",
  span,
  message: `nothing in this page or its includes defines ${name}, so reading it throws`,
  hint: advice ?? "Check the spelling, and that the include which defines it is there.",
});

/** A call blocks where JavaScript cannot wait. */
export const cannotWait = (span: Span, place: string, call: Span): Diagnostic => ({
  code: "cannot-wait",
  severity: "error",
  span,
  message: `${place} cannot wait, but this one can reach a call that blocks`,
  notes: [{ span: call, message: "this call blocks" }],
  hint: "Move the blocking work to an ordinary function or method, and call that yourself.",
});

export const promisesBesideBlocking = (span: Span, call: Span): Diagnostic => ({
  code: "promises-beside-blocking",
  severity: "error",
  span,
  message: "a page that makes blocking calls cannot also use promises of its own",
  notes: [{ span: call, message: "this call blocks" }],
  hint: "Move the asynchronous code to the site's globals module, whose functions simply block.",
});

/** A function's `caller` or `arguments` needs the call stack. */
export const callStackProperty = (span: Span, name: string): Diagnostic => ({
  code: "call-stack-property",
  severity: "error",
  span,
  message: `this use of a function's ${name} needs the call stack, which a compiled page cannot see`,
  hint: "Pass what the function needs as an argument.",
});

/** A corner of later JavaScript behaves differently when compiled. */
export const differsWhenCompiled = (span: Span, difference: string, hint: string): Diagnostic => ({
  code: "differs-when-compiled",
  severity: "warning",
  span,
  message: `in a compiled page, ${difference}`,
  hint,
});

/** The site has no such file to execute. */
export const missingTarget = (span: Span, written: string, meant?: string): Diagnostic => ({
  code: "missing-execute-target",
  severity: "error",
  span,
  message: `the site has no file ${written} to execute`,
  hint: meant
    ? `Did you mean ${meant}?`
    : "The name is taken from the page's folder, or from the site's root if it starts with a slash.",
});

/** A backquote escapes markup that the page built. */
export const markupThroughValue = (span: Span, literal: Span): Diagnostic => ({
  code: "markup-is-escaped",
  severity: "warning",
  span,
  message: "this backquote gets markup or script that the page built, and will write it as text",
  notes: [{ span: literal, message: "the markup comes from here" }],
  hint: "If it is meant as markup, write `atp.raw(...)`, and pass the values in it through atp.escapeHTML.",
});
