// Where the compiler cannot tell a backquote's place, it is found by reading what the page has written.
import { toText } from "../text.ts";
import * as escapers from "./escapers.ts";
import { advanceHtml, HTML_START, type HtmlState, isUnquoted } from "./html.ts";
import { placeOf } from "./place.ts";
import { escapeUnquoted, type Written } from "./variants.ts";

/** How far each body has been read, so that no byte is read twice. */
let readers: WeakMap<Written, { at: number; state: HtmlState }> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

export function asFound(value: unknown, written: Written): string {
  // First, since a toString of the page's may write.
  const text = typeof value === "object" && value ? toText(value) : value;
  return escapeAt(text, stateAfter(written));
}

/** In a fragment, the literals before a value are not written yet. So the value waits, between two noncharacters. */
export function asDeferred(value: unknown): string {
  const text = toText(value).replace(/[\ufdd0\ufdd1]/g, "\ufffd");
  return text && `\ufdd0${text}\ufdd1`;
}

/** A whole fragment, with its deferred values escaped. */
export function resolveDeferred(fragment: unknown, written: Written): string {
  const parts = toText(fragment).split(/\ufdd0([^\ufdd0\ufdd1]*)\ufdd1/);
  let state = stateAfter(written);
  let result = "";
  parts.forEach((part, i) => {
    const text = i % 2 === 0 ? part : escapeAt(part, state);
    state = advanceHtml(state, text);
    result += text;
  });
  return result;
}

function escapeAt(value: unknown, state: HtmlState): string {
  const text = escapers[placeOf(state)](value);
  return isUnquoted(state) ? escapeUnquoted(text) : text;
}

function stateAfter(written: Written): HtmlState {
  const bytes = written.bytes();
  const { at, state: before } = (readers ??= new WeakMap()).get(written) ?? { at: 0, state: HTML_START };
  const state = advanceHtml(before, (decoder ??= new TextDecoder()).decode(bytes.subarray(at)));
  readers.set(written, { at: bytes.length, state });
  return state;
}
