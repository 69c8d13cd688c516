import { decodeEntities } from "../scan/entities.ts";
import { advanceClient, CLIENT_START, type ClientState } from "./client-script.ts";

/** An attribute's value, from its `=` on. Branches of the page that share the `=` share this. */
export interface ValueRecord {
  /** A backquote writes into it where it has no quotes. */
  needsQuotes: boolean;
  /** Some branch gives it the author's own quotes. */
  hasQuotes: boolean;
}

/** Where a browser's tokenizer stands after some of a page's text. */
export interface HtmlState {
  mode: "text" | "tagOpen" | "tagName" | "tag" | "name" | "afterName" | "beforeValue" | "value" | "comment" | "raw";
  /** In lower case; of an end tag, with its slash. */
  tag: string;
  /** The `type` of the tag. */
  type: string;
  /** In lower case; `*` stands for what a backquote wrote. */
  attribute: string;
  /** Empty in an unquoted value. */
  quote: string;
  /** The value so far, with `\0` for what a backquote wrote. */
  value: string;
  record: ValueRecord | undefined;
  /** In a script or style element. */
  client: ClientState;
}

export const HTML_START: HtmlState = {
  mode: "text",
  tag: "",
  type: "",
  attribute: "",
  quote: "",
  value: "",
  record: undefined,
  client: CLIENT_START,
};

/** Told where, in the text at hand, an unquoted value needs something if it is to get quotes. */
export type ValueListener = (event: "equals" | "start" | "quote" | "end", offset: number, record: ValueRecord) => void;

const RAW_TEXT = /^(script|style|textarea|title|xmp)$/;
/** Text and whole tags that leave nothing to remember: most of any page. */
const PLAIN = /(?:[^<]+|<\/?(?!script|style|textarea|title|xmp)[a-z][a-z\d]*(?:\s+[a-z-]+="[^"]*")*\s*>){1,500}/iy;
const STOPS = {
  comment: /--!?>/g,
  tagName: /[\s/>]/g,
  name: /[\s/>=]/g,
  unquoted: /[\s>"]|\/>/g,
  nonBlank: /\S/g,
};

/** Where `stop` next matches, or the end. */
function search(text: string, from: number, stop: RegExp): number {
  stop.lastIndex = from;
  return stop.exec(text)?.index ?? text.length;
}

/** `isFragment` marks the literals of a backquote, whose blanks do not end an unquoted value. */
export function advanceHtml(from: HtmlState, text: string, listen?: ValueListener, isFragment = false): HtmlState {
  const state = { ...from };
  for (let i = 0; i < text.length;) {
    const isInValue = state.mode === "beforeValue" || state.mode === "value";
    i = isInValue ? stepInValue(state, text, i, listen, isFragment) : step(state, text, i, listen);
  }
  return state;
}

/** Reads on from `at`, at most to the next change of mode, and tells where it stopped. */
function step(state: HtmlState, text: string, at: number, listen: ValueListener | undefined): number {
  const c = text[at];
  switch (state.mode) {
    case "text":
      PLAIN.lastIndex = at;
      if (PLAIN.test(text)) return PLAIN.lastIndex;
      state.mode = text.startsWith("<!--", at) ? "comment" : "tagOpen";
      return at + (state.mode === "comment" ? 2 : 1);
    case "comment": {
      const end = search(text, at, STOPS.comment);
      if (end < text.length) state.mode = "text";
      return end;
    }
    case "tagOpen":
      state.mode = /[a-z/?!]/i.test(c) ? "tagName" : "text";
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
        state.value = state.quote = "";
        state.record = { needsQuotes: false, hasQuotes: false };
        if (text[at + 1] !== '"') listen?.("equals", search(text, at + 1, STOPS.nonBlank), state.record);
      } else if (c !== " " && !/[\s/]/.test(c)) {
        state.mode = "name";
        state.attribute = c.toLowerCase();
      }
      return at + 1;
  }
}

function stepInValue(
  state: HtmlState,
  text: string,
  at: number,
  listen: ValueListener | undefined,
  isFragment: boolean,
): number {
  const record = state.record!;
  if (state.mode === "beforeValue") {
    const c = text[at];
    const isQuote = c === '"' || c === "'";
    if (!isQuote && /\s/.test(c)) return at + 1;
    state.mode = "value";
    if (!isQuote) {
      listen?.("start", at, record);
      return at;
    }
    record.hasQuotes = true;
    state.quote = c;
    return at + 1;
  }
  const stop = state.quote ? text.indexOf(state.quote, at) : isFragment ? -1 : search(text, at, STOPS.unquoted);
  const end = stop < 0 ? text.length : stop;
  state.value += text.slice(at, end);
  if (end === text.length) return end;
  if (!state.quote && text[end] === '"') {
    listen?.("quote", end, record);
    state.value += '"';
    return end + 1;
  }
  if (!state.quote) listen?.("end", end, record);
  if (state.attribute === "type") state.type = state.value.trim().toLowerCase();
  state.mode = "tag";
  return end + state.quote.length;
}

/** The state once a value has been written. */
export function afterValue(state: HtmlState): HtmlState {
  switch (state.mode) {
    case "tagOpen":
      return { ...state, mode: "tagName", tag: "*", type: "" };
    case "tag":
    case "afterName":
      return { ...state, mode: "name", attribute: "*" };
    case "name":
      return { ...state, attribute: `${state.attribute}*` };
    case "beforeValue":
    case "value":
      return { ...state, mode: "value", value: `${state.value}\0` };
    case "raw":
      return { ...state, client: { ...state.client, isAfterValue: true, isAfterBackslash: false } };
    default:
      return state;
  }
}

/** An attribute's value so far, as the browser hands it on. */
export function decodedValue({ value }: HtmlState): string {
  return decodeEntities(value);
}
