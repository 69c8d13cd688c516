import { type Command, Option } from "commander";
import type { Row } from "../../commands/verify/timings.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { count } from "../../diagnostics/wording.ts";
import { type TourOptions, tourSite, withTourOptions } from "../both-modes.ts";

export function addBench(program: Command): void {
  withTourOptions(program.command("bench"))
    .description("time pages compiled against interpreted")
    .option("--seconds <n>", "the time to spend on each page", "1")
    .addOption(
      new Option("--format <format>", "how to write the results").choices(["pretty", "json"]).default("pretty"),
    )
    .action(bench);
}

async function bench(folder: string, options: TourOptions & { seconds: string; format: string }): Promise<void> {
  const seconds = Number(options.seconds);
  if (!(seconds > 0 && seconds < Infinity)) {
    throw new UsageError(`--seconds takes a number above 0, not "${options.seconds}"`);
  }
  const { readMasks } = await import("../../commands/verify/masks.ts");
  const { meanRatioOf, timeStops } = await import("../../commands/verify/timings.ts");
  const setup = { reference: () => "interpreted" as const, masks: readMasks(options.mask) };
  await tourSite(folder, options, setup, async (stops, sides) => {
    const isJson = options.format === "json";
    const rows: Row[] = [];
    const longest = sides.pages.reduce((most, page) => Math.max(most, page.length), 0);
    const width = Math.min(longest + 30, 60);
    const printRow = (request: string, cells: string[], note = ""): void => {
      const head = request.length > width ? `${request}\n${"".padEnd(width)}` : request.padEnd(width);
      if (!isJson) console.log(head + cells.map((cell) => cell.padStart(13)).join("") + (note && `  ${note}`));
    };
    printRow("Request", ["Bytes", "Interpreted", "Compiled", "Ratio", "Spread"]);
    for await (const row of timeStops(stops, sides, (options.har ?? options.requests) !== undefined, seconds)) {
      rows.push(row);
      printRow(row.request, cellsOf(row), row.note);
    }
    const ratio = meanRatioOf(rows);
    console.log(
      isJson ? JSON.stringify({ version: 1, ratio: ratio ?? null, requests: rows }, null, 2) : conclude(rows, ratio),
    );
    return rows.some(({ timing }) => timing);
  });
}

function cellsOf({ bytes, timing }: Row): string[] {
  if (!timing) return [];
  const { interpreted, compiled, ratio, spread } = timing;
  return [String(bytes), time(interpreted), time(compiled), `${figure(ratio)}x`, spread.map(figure).join("-")];
}

function conclude(rows: Row[], ratio: number | undefined): string {
  const pages = rows.filter(({ outcome }) => outcome === "page").length;
  const mean =
    ratio === undefined
      ? "No page was timed."
      : `Compiled is ${figure(ratio)}x as fast: the geometric mean of ${count(pages, "request")}.`;
  if (pages === rows.length) return `\n${mean}`;
  return `\n${mean}\nThat leaves out ${count(rows.length - pages, "request")} with no page to time. Pages behind a sign-in take --har FILE, --requests FILE or --user NAME.`;
}

function time(milliseconds: number): string {
  return milliseconds < 1 ? `${figure(milliseconds * 1000)} µs` : `${figure(milliseconds)} ms`;
}

function figure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}
