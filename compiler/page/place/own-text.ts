import { advanceHtml, HTML_START, type HtmlState } from "../../../runtime/output/place/html.ts";
import type { Place } from "../../../runtime/output/place/place.ts";
import type { Literal, Origins } from "./trace/origins.ts";

const TAG = /<\/?[a-z][^<>]*>|<\/?[a-z]+\d?(\s|$)|^<\/$|<!--/i;
const ENTITY = /&(?:[a-z]+\d*|#\d+|#x[\da-f]+);|&nbsp/i;
/** The end of one attribute's value and the start of the next. */
const NEXT_ATTRIBUTE = /["']\s+[\w-]+=|["']\s+(checked|selected|disabled)\s*$/i;
const CODE = /[(;=[{"']|^\s*[,+]\s*$|^[\w$]+(\.[a-z_$][\w$]*)+$|^[\d\s.-]*(,[\d\s.-]*)+$/i;
const IN_TAG = advanceHtml(HTML_START, "<a ");

/** The first of a value's literals that meant something to the browser at its place, and is escaped there. */
export function findEscapedLiteral({ literals }: Origins, place: Place, state: HtmlState): Literal | undefined {
  return literals.find(({ text }) => isEscapedAt(text, place, state));
}

function isEscapedAt(text: string, place: Place, state: HtmlState): boolean {
  const isInValue = state.mode === "value" || state.mode === "beforeValue";
  switch (place) {
    case "asUrl":
    case "asUrlPart":
    case "asNestedText":
    case "asText":
      if (ENTITY.test(text) || (place !== "asText" && /^\s*(java|vb)script:/i.test(text))) return true;
      if (isInValue) return NEXT_ATTRIBUTE.test(text) || (state.mode === "beforeValue" && /^["']/.test(text));
      return state.mode === "comment"
        ? text.includes("-->")
        : state.tag !== "textarea" || state.mode !== "raw"
          ? TAG.test(text)
          : false;
    case "asAttributeName":
    case "asNamePart":
    case "asTagName":
      return !/^[\s\w:./-]*$/.test(text) && (place === "asTagName" || !isWholeAttributes(text));
    case "asScriptString":
      return /\\|["']\s*[,+]\s*["']/.test(text) || (isInValue && /&(?!amp;)#?\w+;/.test(text));
    case "asScriptPattern":
      return /[^\w ]/.test(text);
    case "asScriptName":
      return /[^\w$ ]/.test(text);
    case "asScript":
    case "asHandler":
      return CODE.test(text);
    case "asStyle":
      return /[:;{}("'/]/.test(text);
    case "asStyleString":
    case "asScriptComment":
      return place === "asStyleString" && text.includes("\\");
  }
}

/** Whether a text, written between attributes, leaves the browser between attributes. */
export function isWholeAttributes(text: string): boolean {
  const { mode, quote } = advanceHtml(IN_TAG, text);
  return (
    !/[<>]/.test(text.replace(/"[^"]*"|'[^']*'/g, "")) &&
    /^\s*[a-z]/i.test(text) &&
    (mode === "value" ? !quote : mode !== "beforeValue")
  );
}

/** The attributes among a value's literals, longest first. Undefined if one name is all that it ever is. */
export function ownAttributes({ literals }: Origins): string[] | undefined {
  const texts = [...new Set(literals.map(({ text }) => text))].filter(isWholeAttributes);
  const isNeeded = texts.length > 1 || texts.some((text) => !/^\s*[\w-]+\s*$/.test(text));
  return isNeeded ? texts.sort((a, b) => b.length - a.length || (a < b ? -1 : 1)) : undefined;
}
