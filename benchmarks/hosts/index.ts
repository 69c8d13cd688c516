// The parts of the benchmark that judge a built server. All load goes to servers that they start, on the loopback address.
import { runMixedLoad } from "../../test/hosts/mixed-load.ts";
import { runUpsets } from "../../test/hosts/upsets.ts";
import { formatFigure, formatTable } from "../table.ts";
import type { Result, Run } from "../result.ts";
import { measureRequestCost } from "./request-cost.ts";

export async function request({ against }: Run): Promise<Result[]> {
  if (!against) {
    console.error("Skipped: name another checkout of atpc, such as the last release, with --against FOLDER");
    return [];
  }
  const results: Result[] = [];
  const rows = [["µs of CPU a request", "This checkout", "The other", "Quartiles of the ratio"]];
  for (const target of ["node", "lambda", "workers"] as const) {
    const { ours, theirs, ratio } = await measureRequestCost(target, against, 40);
    const quartiles = `${formatFigure(ratio.low)} to ${formatFigure(ratio.high)}`;
    rows.push([target, formatFigure(ours.median), formatFigure(theirs.median), quartiles]);
    const measure = `A request on ${target}, against the other checkout`;
    results.push({ measure, value: ratio.median, unit: "x", target: { most: 1.05 } });
  }
  console.log(`${formatTable(rows)}\n`);
  return results;
}

export async function load(): Promise<Result[]> {
  const rounds = 5;
  const { right, wrong, dropped } = await runUpsets({ rounds, pages: 200, responses: 1000 });
  for (const fault of wrong.slice(0, 20)) console.log(fault);
  // This one throws at the first wrong response.
  const { visits, memory } = await runMixedLoad(6, (_visits, seconds) => seconds >= 10);
  const count = (measure: string, value: number, most?: number): Result =>
    most === undefined ? { measure, value, unit: "" } : { measure, value, unit: "", target: { most } };
  return [
    count(`Right responses of two processes, through ${rounds} kills, rebuilds and restarts`, right),
    count("Wrong responses, and payments lost or half made", wrong.length, 0),
    count("Requests dropped by a kill, on average", dropped.kill / rounds),
    count("Requests dropped with neither a kill nor a restart", dropped.steady + dropped.rebuild, 0),
    count(
      "Visits in a minute of good, slow, vanishing and malformed clients, none wrong",
      Object.values(visits).reduce((sum, made) => sum + made),
    ),
    { measure: "Growth of the server's memory in that minute", value: (memory.at(-1)! - memory[0]) / 1e6, unit: " MB" },
  ];
}
