import { UsageError } from "../../diagnostics/usage-error.ts";

/** What the user says may vary between two answers. */
export interface Masks {
  patterns: RegExp[];
  /** The names of form fields whose values are not compared. */
  fields: string[];
}

export function readMasks(patterns: readonly string[] = [], fields: readonly string[] = []): Masks {
  const compile = (pattern: string): RegExp => {
    try {
      return new RegExp(pattern, "g");
    } catch (error) {
      throw new UsageError(`--mask takes a regular expression: ${(error as Error).message}`);
    }
  };
  return { patterns: patterns.map(compile), fields: [...fields] };
}

/** A text in pieces: those at odd places are masked. */
export function splitByMasks(text: string, { patterns }: Masks): string[] {
  const matches = patterns.flatMap((pattern) => [...text.matchAll(pattern)]).sort((a, b) => a.index - b.index);
  const pieces: string[] = [];
  let at = 0;
  for (const { 0: match, index } of matches) {
    if (!match || index + match.length <= at) continue;
    if (index < at) pieces[pieces.length - 1] += text.slice(at, index + match.length);
    else pieces.push(text.slice(at, index), match);
    at = index + match.length;
  }
  return [...pieces, text.slice(at)];
}

/** No page writes this, so it can stand for what is masked. */
export const MASKED = "\uffff";

export function applyMasks(text: string, masks: Masks): string {
  return splitByMasks(text, masks).reduce((masked, piece, i) => masked + (i % 2 === 0 ? piece : MASKED), "");
}
