import type { PageRunner } from "../../../runtime/site/runner.ts";
import type { BothModes } from "./both-modes.ts";
import type { RoutedVisit } from "./visit.ts";

/** Medians over the rounds. Times are milliseconds for one request. */
export interface Timing {
  compiled: number;
  interpreted: number;
  /** The least and the greatest ratio of one round. */
  spread: [number, number];
}

const ROUNDS = 5;

/** Times one request for about `seconds`, the modes taking turns. Undefined if a repeat of it fails. */
export async function measure(modes: BothModes, request: RoutedVisit, seconds: number): Promise<Timing | undefined> {
  const slice = (seconds * 1000) / (ROUNDS + 1) / 2;
  const rounds: { compiled: number; interpreted: number }[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const interpreted = await timeOne(modes.interpreted, request, slice);
    const compiled = await timeOne(modes.compiled, request, slice);
    if (interpreted === undefined || compiled === undefined) return undefined;
    // The first round is for V8 to optimise.
    if (round > 0) rounds.push({ compiled, interpreted });
  }
  const ratios = rounds.map(({ compiled, interpreted }) => interpreted / compiled);
  return {
    compiled: median(rounds.map(({ compiled }) => compiled)),
    interpreted: median(rounds.map(({ interpreted }) => interpreted)),
    spread: [Math.min(...ratios), Math.max(...ratios)],
  };
}

async function timeOne(
  runner: PageRunner,
  { page, incoming }: RoutedVisit,
  slice: number,
): Promise<number | undefined> {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    const running = runner.run(page, incoming);
    const reply = running instanceof Promise ? await running : running;
    reply.lender?.release();
    if (reply.failure) return undefined;
    const elapsed = performance.now() - start;
    if (elapsed >= slice) return elapsed / runs;
  }
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}
