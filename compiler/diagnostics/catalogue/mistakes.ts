// Syntax errors whose cause is known, so that more can be said than the parser does.
import type { Diagnostic } from "../diagnostic.ts";
import type { Span } from "../source-file.ts";
import { syntaxError } from "./script.ts";

export const GLOBALS = 'the module that "globals" names in atp.config.json';

/** `taken` is a closing bracket that is paired with this one, but stands as if meant for another. */
export const unclosedBracket = (span: Span, pair: string, taken?: Span, stop?: Span): Diagnostic => ({
  ...syntaxError(span, `this ${pair[0]} is never closed`),
  notes: [
    ...(taken ? [{ span: taken, message: `this ${pair[1]} seems to belong to an earlier ${pair[0]}` }] : []),
    ...(stop ? [{ span: stop, message: "it is still open here" }] : []),
  ],
  hint:
    pair === "{}"
      ? "Add the }. After text, that is a block of its own: <SERVER>}</SERVER>."
      : `Add the ${pair[1]}, in the same block.`,
});

export const strayBracket = (span: Span, pair: string): Diagnostic => ({
  ...syntaxError(span, `this ${pair[1]} closes nothing`),
  hint: `Remove it, or add the ${pair[0]} that it was meant for.`,
});

export const moduleSyntax = (span: Span, keyword: string): Diagnostic => ({
  ...syntaxError(span, `a page cannot ${keyword}`),
  hint:
    keyword === "import"
      ? `Import it in ${GLOBALS}, and export it from there. Every page sees those exports.`
      : `Leave out export. Pages share script through an include, or through ${GLOBALS}.`,
});

export const awaitInPage = (span: Span): Diagnostic => ({
  ...syntaxError(span, "a page does not await"),
  hint: `Leave out await: a page waits by itself for ATP's objects, and for the async functions of ${GLOBALS}.`,
});

export const typeInPage = (span: Span): Diagnostic => ({
  ...syntaxError(span, "this is TypeScript, and a page's script is JavaScript"),
  hint: `Leave out the type, or move the code to ${GLOBALS}.`,
});

export const markupInBlock = (span: Span): Diagnostic => ({
  ...syntaxError(span, "this is markup, but it stands inside a SERVER block"),
  hint: "End the block before it with </SERVER>, or write it with atp.print.",
});

export const returnInPage = (span: Span): Diagnostic => ({
  ...syntaxError(span, "'return' outside of function"),
  hint: "To end the page here, call atp.quit().",
});

export const curlyQuote = (span: Span): Diagnostic => ({
  ...syntaxError(span, "this is a curly quote, as a word processor types them"),
  hint: `A string stands between straight quotes: " or '.`,
});
