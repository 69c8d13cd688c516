import type { Span } from "../../diagnostics/source-file.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";

/** A file to load is not XML, and stays out of the build. */
export const refusedXmlFile = (span: Span, name: string): Diagnostic => ({
  code: "refused-xml-file",
  severity: "warning",
  span,
  message: `${name} is not taken for an XML document, so it stays out of the build and this load will fail`,
  hint: "If it is one, give it a name that ends in .xml.",
});
