import type { Dynamic } from "../support/dynamic.ts";

interface Match {
  captures: (string | undefined)[];
  index: number;
  input: string;
}

const NO_MATCH: Match = { captures: [""], index: 0, input: "" };
/** Characters of the texts that are kept for a later look. */
const MOST_KEPT = 16_000_000;

/**
 * This request's `RegExp.$1` and its kin; the engine's own are shared by all. A `replace` or a `split` does not say what
 * it matched, so it is only noted, and is matched again if the page asks.
 */
export class Matches {
  /** Stands for `RegExp` where one of those is read. */
  readonly statics: Dynamic = Object.create((staticsPrototype ??= makeStatics()), { matches: { value: this } });
  #latest = NO_MATCH;
  #attempts: [pattern: RegExp, input: string, isRepeated: boolean][] = [];
  #kept = 0;

  found(match: RegExpExecArray | null): void {
    if (!match) return;
    // The page may change the array.
    this.#latest = { captures: match.slice(), index: match.index, input: match.input };
    if (this.#kept > 0) this.#forget();
  }

  tried(pattern: RegExp, input: string, isRepeated: boolean): void {
    if (this.#kept > MOST_KEPT) this.latest();
    this.#attempts.push([pattern, input, isRepeated]);
    this.#kept += input.length + 100;
  }

  latest(): Match {
    for (let attempt; (attempt = this.#attempts.pop());) {
      const [pattern, input, isRepeated] = attempt;
      for (const match of input.matchAll(new RegExp(pattern, `${pattern.flags.replace("g", "")}g`))) {
        this.found(match);
        if (!isRepeated) break;
      }
    }
    this.#forget();
    return this.#latest;
  }

  #forget(): void {
    this.#attempts = [];
    this.#kept = 0;
  }
}

let staticsPrototype: object | undefined;

function makeStatics(): object {
  const readers: Record<string, (match: Match) => string | undefined> = {
    "$_ input": ({ input }) => input,
    "$& lastMatch": ({ captures }) => captures[0],
    "$+ lastParen": ({ captures }) => captures.slice(1).at(-1),
    "$` leftContext": ({ input, index }) => input.slice(0, index),
    "$' rightContext": ({ input, index, captures }) => input.slice(index + captures[0]!.length),
  };
  for (let i = 1; i <= 9; i++) readers[`$${i}`] = ({ captures }) => captures[i];
  const prototype = Object.create(RegExp);
  for (const [names, read] of Object.entries(readers)) {
    for (const name of names.split(" ")) {
      Object.defineProperty(prototype, name, {
        get(this: { matches: Matches }): string {
          return read(this.matches.latest()) ?? "";
        },
        set() {},
      });
    }
  }
  return prototype;
}
