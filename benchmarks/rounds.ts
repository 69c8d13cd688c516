/** The median of some rounds, and their quartiles. */
export interface Spread {
  median: number;
  low: number;
  high: number;
  rounds: readonly number[];
}

/** Measures one thing at a time. They take turns, so that a slow spell of the machine falls on all of them. */
export async function takeTurns<T>(
  things: readonly T[],
  rounds: number,
  measure: (thing: T) => Promise<number> | number,
): Promise<Spread[]> {
  const results = things.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < things.length; turn++) {
      const index = (round + turn) % things.length;
      results[index].push(await measure(things[index]));
    }
  }
  return results.map(spreadOf);
}

export function spreadOf(results: readonly number[]): Spread {
  const sorted = results.toSorted((a, b) => a - b);
  const at = (share: number): number => sorted[Math.round((sorted.length - 1) * share)];
  return { low: at(0.25), median: at(0.5), high: at(0.75), rounds: results };
}

/** How many times `a` is `b`: the median of the rounds' own ratios, which a slow spell of the machine hardly moves. */
export function timesOf(a: Spread, b: Spread): number {
  return spreadOf(a.rounds.map((result, round) => result / b.rounds[round])).median;
}
