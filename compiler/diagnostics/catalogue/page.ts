// Faults in a page's markup: tags, backquotes, includes and META headers.
import type { Span } from "../source-file.ts";
import type { Diagnostic } from "../diagnostic.ts";

const SWITCH = '<meta name="ATP_DISABLE_BACKQUOTE" content="yes">';

export const unclosedBlock = (span: Span): Diagnostic => ({
  code: "unclosed-block",
  severity: "error",
  span,
  message: "this <SERVER> has no </SERVER>",
  hint: "End the block with </SERVER>.",
});

export const strayEndTag = (span: Span, earlierEnd: Span | undefined): Diagnostic => ({
  code: "stray-end-tag",
  severity: "error",
  span,
  message: "this </SERVER> has no <SERVER>",
  notes: earlierEnd && [{ span: earlierEnd, message: "the block before it ends here" }],
  hint: "Add the start tag or remove this one. A block ends at the first </SERVER>, even in a string: there, write <\\/SERVER>.",
});

export const serverTagAttributes = (span: Span): Diagnostic => ({
  code: "server-tag-attributes",
  severity: "error",
  span,
  message: "a SERVER tag takes no attributes",
  hint: "Write <SERVER>. To show this tag as text, write &lt; for its first character.",
});

/** A backquote has no partner, and is sent as text. */
export const loneBackquote = (span: Span): Diagnostic => ({
  code: "lone-backquote",
  severity: "warning",
  span,
  message: "this backquote has no partner, so it is sent as text",
  hint: `Close the fragment, or write &#96;, or switch backquotes off with ${SWITCH}.`,
});

export const templateLiteral = (span: Span): Diagnostic => ({
  code: "template-literal",
  severity: "error",
  span,
  message: "this looks like a template literal for the browser, but backquotes mark server script",
  hint: `Put ${SWITCH} before it, and content="no" after.`,
});

/** A backquote holds something other than one expression. */
export const badFragment = (span: Span, reason: string): Diagnostic => ({
  code: "bad-fragment",
  severity: "error",
  span,
  message: `a backquote fragment must be one expression: ${reason}`,
  hint: `Put statements in a <SERVER> block. If these backquotes are text, write &#96; or put ${SWITCH} before them.`,
});

/** `ATP_DISABLE_BACKQUOTE` is neither `yes` nor `no`. */
export const badSwitch = (span: Span): Diagnostic => ({
  code: "bad-switch",
  severity: "error",
  span,
  message: "ATP_DISABLE_BACKQUOTE is yes or no",
  hint: `Write ${SWITCH}, or content="no".`,
});

export const scriptInMeta = (span: Span): Diagnostic => ({
  code: "script-in-meta",
  severity: "error",
  span,
  message: "a META tag that sets a header cannot hold script",
  hint: "Compute the header in a block, with atp.response.setHeader(name, value).",
});

/** A META header is not allowed in HTTP. */
export const badHeader = (span: Span, reason: string): Diagnostic => ({
  code: "bad-header",
  severity: "error",
  span,
  message: reason,
  hint: 'Write the tag like <meta http-equiv="Cache-Control" content="no-store">.',
});

/** An include does not name one fixed file. */
export const badInclude = (span: Span): Diagnostic => ({
  code: "bad-include",
  severity: "error",
  span,
  message: "an include names one fixed file",
  hint: 'Write <!--#include file="name.inc"-->. For a computed name, call atp.execute(name).',
});

/** The site has no such file to include. */
export const missingInclude = (span: Span, written: string): Diagnostic => ({
  code: "missing-include",
  severity: "error",
  span,
  message: `the site has no file ${written}`,
  hint: "file= is looked for beside this file, then beside the page; virtual= from the site's root.",
});

/** An include leads out of the site. */
export const includeOutsideSite = (span: Span, written: string): Diagnostic => ({
  code: "include-outside-site",
  severity: "error",
  span,
  message: `${written} is outside the site`,
  hint: "Move the file into the site, or put an atp.config.json in a folder that holds both.",
});

/** A name matches its file only in another letter case. */
export const includeCase = (span: Span, found: string): Diagnostic => ({
  code: "include-case",
  severity: "warning",
  span,
  message: `this name differs in letter case from the file ${found}`,
  hint: "Spell it as the file is spelt.",
});

/** A file ends up including itself. */
export const includeCycle = (span: Span, chain: readonly { span: Span; target: string }[]): Diagnostic => ({
  code: "include-cycle",
  severity: "error",
  span,
  message: `${chain.at(-1)?.target} ends up including itself`,
  notes: chain.map((step) => ({ span: step.span, message: `${step.span.file.name} includes ${step.target}` })),
  hint: "Move what these files share into one that includes none of them.",
});

/** Includes nest beyond `limits.includeDepth`. */
export const includeTooDeep = (span: Span, limit: number): Diagnostic => ({
  code: "include-too-deep",
  severity: "error",
  span,
  message: `includes are nested more than ${limit} deep`,
  hint: "Flatten them, or raise limits.includeDepth.",
});

/** A page with its includes passes `limits.pageBytes`. */
export const pageTooLarge = (span: Span, limit: number): Diagnostic => ({
  code: "page-too-large",
  severity: "error",
  span,
  message: `the page with its includes is larger than ${limit} bytes`,
  hint: "Split the page, or raise limits.pageBytes.",
});

export const includeInFunction = (span: Span): Diagnostic => ({
  code: "include-in-function",
  severity: "warning",
  span,
  message: "an include inside a function works here, but ATP 2 refused it",
  hint: "If the page must also run on ATP 2, call atp.execute(file).",
});

/** An ejected page does not parse. */
export const ejectedSyntax = (span: Span, message: string): Diagnostic => ({
  code: "ejected-syntax",
  severity: "error",
  span,
  message,
  hint: "An ejected page is a TypeScript module. Correct it as you would any other.",
});

/** An ejected page is served in place of this one. */
export const replacedPage = (span: Span, ejected: string): Diagnostic => ({
  code: "replaced-page",
  severity: "warning",
  span,
  message: `${ejected} is served in place of this page`,
  hint: `Remove this file once atpc verify finds that the two agree. To go back to it, remove ${ejected}.`,
});
