// Faults in DDL source, in the dictionaries that pages name, and in the site's server classes.
import type { Span } from "../../diagnostics/source-file.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";

const error = (code: string, span: Span, message: string, hint: string): Diagnostic => ({
  code,
  severity: "error",
  span,
  message,
  hint,
});

/** DDL does not parse. */
export const ddlSyntax = (span: Span, wanted: string, found: string): Diagnostic =>
  error(
    "ddl-syntax",
    span,
    `expected ${wanted}, but found ${found}`,
    "Look for a missing period, END or quote just before this.",
  );

/** DDL asks for something impossible. */
export const ddlInvalid = (span: Span, message: string, hint: string): Diagnostic =>
  error("ddl-invalid", span, message, hint);

/** DDL uses a name before defining it. */
export const ddlUnknownName = (span: Span, kind: string, name: string, meant: string | undefined): Diagnostic =>
  error(
    "ddl-unknown-name",
    span,
    `there is no ${kind} ${name}`,
    meant ? `Did you mean ${meant}?` : "Define it before this line, or bring in its file with ?SOURCE.",
  );

/** The file of a `?SOURCE` cannot be read. */
export const ddlSource = (span: Span, message: string): Diagnostic =>
  error("ddl-source", span, message, 'Put the file beside this one, or give its path as a define under "defines".');

/** A definition has over 100,000 items, 49 levels or a gigabyte. */
export const ddlTooLarge = (span: Span, what: string): Diagnostic =>
  error("ddl-too-large", span, what, "Split the definition, or repeat items with OCCURS instead of by name.");

/** An item's offset is uncertain, as with `USAGE INDEX` or mixed alignments. */
export const ddlGuessedLayout = (span: Span, message: string): Diagnostic => ({
  code: "ddl-guessed-layout",
  severity: "warning",
  span,
  message,
  hint: "Compare the offsets with the C header or COBOL copybook that DDL made on the NonStop.",
});

/** A dictionary is COBOL, not DDL. */
export const ddlCopybook = (span: Span, message: string, hint: string, notes?: Diagnostic["notes"]): Diagnostic => ({
  ...error("ddl-copybook", span, message, hint),
  notes,
});

/** A signed picture stands in what looks like an edited copybook. */
export const ddlCobolSign = (span: Span, picture: string, embedded: string): Diagnostic => ({
  code: "ddl-cobol-sign",
  severity: "warning",
  span,
  message: `this looks like an edited COBOL copybook, and in DDL the S of ${picture} is a byte of its own`,
  hint: `If the copybook had no SIGN clause here, write ${embedded}, or every later offset is wrong.`,
});

/** An annotation is unknown, does not suit its item, or lacks `?COMMENTS`. */
export const lightwaveAnnotation = (span: Span, message: string, hint: string): Diagnostic => ({
  code: "lightwave-annotation",
  severity: "warning",
  span,
  message,
  hint,
});

/** The site has no such dictionary. */
export const missingDictionary = (span: Span, name: string, reason: string, meant: string | undefined): Diagnostic =>
  error(
    "missing-dictionary",
    span,
    `the site has no dictionary ${name}: ${reason}`,
    meant
      ? `Did you mean ${meant}?`
      : 'A dictionary is DDL source. Copy it into the site and name it in atp.config.json: "defines": { "=bank_ddl": "ddl/bank.ddl" }.',
  );

/** The dictionary has no such layout. */
export const missingDefinition = (
  span: Span,
  dictionary: string,
  name: string,
  meant: string | undefined,
): Diagnostic =>
  error(
    "missing-definition",
    span,
    `the dictionary ${dictionary} has no definition ${name}`,
    meant ? `Did you mean ${meant}?` : "Name a DEF or RECORD of that dictionary.",
  );

/** A server class is incomplete, or the target cannot run it. */
export const wrongServerClass = (span: Span, name: string, fault: string, hint: string): Diagnostic =>
  error("wrong-server-class", span, `the server class ${name} ${fault}`, hint);
