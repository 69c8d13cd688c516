// Faults in how a site is to be served.
import type { Span } from "../source-file.ts";
import type { Diagnostic } from "../diagnostic.ts";

/** A key of `paths` covers none of the site's files. */
export const unusedPath = (span: Span, key: string): Diagnostic => ({
  code: "unused-path",
  severity: "warning",
  span,
  message: `"${key}" covers none of the site's files, so it protects nothing`,
  hint: 'Check its spelling. A key is a URL path from the root of the site, such as "/admin".',
});

/** A password hash has more iterations than Workers allows. */
export const costlyHash = (span: Span, most: number): Diagnostic => ({
  code: "costly-hash",
  severity: "error",
  span,
  message: `Cloudflare Workers refuses a hash of more than ${most} iterations`,
  hint: "Make it again with atpc password, without --iterations.",
});

/** The target cannot send a file of this size. */
export const staticFileTooLarge = (span: Span, size: number, most: number, isLambda: boolean): Diagnostic => ({
  code: "static-file-too-large",
  severity: "warning",
  span,
  message: isLambda
    ? `this file has ${size} bytes, and a Lambda function can send at most ${most} at once`
    : `this file has ${size} bytes, and Cloudflare takes no asset of more than ${most}`,
  hint: `Put it in ${isLambda ? "S3" : "R2"}, point to it with "redirects", and leave it out with "exclude".`,
});

/** Redirects go round in a circle. */
export const redirectLoop = (span: Span, from: string): Diagnostic => ({
  code: "redirect-loop",
  severity: "error",
  span,
  message: `the redirects from "${from}" never end`,
  hint: "Make it lead to a path that is not itself redirected back.",
});

/** An error page is neither a page nor HTML. */
export const unfitErrorPage = (span: Span, name: string): Diagnostic => ({
  code: "unfit-error-page",
  severity: "error",
  span,
  message: `${name} is neither a page nor a static HTML file, so it cannot be an error page`,
  hint: "Name a page such as errors/404.atp, or an .html file with no server script.",
});

/** The `health` path hides a page or a file. */
export const hiddenByHealth = (span: Span, name: string): Diagnostic => ({
  code: "hidden-by-health",
  severity: "warning",
  span,
  message: `the health check answers at this path, so no visitor reaches ${name}`,
  hint: 'Choose a path that the site does not use, such as "/healthz".',
});
