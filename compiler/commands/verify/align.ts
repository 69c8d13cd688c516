import { diffArrays } from "diff";
import type { Token } from "./tokens.ts";

/** Indices of tokens, half open. */
export type Range = [from: number, to: number];

export interface Alignment {
  /** Where the two lists part. */
  gaps: { expected: Range; actual: Range }[];
  /** Each masked value of the first list, with what the second has in its place. */
  masked: [expected: string, actual: string][];
}

/** The time that a diff takes grows with the square of this. Past it, all that lies between is one gap. */
const MOST_EDITS = 2000;

export function align(expected: Token[], actual: Token[]): Alignment {
  const alignment: Alignment = { gaps: [], masked: [] };
  let [one, other] = [0, 0];
  for (const { added, removed, count } of diff(expected, actual)) {
    if (!added && !removed) {
      for (let i = 0; i < count; i++) {
        const [theirs, ours] = [expected[one++].masked, actual[other++].masked];
        for (const [n, value] of theirs?.entries() ?? []) alignment.masked.push([value, ours?.[n] ?? value]);
      }
    } else if (count > 0) {
      let gap = alignment.gaps.at(-1);
      // Two gaps with only a blank between them are one to a reader.
      const isNear = gap && one - gap.expected[1] <= (/^"?\s$/.test(expected[one - 1]?.key) ? 1 : 0);
      if (!gap || !isNear) alignment.gaps.push((gap = { expected: [one, one], actual: [other, other] }));
      gap.expected[1] = one += removed ? count : 0;
      gap.actual[1] = other += added ? count : 0;
    }
  }
  return alignment;
}

function diff(expected: Token[], actual: Token[]): { added?: boolean; removed?: boolean; count: number }[] {
  const [one, other] = [expected, actual].map((tokens) => tokens.map(({ key }) => key));
  const changes = diffArrays(one, other, { maxEditLength: MOST_EDITS });
  if (changes) return changes;
  const shorter = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && one[head] === other[head]) head++;
  while (head + tail < shorter && one.at(-1 - tail) === other.at(-1 - tail)) tail++;
  return [
    { count: head },
    { removed: true, count: one.length - head - tail },
    { added: true, count: other.length - head - tail },
    { count: tail },
  ];
}
