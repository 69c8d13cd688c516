// Faults in field tables, view files and the services of a site.
import type { Span } from "../../diagnostics/source-file.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";

const suggesting = (meant: string | undefined, otherwise: string): string =>
  meant ? `Did you mean ${meant}?` : otherwise;

/** A field table has a wrong line. */
export const fieldTableSyntax = (span: Span, fault: string, meant?: string): Diagnostic => ({
  code: "field-table-syntax",
  severity: "error",
  span,
  message: fault,
  hint: suggesting(
    meant,
    'A line is "*base 1000", a field such as "AMOUNT 1 double -", or a comment that starts with #.',
  ),
});

/** An FML field has two definitions. The first stands. */
export const repeatedField = (span: Span, name: string, first: Span): Diagnostic => ({
  code: "repeated-field",
  severity: "warning",
  span,
  message: `${name} is defined already, with another number or type, and that definition stands`,
  notes: [{ span: first, message: "first defined here" }],
  hint: 'Rename one of the two. If they are in tables of different applications, list yours under "tuxedo.fieldTables".',
});

/** The site has no such field table. */
export const missingFieldTable = (span: Span, name: string, meant: string | undefined): Diagnostic => ({
  code: "missing-field-table",
  severity: "error",
  span,
  message: `the site has no field table ${name}`,
  hint: suggesting(meant, "Copy the table's source file into the site's folder."),
});

/** Several files fit a field table's name. */
export const ambiguousFieldTable = (span: Span, name: string, files: readonly string[]): Diagnostic => ({
  code: "ambiguous-field-table",
  severity: "error",
  span,
  message: `${name} may be any of ${files.join(", ")}`,
  hint: 'Give its path from the root of the site, or list the right one under "tuxedo.fieldTables".',
});

/** No field table has this field. */
export const unknownFmlField = (span: Span, name: string, where: string, meant: string | undefined): Diagnostic => ({
  code: "unknown-fml-field",
  severity: "error",
  span,
  message: `there is no field ${name} in ${where}`,
  hint: suggesting(meant, "Add it to a field table. Letter case matters."),
});

/** A table opened as `"fml"` has a field that needs FML32. */
export const fieldNeedsFml32 = (span: Span, name: string): Diagnostic => ({
  code: "field-needs-fml32",
  severity: "error",
  span,
  message: `the field ${name} has a number above 8191, or a type, that 16-bit FML lacks`,
  hint: 'Open the table as "fml32".',
});

/** A view file has a wrong line. */
export const viewSyntax = (span: Span, fault: string, meant?: string): Diagnostic => ({
  code: "view-syntax",
  severity: "error",
  span,
  message: fault,
  hint: suggesting(meant, 'Between "VIEW name" and "END", a member is: type cname fbname count flag size null.'),
});

/** A service is incomplete, or the target cannot run it. */
export const wrongTuxedoService = (span: Span, fault: string, hint: string): Diagnostic => ({
  code: "tuxedo-service",
  severity: "error",
  span,
  message: fault,
  hint,
});

/** A view seems to carry a gateway's errors, but is no `errorField`. */
export const unreadViewError = (span: Span, view: string, member: string): Diagnostic => ({
  code: "unread-view-error",
  severity: "warning",
  span,
  message: `if this service's route has errors=json2view, a failure told in ${view}.${member} may pass for a success`,
  hint: `Give the service or its gateway "errorField": "${member}", or "" if the route has another style of errors.`,
});
