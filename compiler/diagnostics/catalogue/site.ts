// Faults in a site as a whole: its files, its configuration and its globals module.
import type { Span } from "../source-file.ts";
import type { Diagnostic } from "../diagnostic.ts";

/** A file cannot be read. */
export const unreadableFile = (span: Span, reason: string): Diagnostic => ({
  code: "unreadable-file",
  severity: "error",
  span,
  message: `this file cannot be read (${reason})`,
  hint: "Check that it exists and that you may read it.",
});

/** A file names no encoding, and is read as windows-1252. */
export const guessedEncoding = (span: Span): Diagnostic => ({
  code: "guessed-encoding",
  severity: "warning",
  span,
  message: "this file is not UTF-8 and names no other encoding, so it is read as windows-1252",
  hint: 'Save it as UTF-8, or set "encoding" in atp.config.json, such as "windows-1252" or "shift_jis".',
});

/** A file is not valid in its encoding. */
export const undecodableBytes = (span: Span, encoding: string): Diagnostic => ({
  code: "undecodable-bytes",
  severity: "error",
  span,
  message: `the bytes here are not valid ${encoding}`,
  hint: 'Save the file as UTF-8 with a byte-order mark, or name its true encoding under "encoding" in atp.config.json.',
});

export const wideEncoding = (span: Span): Diagnostic => ({
  code: "wide-encoding",
  severity: "error",
  span,
  message: "this file looks like UTF-32, or UTF-16 without a byte-order mark",
  hint: "Save it as UTF-8, or as UTF-16 with a byte-order mark.",
});

/** `atp.config.json` is not JSON. */
export const configSyntax = (span: Span, fault: string): Diagnostic => ({
  code: "config-syntax",
  severity: "error",
  span,
  message: `this is not valid JSON: ${fault}`,
  hint: 'The file is one object, such as { "globals": "lib/globals.ts" }. Use straight double quotes, and / in paths.',
});

/** There is no such setting. */
export const unknownConfigKey = (span: Span, key: string, meant: string | undefined, known: string[]): Diagnostic => ({
  code: "unknown-config-key",
  severity: "error",
  span,
  message: `there is no setting "${key}"`,
  hint: meant ? `Did you mean "${meant}"?` : `The settings here are ${known.join(", ")}.`,
});

/** A setting is given twice. */
export const repeatedConfigKey = (span: Span, key: string, first: Span): Diagnostic => ({
  code: "repeated-config-key",
  severity: "error",
  span,
  message: `"${key}" is set twice`,
  notes: [{ span: first, message: "it is first set here" }],
  hint: "Keep one of the two.",
});

/** A setting cannot take this value. */
export const wrongConfigValue = (span: Span, subject: string, wanted: string, meant?: string): Diagnostic => ({
  code: "wrong-config-value",
  severity: "error",
  span,
  message: `${subject} must be ${wanted}`,
  hint: meant ? `Did you mean "${meant}"?` : "Correct it, or leave the setting out to get its default.",
});

/** The `globals` module does not parse. */
export const globalsSyntax = (span: Span, fault: string): Diagnostic => ({
  code: "globals-syntax",
  severity: "error",
  span,
  message: fault,
  hint: "The globals module and the files that it imports are ES modules, in TypeScript or JavaScript.",
});

/** `export *` from a package hides which globals there are. */
export const unknownExports = (span: Span, from: string): Diagnostic => ({
  code: "unknown-exports",
  severity: "error",
  span,
  message: `"${from}" is not a module of this site, so the names that it exports are not known`,
  hint: `Check the path, or name them: export { a, b } from "${from}".`,
});

/** A module imports what cannot be found or bundled. */
export const cannotBundle = (span: Span, fault: string): Diagnostic => ({
  code: "cannot-bundle",
  severity: "error",
  span,
  message: `this cannot be bundled: ${fault}`,
  hint: "All that the site imports goes into the bundle: check the name, and install any package in the site's folder.",
});

/** The `globals` module threw while loading. */
export const globalsFailed = (span: Span, fault: string): Diagnostic => ({
  code: "globals-failed",
  severity: "error",
  span,
  message: `the globals module threw while loading: ${fault}`,
  hint: "Its top level runs once, before any page. Move work that can fail into a function.",
});
