// Strings of code, given to eval or Function.
import type { Diagnostic } from "../diagnostic.ts";
import type { Span } from "../source-file.ts";

/** An `eval` or `Function` throws for some texts. */
export const computedCode = (span: Span, name: string): Diagnostic => ({
  code: "computed-code",
  severity: "warning",
  span,
  message: `this ${name} throws an EvalError unless each computed part is data, a dotted name, or part of a name or string`,
  hint: "Use object[name] for a property, Number(text) for a number, or JSON.parse(text) for data.",
});

/** An `eval` or `Function` always throws. */
export const codeOfUnknownShape = (span: Span, name: string, reason: string): Diagnostic => ({
  code: "code-of-unknown-shape",
  severity: "warning",
  span,
  message: `this ${name} will throw: ${reason}`,
  hint: "Each computed part must be data, a dotted name, or part of a name or string. Write the rest out as script.",
});
