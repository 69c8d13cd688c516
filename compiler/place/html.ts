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

/** `isFragment` marks the literals of a backquote, whose blanks do not end an unquoted value. */
export function advanceHtml(from: HtmlState, text: string, listen?: ValueListener, isFragment = false): HtmlState {
  const state = { ...from };
  let i = 0;
  /** Moves to the next match, or the end, and gives what was passed. */
  const readUntil = (stop: RegExp): string => {
    const start = i;
    stop.lastIndex = i;
    i = stop.exec(text)?.index ?? text.length;
    return text.slice(start, i);
  };
  const endValue = (): void => {
    if (state.attribute === "type") state.type = state.value.trim().toLowerCase();
    state.mode = "tag";
  };

  while (i < text.length) {
    const c = text[i];
    switch (state.mode) {
      case "text":
        readUntil(/</g);
        if (text.startsWith("<!--", i)) [state.mode, i] = ["comment", i + 2];
        else if (i < text.length) [state.mode, i] = ["tagOpen", i + 1];
        break;
      case "comment":
        readUntil(/--!?>/g);
        if (i < text.length) state.mode = "text";
        break;
      case "tagOpen":
        Object.assign(state, { mode: /[a-z/?!]/i.test(c) ? "tagName" : "text", tag: c === "/" ? c : "", type: "" });
        if (c === "/") i++;
        break;
      case "tagName":
        state.tag += readUntil(/[\s/>]/g).toLowerCase();
        if (i < text.length) state.mode = "tag";
        break;
      case "tag":
      case "afterName":
        if (c === ">") Object.assign(state, { mode: RAW_TEXT.test(state.tag) ? "raw" : "text", client: CLIENT_START });
        else if (c === "=" && state.mode === "afterName") {
          state.record = { needsQuotes: false, hasQuotes: false };
          Object.assign(state, { mode: "beforeValue", value: "", quote: "" });
          listen?.("equals", i + 1 + /^\s*/.exec(text.slice(i + 1, i + 80))![0].length, state.record);
        } else if (!/[\s/]/.test(c)) Object.assign(state, { mode: "name", attribute: c.toLowerCase() });
        i++;
        break;
      case "name":
        state.attribute += readUntil(/[\s/>=]/g).toLowerCase();
        if (i < text.length) state.mode = "afterName";
        break;
      case "beforeValue":
        if (c === '"' || c === "'") {
          state.record!.hasQuotes = true;
          [state.mode, state.quote, i] = ["value", c, i + 1];
        } else if (/\s/.test(c)) i++;
        else {
          state.mode = "value";
          listen?.("start", i, state.record!);
        }
        break;
      case "value":
        if (state.quote) {
          state.value += readUntil(state.quote === '"' ? /"/g : /'/g);
          if (i++ < text.length) endValue();
          break;
        }
        state.value += readUntil(isFragment ? /$/g : /[\s>"]|\/>/g);
        if (text[i] === '"') {
          listen?.("quote", i++, state.record!);
          state.value += '"';
        } else if (i < text.length) {
          listen?.("end", i, state.record!);
          endValue();
        }
        break;
      case "raw": {
        const content = readUntil(new RegExp(`</${state.tag}\\b`, "gi"));
        if (state.tag === "script" || state.tag === "style")
          state.client = advanceClient(state.client, content, state.tag);
        if (i < text.length) state.mode = "text";
      }
    }
  }
  return state;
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
