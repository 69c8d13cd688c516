// One escaper for each place where a backquote can stand. The compiler picks; docs/reference/pages.md has the table.
import { escapeHTML } from "../escape.ts";
import { toText } from "../text.ts";

export function asText(value: unknown): string {
  return escapeHTML(toText(value));
}

/** The value of `srcdoc` is a document in its turn. */
export function asNestedText(value: unknown): string {
  return escapeHTML(asText(value));
}

export function asUrl(value: unknown): string {
  const text = toText(value);
  return /^(javascript:|vbscript:|data:text\/html)/i.test(schemeView(text)) ? "about:invalid" : escapeHTML(text);
}

/** Follows text that has not settled the URL's scheme yet, so the end of a script scheme is refused too. */
export function asUrlPart(value: unknown): string {
  const text = toText(value);
  const head = /^[a-z]*:(?!\/\/[\w[])/i.exec(schemeView(text))?.[0].toLowerCase();
  const endsScheme = head && ["javascript:", "vbscript:", "data:"].some((scheme) => scheme.endsWith(head));
  return endsScheme ? "about:invalid" : asUrl(text);
}

/** A URL as a browser reads its scheme: without blanks and control characters. */
function schemeView(text: string): string {
  return text.includes(":") ? text.replace(/[\p{Cc} ]/gu, "") : "";
}

export function asAttributeName(value: unknown): string {
  if (value === undefined || value === null || value === false) return "";
  const text = toText(value);
  if (/^\s*((?!on|srcdoc)[a-z_][\w:.-]*\s*)?$/i.test(text)) return text;
  throw refused(text, "between attributes");
}

/** The rest of a tag's or attribute's name, as in <h`level`>, or what follows it, as in <option`chosen`>. */
export function asNamePart(value: unknown): string {
  const text = toText(value);
  if (/^[\w:.-]*$/.test(text)) return text;
  if (/^\s/.test(text)) return asAttributeName(text);
  throw refused(text, "in a name");
}

/** Right after `<`, where a letter would open a tag. */
export function asTagName(value: unknown): string {
  const text = toText(value);
  if (/^[^a-z/!?]/i.test(text)) return escapeHTML(text);
  if (/^\/?(?!(script|style|iframe|object|embed|base|link|meta)$)[a-z][\w:.-]*$/i.test(text)) return text;
  throw refused(text, "as a tag's name");
}

function refused(text: string, place: string): TypeError {
  const shown = JSON.stringify(text.slice(0, 60));
  return new TypeError(`a backquote cannot write ${shown} ${place}; if the page built this markup, use atp.raw(...)`);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Inert in any JavaScript or JSON string, and also to the HTML and URL decoding that may come first. */
export function asScriptString(value: unknown): string {
  return toText(value).replace(/[\p{Cc}"'`\\<>&%${\u2028\u2029]/gu, unicodeEscape);
}

/** In a regular expression. */
export function asScriptPattern(value: unknown): string {
  return toText(value).replace(/[^\w ]/g, unicodeEscape);
}

export function asScriptComment(value: unknown): string {
  return asScriptString(value).replace(/\*|^\//g, unicodeEscape);
}

/** After a dot, or touching a name: document.forms[0].`field`. */
export function asScriptName(value: unknown): string {
  const text = toText(value);
  if (/^[\p{L}\d_$]* *$/u.test(text)) return text;
  throw refused(text, "as a name in client script");
}

export function asScript(value: unknown): string {
  return scriptValue(toText(value), '"');
}

/** Script in an attribute: an event handler or a `javascript:` URL. */
export function asHandler(value: unknown): string {
  return scriptValue(toText(value), "&quot;");
}

function scriptValue(text: string, quote: string): string {
  const isBare = /^[ \t]*(-?((0|[1-9]\d*)(\.\d+)?|\.\d+)|true|false|null)[ \t]*$/.test(text);
  return isBare ? text : quote + asScriptString(text) + quote;
}

function cssEscape(character: string): string {
  return `\\${character.charCodeAt(0).toString(16)} `;
}

export function asStyleString(value: unknown): string {
  return toText(value).replace(/[\p{Cc}"'\\<>&*]/gu, cssEscape);
}

/** Colours, lengths and names pass. Any other character becomes part of an identifier, which means nothing. */
export function asStyle(value: unknown): string {
  return toText(value).replace(/[^\w#.%, \u00a0-\uffff-]/g, cssEscape);
}
