// What `atpc init --from` has to say of an iTP WebServer configuration.
import type { Span } from "../source-file.ts";
import type { Diagnostic } from "../diagnostic.ts";

/** The old configuration has an unclosed bracket or quote. */
export const oldConfigSyntax = (span: Span, opener: string): Diagnostic => ({
  code: "old-config-syntax",
  severity: "error",
  span,
  message: `this ${opener} is never closed`,
  hint: "Mend the file first: what follows could hold a password that must not be lost.",
});

/** A line of the old configuration needs your attention. */
export const notCarriedOver = (span: Span, what: string, hint: string): Diagnostic => ({
  code: "not-carried-over",
  severity: "warning",
  span,
  message: `${what} was not carried over`,
  hint,
});

/** An old region lets nobody in until you add users. */
export const regionLocked = (span: Span, reason: string, paths: readonly string[], variable: string): Diagnostic => ({
  code: "region-locked",
  severity: "warning",
  span,
  message: `${reason}, so nobody gets into ${paths.join(" or ")} yet`,
  hint: `Make a hash for each user with atpc password, and set ${variable} to name:hash pairs, separated by commas.`,
});

export const regionDenied = (span: Span, paths: readonly string[], variable: string): Diagnostic => ({
  code: "region-locked",
  severity: "warning",
  span,
  message: `Deny kept everyone out, so nobody gets into ${paths.join(" or ")}`,
  hint: `Leave ${variable} unset, and it stays so.`,
});
