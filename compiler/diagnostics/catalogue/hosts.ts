// Faults in how a site is to be served.
import type { Span } from "../source-file.ts";
import type { Diagnostic } from "../diagnostic.ts";

export const unusedPath = (span: Span, key: string): Diagnostic => ({
  code: "unused-path",
  severity: "warning",
  span,
  message: `"${key}" covers none of the site's files, so it protects nothing`,
  hint: 'Check its spelling. A key is a URL path from the root of the site, such as "/admin".',
});

export const costlyHash = (span: Span, most: number): Diagnostic => ({
  code: "costly-hash",
  severity: "error",
  span,
  message: `Cloudflare Workers refuses a hash of more than ${most} iterations`,
  hint: "Make it again with atpc password, without --iterations.",
});
