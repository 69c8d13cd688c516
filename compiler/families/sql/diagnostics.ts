// Faults in SQL/MP statements and in the database's settings.
import type { SqlError } from "../../../runtime/families/sql/errors.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";

export const sqlSyntax = (span: Span, { message, sqlcode }: SqlError): Diagnostic => ({
  code: "sql-syntax",
  severity: "warning",
  span,
  message: `this is not SQL/MP that atpc can read: ${message}`,
  hint: `Correct the statement. As it stands, its sqlcode will be ${sqlcode}.`,
});

export const sqlFailed = (span: Span, { message, sqlcode }: SqlError, hint: string): Diagnostic => ({
  code: "sql-failed",
  severity: "error",
  span,
  message: `${message} (SQLCODE ${sqlcode})`,
  hint,
});

export const badDatabase = (span: Span): Diagnostic => ({
  code: "bad-database",
  severity: "error",
  span,
  message: "this is no database that atpc knows",
  hint: 'Write "sqlite:" and a path, or a postgres:// URL.',
});

export const malformedDatabaseUrl = (span: Span, fault: string): Diagnostic => ({
  code: "malformed-database-url",
  severity: "warning",
  span,
  message: `this URL is malformed: ${fault}`,
  hint: "Correct it. As it stands, pages that use SQL fail unless ATP_DATABASE_URL is set.",
});

export const databasePassword = (span: Span): Diagnostic => ({
  code: "database-password",
  severity: "error",
  span,
  message: "this URL holds a password, and a secret must not go into a build",
  hint: "Give the URL in the environment variable ATP_DATABASE_URL.",
});

export const sqliteWithoutDisk = (span: Span, host: string): Diagnostic => ({
  code: "sqlite-without-disk",
  severity: "warning",
  span,
  message: `${host} has no lasting disk for SQLite`,
  hint: "Set ATP_DATABASE_URL there to a postgres:// URL; pages that use SQL fail without it.",
});
