import { isUnquoted, unquotedLength } from "../../../runtime/output/place/html.ts";
import { textOf } from "../parse/assemble.ts";
import { closesTag, type Stop } from "./paths.ts";

/** Where a piece of a run gets quotes: at offsets into a text, or at either end of a fragment, which is one unit long. */
export interface Quoting {
  /** Closes a value that was open before. */
  close?: number;
  open?: number;
  /** Some of it is between quotes that were added. */
  isInside?: boolean;
}

/**
 * Puts quotes round the unquoted values that a run's backquotes write into. That takes a value that starts and ends
 * in the run, whichever way the page goes. Any other stays as it is, and blanks in it are escaped.
 */
export function planQuotes(stops: readonly Stop[], isExempt: (stop: Stop) => boolean): Map<Stop, Quoting> {
  const plan = new Map<Stop, Quoting>();
  const mark = (stop: Stop, more: Quoting): unknown => plan.set(stop, { ...plan.get(stop), ...more });
  stops.forEach((stop, i) => {
    if (stop.segment.kind !== "backquote" || plan.has(stop) || isExempt(stop) || !stop.before.every(isUnquoted)) return;
    const isFirst = stop.before.every(({ mode }) => mode === "beforeValue");
    const open = isFirst ? 0 : stop.feeds ? startIn(stops[i - 1]) : undefined;
    const end = open === undefined ? undefined : findEnd(stops, i);
    if (!end) return;
    mark(stops[isFirst ? i : i - 1], { open });
    for (const each of stops.slice(i, end.index + 1)) mark(each, { isInside: true });
    mark(stops[end.index], { close: end.offset });
  });
  return plan;
}

/** Where, in a text, the value that it leaves open starts. */
function startIn(stop: Stop | undefined): number | undefined {
  if (stop?.segment.kind !== "text") return undefined;
  const { start, end } = stop.segment.span;
  const [{ length }] = stop.after;
  return length <= end - start && stop.after.every((state) => state.length === length)
    ? end - start - length
    : undefined;
}

function findEnd(stops: readonly Stop[], from: number): { index: number; offset: number } | undefined {
  for (let index = from; index < stops.length; index++) {
    const { segment, before, ends, isFed } = stops[index];
    if (segment.kind === "meta" || (segment.kind === "backquote" && ends)) return undefined;
    const text = segment.kind === "text" ? textOf(segment.span) : "*";
    const offset = closesTag(before[0], text) ? 0 : unquotedLength(text);
    if (offset < text.length || !isFed) return { index, offset };
  }
  return undefined;
}
