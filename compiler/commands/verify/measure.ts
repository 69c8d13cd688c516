import type { PageRunner } from "../../../runtime/site/runner.ts";
import type { Sides } from "./sides.ts";
import type { Exchange, Stop } from "./tour.ts";

/** Medians over the rounds. Times are milliseconds for one request. */
export interface Timing {
  compiled: number;
  interpreted: number;
  ratio: number;
  /** The least and the greatest ratio of one round. */
  spread: [number, number];
}

const ROUNDS = 5;

/** Times one request for about `seconds`, the modes taking turns. Undefined if a repeat of it fails or gets another status. */
export async function measure(sides: Sides, { expected, actual }: Stop, seconds: number): Promise<Timing | undefined> {
  const slice = (seconds * 1000) / (ROUNDS + 1) / 2;
  const rounds: { compiled: number; interpreted: number }[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const interpreted = await timeOne(sides.expected.runner!, expected, slice);
    const compiled = await timeOne(sides.actual.runner!, actual, slice);
    if (interpreted === undefined || compiled === undefined) return undefined;
    // The first round is for V8 to optimise.
    if (round > 0) rounds.push({ compiled, interpreted });
  }
  const ratios = rounds.map((round) => round.interpreted / round.compiled);
  const compiled = median(rounds.map((round) => round.compiled));
  const interpreted = median(rounds.map((round) => round.interpreted));
  return { compiled, interpreted, ratio: interpreted / compiled, spread: [Math.min(...ratios), Math.max(...ratios)] };
}

async function timeOne(
  runner: PageRunner,
  { request: { page, incoming }, answer }: Exchange,
  slice: number,
): Promise<number | undefined> {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    const running = runner.run(page, incoming);
    const reply = running instanceof Promise ? await running : running;
    reply.lender?.release();
    if (reply.failure || reply.status !== answer.status) return undefined;
    const elapsed = performance.now() - start;
    if (elapsed >= slice) return elapsed / runs;
  }
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}
