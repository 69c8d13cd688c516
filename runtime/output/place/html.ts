import { advanceClient, CLIENT_START, type ClientState } from "./client-script.ts";

/** Where a browser's tokenizer stands after some of a page's text. */
export interface HtmlState {
  mode:
    | "text"
    | "tagOpen"
    | "tagName"
    | "tag"
    | "name"
    | "afterName"
    | "beforeValue"
    | "value"
    | "comment"
    | "declaration"
    | "raw";
  /** In lower case; of an end tag, with its slash. */
  tag: string;
  /** The `type` of the tag. */
  type: string;
  /** In lower case; `*` stands for what a backquote wrote. */
  attribute: string;
  /** Empty in an unquoted value. */
  quote: string;
  /** What the attribute's value is. A URL is `url` only until its scheme is settled. */
  holds: "text" | "url" | "script" | "scriptUrl" | "document" | "type";
  /** A `url` or a `type` so far, with `\0` for what a backquote wrote. In raw text, the start of an end tag. */
  head: string;
  /** Characters in the value so far. */
  length: number;
  /** In a script or style element, or in a value that holds script. */
  client: ClientState;
}

export const HTML_START: HtmlState = {
  mode: "text",
  tag: "",
  type: "",
  attribute: "",
  quote: "",
  holds: "text",
  head: "",
  length: 0,
  client: CLIENT_START,
};

const RAW_TEXT = /^(script|style|textarea|title|xmp)$/;
const URL_ATTRIBUTE =
  /^(href|src|action|formaction|background|cite|data|codebase|classid|longdesc|usemap|poster|lowsrc|dynsrc|ping|manifest|xlink:href|)$/;
/** Text and whole tags that leave nothing to remember: most of any page. */
const PLAIN = /(?:[^<]+|<\/?(?!script|style|textarea|title|xmp)[a-z][a-z\d]*(?:\s+[a-z-]+="[^"]*")*\s*>){1,500}/iy;
const BLANK = /[\t\n\f\r ]/;
const STOPS = {
  comment: /--!?>/g,
  declaration: />/g,
  tagName: /[\t\n\f\r />]/g,
  name: /[\t\n\f\r />=]/g,
  unquoted: /[\t\n\f\r >]/g,
};

/** Where `stop` next matches, or the end. */
function search(text: string, from: number, stop: RegExp): number {
  stop.lastIndex = from;
  return stop.exec(text)?.index ?? text.length;
}

/** How much of a text belongs to an unquoted value that is open before it. */
export function unquotedLength(text: string): number {
  return search(text, 0, STOPS.unquoted);
}

/** Whether what comes next starts an attribute's value, or goes into one that has no quotes. */
export function isUnquoted({ mode, quote }: HtmlState): boolean {
  return mode === "beforeValue" || (mode === "value" && !quote);
}

export function advanceHtml(from: HtmlState, text: string): HtmlState {
  // Pages split this tag on purpose: print("</SCR", "IPT>").
  const joined = from.mode === "raw" ? from.head + text : text;
  const endsRaw = joined !== text && joined.slice(0, from.tag.length + 2).toLowerCase() === `</${from.tag}`;
  if (endsRaw) return advanceHtml(HTML_START, joined);
  const state = { ...from };
  for (let i = 0; i < text.length;) {
    const isInValue = state.mode === "beforeValue" || state.mode === "value";
    i = isInValue ? stepInValue(state, text, i) : step(state, text, i);
  }
  if (state.mode === "raw") state.head = /<(\/[a-z]*)?$/i.exec(joined.slice(-10))?.[0] ?? "";
  return state;
}

/** Reads on from `at`, at most to the next change of mode, and tells where it stopped. */
function step(state: HtmlState, text: string, at: number): number {
  const c = text[at];
  switch (state.mode) {
    case "text":
      PLAIN.lastIndex = at;
      if (PLAIN.test(text)) return PLAIN.lastIndex;
      state.mode = text.startsWith("<!--", at) ? "comment" : "tagOpen";
      return at + (state.mode === "comment" ? 2 : 1);
    case "comment":
    case "declaration": {
      const end = search(text, at, STOPS[state.mode]);
      if (end < text.length) state.mode = "text";
      return end;
    }
    case "tagOpen":
      state.mode = /[a-z/]/i.test(c) ? "tagName" : c === "!" || c === "?" ? "declaration" : "text";
      state.tag = c === "/" ? c : "";
      state.type = "";
      return at + state.tag.length;
    case "tagName": {
      const end = search(text, at, STOPS.tagName);
      state.tag += text.slice(at, end).toLowerCase();
      if (end < text.length) state.mode = "tag";
      return end;
    }
    case "name": {
      const end = search(text, at, STOPS.name);
      state.attribute += text.slice(at, end).toLowerCase();
      if (end < text.length) state.mode = "afterName";
      return end;
    }
    case "raw": {
      const end = search(text, at, new RegExp(`</${state.tag}\\b`, "gi"));
      if (state.tag === "script" || state.tag === "style")
        state.client = advanceClient(state.client, text.slice(at, end), state.tag);
      if (end < text.length) state.mode = "text";
      return end;
    }
    default:
      if (c === ">") {
        state.mode = RAW_TEXT.test(state.tag) ? "raw" : "text";
        state.client = CLIENT_START;
      } else if (c === "=" && state.mode === "afterName") {
        state.mode = "beforeValue";
        state.head = state.quote = "";
        state.length = 0;
        state.holds = contentOf(state.attribute);
        state.client = CLIENT_START;
      } else if (c === "/") state.mode = "tag";
      else if (!BLANK.test(c)) {
        state.mode = "name";
        state.attribute = c.toLowerCase();
      }
      return at + 1;
  }
}

function contentOf(attribute: string): HtmlState["holds"] {
  // What a backquote wrote before the name may be empty, or end in a blank.
  const name = attribute.replace(/^\*+/, "");
  if (/(^|\*)on/.test(name)) return "script";
  if (URL_ATTRIBUTE.test(name)) return "url";
  return name === "srcdoc" ? "document" : name === "type" ? "type" : "text";
}

function stepInValue(state: HtmlState, text: string, at: number): number {
  if (state.mode === "beforeValue") {
    const c = text[at];
    if (BLANK.test(c)) return at + 1;
    state.mode = "value";
    state.quote = c === '"' || c === "'" ? c : "";
    return at + state.quote.length;
  }
  const stop = state.quote ? text.indexOf(state.quote, at) : search(text, at, STOPS.unquoted);
  const end = stop < 0 ? text.length : stop;
  state.length += end - at;
  if (end === text.length || state.holds === "type") addToValue(state, text.slice(at, end));
  if (end === text.length) return end;
  if (state.holds === "type") state.type = state.head.trim().toLowerCase();
  state.mode = "tag";
  return end + state.quote.length;
}

function addToValue(state: HtmlState, text: string): void {
  if (state.holds === "type") state.head = (state.head + text).slice(0, 40);
  if (state.holds === "url") {
    const url = (state.head + text).trimStart();
    const scheme = /^\0*(java|vb)script:/i.exec(url)?.[0];
    state.holds = scheme ? "scriptUrl" : /^[a-z\0]*$/i.test(url) ? "url" : "text";
    state.head = state.holds === "url" ? url.replace(/\0+/g, "\0").slice(0, 12) : "";
    text = url.slice(scheme?.length);
  }
  if (state.holds === "scriptUrl") text = text.replace(/%2[027]/g, decodeURIComponent);
  if (state.holds !== "script" && state.holds !== "scriptUrl") return;
  const code = text
    .replace(/&(quot|#0*34|#x0*22);/gi, '"')
    .replace(/&(apos|#0*39|#x0*27);/gi, "'")
    .replace(/&#32;/g, " ")
    .replace(/&(amp|lt|gt);/g, "&");
  state.client = advanceClient(state.client, code, "script");
}

/** The state once a value has been written. */
export function afterValue(state: HtmlState): HtmlState {
  const { expects } = state.client;
  const client: ClientState = {
    ...state.client,
    isAfterValue: true,
    isAfterBackslash: false,
    expects: expects.startsWith("name") ? "namePart" : "",
  };
  switch (state.mode) {
    case "tagOpen":
      return { ...state, mode: "tagName", tag: "*", type: "" };
    case "tag":
    case "afterName":
      return { ...state, mode: "name", attribute: "*" };
    case "name":
      return { ...state, attribute: state.attribute.replace(/\*?$/, "*") };
    case "beforeValue":
    case "value": {
      const head = state.holds === "url" || state.holds === "type" ? state.head.replace(/\0?$/, "\0") : "";
      return { ...state, mode: "value", head, length: state.length + 1, client };
    }
    case "raw":
      return { ...state, head: "", client };
    default:
      return state;
  }
}
