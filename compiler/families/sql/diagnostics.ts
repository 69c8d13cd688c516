// Faults in SQL/MP statements and in the database's settings.
import type { SqlError } from "../../../runtime/families/sql/errors.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { count } from "../../diagnostics/wording.ts";

/** A statement cannot be read. */
export const sqlSyntax = (span: Span, { message, sqlcode }: SqlError): Diagnostic => ({
  code: "sql-syntax",
  severity: "warning",
  span,
  message: `this is not SQL/MP that atpc can read: ${message}`,
  hint: `Correct the statement. As it stands, its sqlcode will be ${sqlcode}.`,
});

/** There is no such table or column. */
export const sqlUnknownName = (span: Span, { message, sqlcode }: SqlError, meant: string | undefined): Diagnostic => ({
  code: "sql-unknown-name",
  severity: "warning",
  span,
  message,
  hint: meant
    ? `Did you mean ${meant}?`
    : `Its sqlcode will be ${sqlcode}. If the database has it after all, set "schema" to what atpc db schema writes.`,
});

/** A statement cannot run, as when it compares a number with text. */
export const sqlRefused = (span: Span, { message, sqlcode }: SqlError): Diagnostic => ({
  code: "sql-refused",
  severity: "warning",
  span,
  message: `this statement cannot run: ${message}`,
  hint: `Correct the statement. As it stands, its sqlcode will be ${sqlcode}.`,
});

/** `execute` gets too many values or too few. */
export const sqlValueCount = (span: Span, wanted: number, given: number): Diagnostic => ({
  code: "sql-value-count",
  severity: "warning",
  span,
  message: `the statement takes ${count(wanted, "value")}, and is given ${given}`,
  hint: "Give one value for each variable, then perhaps a transaction. As it stands, execute throws.",
});

/** `column_value` has no such name or number. */
export const sqlRowName = (span: Span, key: string, names: string[], meant: string | undefined): Diagnostic => ({
  code: "sql-row-key",
  severity: "warning",
  span,
  message: `no one column of the statement is named ${JSON.stringify(key)}, so this is undefined`,
  hint: meant
    ? `Did you mean "${meant}"?`
    : names.some(Boolean)
      ? `Its columns are ${names.map((name, index) => name || index).join(", ")}.`
      : "None of its columns has a name. Read them by number.",
});

export const sqlRowIndex = (span: Span, key: string, columns: number): Diagnostic => ({
  code: "sql-row-key",
  severity: "warning",
  span,
  message: `the statement has ${count(columns, "column")}, so column_value[${key}] is undefined`,
  hint: "Columns are counted from 0.",
});

/** A definition has a fault, so the tables are unknown. */
export const sqlSchema = (span: Span, { message, sqlcode }: SqlError): Diagnostic => ({
  code: "sql-schema",
  severity: "warning",
  span,
  message: `the site's tables cannot be worked out: ${message} (SQLCODE ${sqlcode})`,
  hint: "Correct the statement. Until then, no page's SQL is checked against its tables or translated ahead of time.",
});

/** A statement failed, and the page never looked. */
export const sqlcodeUnread = (span: Span, message: string): Diagnostic => ({
  code: "sqlcode-unread",
  severity: "warning",
  span,
  message,
  hint: "Correct the statement, or have the page look at sqlcode or sqlca. A visitor sees no sign of this error.",
});

/** A statement of a script failed. */
export const sqlFailed = (span: Span, { message, sqlcode }: SqlError, hint: string): Diagnostic => ({
  code: "sql-failed",
  severity: "error",
  span,
  message: `${message} (SQLCODE ${sqlcode})`,
  hint,
});

/** `database` is no URL that atpc knows. */
export const badDatabase = (span: Span): Diagnostic => ({
  code: "bad-database",
  severity: "error",
  span,
  message: "this is no database that atpc knows",
  hint: 'Write "sqlite:" and a path, or a postgres:// URL.',
});

/** `database` is a PostgreSQL URL that cannot be read. */
export const malformedDatabaseUrl = (span: Span, fault: string): Diagnostic => ({
  code: "malformed-database-url",
  severity: "warning",
  span,
  message: `this URL is malformed: ${fault}`,
  hint: "Correct it. As it stands, pages that use SQL fail unless ATP_DATABASE_URL is set.",
});

/** `database` holds a password, which belongs in `ATP_DATABASE_URL`. */
export const databasePassword = (span: Span): Diagnostic => ({
  code: "database-password",
  severity: "error",
  span,
  message: "this URL holds a password, and a secret must not go into a build",
  hint: "Give the URL in the environment variable ATP_DATABASE_URL.",
});

/** The target has no lasting disk for SQLite. */
export const sqliteWithoutDisk = (span: Span, host: string): Diagnostic => ({
  code: "sqlite-without-disk",
  severity: "warning",
  span,
  message: `${host} has no lasting disk for SQLite`,
  hint: "Set ATP_DATABASE_URL there to a postgres:// URL; pages that use SQL fail without it.",
});
