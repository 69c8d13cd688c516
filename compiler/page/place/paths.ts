import {
  advanceHtml,
  afterValue,
  HTML_START,
  type HtmlState,
  isUnquoted,
  unquotedLength,
} from "../../../runtime/output/place/html.ts";
import type { Run } from "../parse/assemble.ts";

/** What is learnt of a piece of a run, over all the ways that lead to it. */
export interface Stop {
  id: number;
  segment: Run[number];
  before: HtmlState[];
  after: HtmlState[];
  /** It writes into an unquoted value that is open before it. */
  feeds: boolean;
  /** It may end that value. */
  ends: boolean;
  /** The unquoted value that it leaves open gets more. */
  isFed: boolean;
}

/** One way through the page so far. Ways that leave the browser in the same state are one. */
export interface Path {
  html: HtmlState;
  /** Text that could not be followed was written, so `html` is a guess: from here on, or until the tag ends. */
  isUnsure: boolean | "inTag";
  /** The outcomes of the tests that led here, by their text. They pair one `if` with the next. */
  known: ReadonlyMap<string, boolean>;
  /** What last wrote into the unquoted value that is open. */
  feeder: Stop | undefined;
}

export type Paths = readonly Path[];

export const NOTHING_KNOWN: Path["known"] = new Map();
export const START: Path = { html: HTML_START, isUnsure: false, known: NOTHING_KNOWN, feeder: undefined };
const MOST_PATHS = 12;

/** The same for two states if no later text can tell them apart. */
export function keyOfState({ mode, tag, type, attribute, quote, holds, head, client }: HtmlState): string {
  if (mode === "text" || mode === "comment" || mode === "declaration" || mode === "tagOpen") return mode;
  const isSpecial = mode === "tagName" || /^(script|style|textarea|title|xmp)$/.test(tag);
  const inTag = `${mode} ${isSpecial ? `${tag.slice(0, 9)} ${type}` : ""}`;
  if (mode === "name" || mode === "afterName") return `${inTag} ${attribute.slice(0, 12)}`;
  if (mode === "tag" || mode === "tagName") return inTag;
  const { inside, isAfterValue, isAfterBackslash, expects, holes } = client;
  const inCode = inside ? `${inside}${isAfterBackslash}` : `${isAfterValue}${expects}`;
  const hasClient = mode === "raw" ? tag === "script" || tag === "style" : holds.startsWith("script");
  return `${inTag} ${mode === "raw" ? head : quote + holds + head} ${hasClient ? inCode + holes.slice(0, 4) : ""}`;
}

export function keyOfPath({ html, isUnsure, feeder }: Path): string {
  return `${keyOfState(html)} ${isUnsure} ${feeder?.id}`;
}

export function join(...lists: readonly Paths[]): Paths {
  const all = lists.length === 1 ? lists[0] : lists.flat();
  if (all.length < 2) return all;
  const byKey = new Map<string, Path>();
  for (const path of all) {
    const key = keyOfPath(path);
    const other = byKey.get(key);
    if (!other || other.known === path.known) byKey.set(key, other ?? path);
    else
      byKey.set(key, {
        ...other,
        known: new Map([...other.known].filter(([test, is]) => path.known.get(test) === is)),
      });
  }
  const paths = [...byKey.values()];
  if (paths.length <= MOST_PATHS) return paths;
  for (const { feeder } of paths) if (feeder) feeder.isFed = true;
  return unsure(paths.slice(0, 1));
}

export function unsure(paths: Paths): Paths {
  return join(paths.map((path) => ({ ...path, isUnsure: true })));
}

/** Whether `some` has no way that `all` lacks. */
export function isAmong(some: Paths, all: Paths): boolean {
  const keys = new Set(all.map(({ html }) => keyOfState(html)));
  return some.every(({ html }) => keys.has(keyOfState(html)));
}

/** `stop` is the piece of a run that writes; printed text has none. */
export function writeText(path: Path, text: string, stop?: Stop): Path {
  if (text === "") return path;
  const html = advanceHtml(path.html, text);
  if (path.html.mode === "value" && !path.html.quote) {
    // The slash of <input value=`v`/> is the tag's, as ATP put quotes round a whole value.
    const length = closesTag(path.html, text) ? 0 : unquotedLength(text);
    if (length > 0) feed(path, stop);
    if (stop && length < text.length) stop.ends = true;
  }
  const isUnsure = path.isUnsure === "inTag" && endsTag(path.html, text) ? false : path.isUnsure;
  return { ...path, html, isUnsure, feeder: html.mode === "value" && !html.quote ? stop : undefined };
}

function endsTag(from: HtmlState, text: string): boolean {
  let state = from;
  return text.split(/(?<=>)/).some((part) => /^(text|raw)$/.test((state = advanceHtml(state, part)).mode));
}

/** After a value that has no quotes and may be empty: the browser then takes the next attribute for that value. */
export function mayHaveVanished(path: Path): Path {
  return { ...path, isUnsure: path.isUnsure || "inTag" };
}

export function closesTag({ length }: HtmlState, text: string): boolean {
  return length === 1 && text.startsWith("/>");
}

export function writeValue(path: Path, stop?: Stop): Path {
  const isOpen = isUnquoted(path.html);
  if (isOpen) feed(path, stop);
  return { ...path, html: afterValue(path.html), feeder: isOpen ? stop : undefined };
}

function feed({ feeder }: Path, stop: Stop | undefined): void {
  if (feeder && feeder !== stop) feeder.isFed = true;
  if (stop) stop.feeds = true;
}
