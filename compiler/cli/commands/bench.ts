import type { Command } from "commander";
import { UsageError } from "../../diagnostics/usage-error.ts";
import type { Stop } from "../../commands/verify/tour.ts";
import { count } from "../../diagnostics/wording.ts";
import { type TourOptions, tourSite, withTourOptions } from "../both-modes.ts";

export function addBench(program: Command): void {
  withTourOptions(program.command("bench"))
    .description("time pages compiled against interpreted")
    .option("--seconds <n>", "the time to spend on each page", "1")
    .action(bench);
}

async function bench(folder: string, options: TourOptions & { seconds: string }): Promise<void> {
  const seconds = Number(options.seconds);
  if (!(seconds > 0 && seconds < Infinity)) {
    throw new UsageError(`--seconds takes a number above 0, not "${options.seconds}"`);
  }
  const { measure } = await import("../../commands/verify/measure.ts");
  const { formatVisit } = await import("../../commands/verify/visit.ts");
  await tourSite(folder, options, async (tour, modes) => {
    const chosen = new Map<string, Stop>();
    for await (const stop of tour) {
      const key = options.requests ? formatVisit(stop.visit) : stop.page;
      if (!chosen.has(key) || isMoreTelling(stop, chosen.get(key)!)) chosen.set(key, stop);
    }
    const width = [...chosen.values()].reduce((most, { visit }) => Math.max(most, formatVisit(visit).length), 7);
    const printRow = (request: string, ...cells: string[]): void =>
      console.log(request.padEnd(width) + cells.map((cell) => cell.padStart(14)).join(""));
    printRow("Request", "Bytes", "Interpreted", "Compiled", "Ratio", "Spread");
    const ratios: number[] = [];
    for (const stop of chosen.values()) {
      const failure = stop.compiled.failure ?? stop.interpreted.failure;
      const timing = failure ? undefined : await measure(modes, stop, seconds);
      if (!timing) {
        const reason = failure ? `${failure.position}: ${failure.message}` : "it fails when repeated";
        console.log(`${formatVisit(stop.visit).padEnd(width)}  not timed: ${reason}`);
        continue;
      }
      const { interpreted, compiled, spread } = timing;
      ratios.push(interpreted / compiled);
      const cells = [time(interpreted), time(compiled), `${figure(ratios.at(-1)!)}x`, spread.map(figure).join("-")];
      printRow(formatVisit(stop.visit), String(stop.compiled.body.length), ...cells);
    }
    if (ratios.length === 0) return false;
    const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
    console.log(`\nCompiled is ${figure(mean)}x as fast: the geometric mean of ${count(ratios.length, "request")}.`);
    return true;
  });
}

/** One that works beats one that fails, a GET beats a POST, which may pile up rows, and then the longer reply wins. */
function isMoreTelling(one: Stop, other: Stop): boolean {
  const rank = ({ compiled, visit }: Stop): number => (compiled.failure ? 0 : visit.form === undefined ? 2 : 1);
  return (rank(one) - rank(other) || one.compiled.body.length - other.compiled.body.length) > 0;
}

function time(milliseconds: number): string {
  return milliseconds < 1 ? `${figure(milliseconds * 1000)} µs` : `${figure(milliseconds)} ms`;
}

function figure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}
