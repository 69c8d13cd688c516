// Every workload on every engine, and what follows from that.
import fs from "node:fs";
import { drawChart } from "./chart.ts";
import { ALLOCATING, ENGINES, FRESH, LENT, LIBRARY } from "./engines/index.ts";
import { type Measurement, measureRenders } from "./render.ts";
import { formatSpread, ratio, type Result, type Run } from "./result.ts";
import { timesOf } from "./rounds.ts";
import { formatTable } from "./table.ts";
import { FORTUNES, LONGER_TABLE, PLAIN, SITE_LIKE, WORKLOADS, type Workload } from "./workloads/index.ts";

const ROUNDS = 15;
const COPYING = [LIBRARY, ALLOCATING];

export async function render(run: Run): Promise<Result[]> {
  const engines = ENGINES.filter(({ label }) => !COPYING.includes(label));
  const all = new Map<Workload, Measurement[]>();
  for (const workload of WORKLOADS) {
    // In this thread, interpreted mode has nothing to block on a database with.
    const able = engines.filter(
      ({ role, label }) => !(role === "interpreted" && workload.database) && !workload.without?.includes(label),
    );
    all.set(workload, await measureRenders(workload, able, ROUNDS));
  }
  const find = (workload: Workload, label: string): Measurement | undefined =>
    all.get(workload)!.find(({ engine }) => engine.label === label);
  const rivalOn = (workload: Workload): Measurement =>
    all
      .get(workload)!
      .filter(({ engine }) => engine.role === "peer")
      .reduce((best, each) => (timesOf(each, best) < 1 ? each : best));
  const speedOn = (workload: Workload): number => timesOf(rivalOn(workload), find(workload, LENT)!);

  const cell = (measurement: Measurement | undefined): string => (measurement ? formatSpread(measurement) : "");
  const rows = engines.map(({ label }) => [label, ...WORKLOADS.map((workload) => cell(find(workload, label)))]);
  console.log(`${formatTable([["µs a render", ...WORKLOADS.map(({ title }) => title)], ...rows])}\n`);
  const bars = WORKLOADS.map((each) => ({
    label: each.title,
    rival: rivalOn(each).engine.label,
    speed: speedOn(each),
  }));
  if (run.chart) fs.writeFileSync(run.chart, drawChart(bars));
  run.tableRival = rivalOn(PLAIN.find(({ name }) => name === "table")!).engine.label;

  const [library, allocating] = await measureRenders(
    LONGER_TABLE,
    ENGINES.filter(({ label }) => COPYING.includes(label)),
    ROUNDS,
  );
  const speeds = WORKLOADS.map(speedOn).toSorted((a, b) => a - b);
  const interpreted = WORKLOADS.flatMap((each) =>
    each.database ? [] : timesOf(find(each, FRESH)!, find(each, LENT)!),
  );
  return [
    ratio("All ten workloads against the fastest peer, geometric mean", geometricMean(speeds)),
    ratio("The median of the ten", (speeds[4] + speeds[5]) / 2),
    ratio("The worst of the ten", speeds[0]),
    ratio("The seven with no database or library, geometric mean", geometricMean(PLAIN.map(speedOn)), { least: 3.2 }),
    ratio("The worst of the seven", Math.min(...PLAIN.map(speedOn)), { least: 1.6 }),
    ratio("Fortunes", speedOn(FORTUNES), { least: 1.05 }),
    ...SITE_LIKE.map((each) => ratio(each.title, speedOn(each), { least: 1.3 })),
    ratio("200 rows through site.render, against concatenation", timesOf(allocating, library), { least: 2.5 }),
    ratio("Against interpreted mode, the worst workload with no database", Math.min(...interpreted), { least: 2 }),
  ];
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
