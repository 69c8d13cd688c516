// Faults in the scripts that change a database.
import type { Diagnostic } from "../diagnostic.ts";
import type { Span } from "../source-file.ts";

/** `migrations` names no folder. */
export const missingMigrations = (span: Span, folder: string): Diagnostic => ({
  code: "missing-migrations",
  severity: "error",
  span,
  message: `the site has no folder ${folder}`,
  hint: "Name the folder of numbered scripts by its path from the site's root.",
});

export const unnumberedMigration = (span: Span): Diagnostic => ({
  code: "unnumbered-migration",
  severity: "warning",
  span,
  message: "this script has no number, and will never be applied",
  hint: "Begin its name with a number, as in 002-add-email.sql, or move it out of the folder.",
});

/** Two migrations have one number. */
export const repeatedMigration = (span: Span, other: string): Diagnostic => ({
  code: "repeated-migration",
  severity: "error",
  span,
  message: `this script has the same number as ${other}`,
  hint: "Give the next free number to the one that no database has had yet.",
});
