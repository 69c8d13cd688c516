// Each part of the benchmark, and the targets that it is held to.
import fs from "node:fs";
import { drawChart } from "./chart.ts";
import { measureCompiles } from "./compile/index.ts";
import { measureSaves } from "./dev/saves.ts";
import { COPIED, ENGINES, FRESH, LENT, LIBRARY, REUSED } from "./engines/index.ts";
import { measureWorkersBundle } from "./hosts/bundle-size.ts";
import { measureColdStarts } from "./hosts/cold-start.ts";
import { load, request } from "./hosts/index.ts";
import { measureHttp } from "./http/index.ts";
import { type Measurement, measureRenders } from "./render.ts";
import type { Spread } from "./rounds.ts";
import { SQL_PARTS } from "./sql/index.ts";
import { formatFigure, formatTable } from "./table.ts";
import { WORKLOADS, type Workload, workloadNamed } from "./workloads/index.ts";

export interface Result {
  measure: string;
  value: number;
  unit: string;
  /** Absent for a figure that is only for information. */
  target?: { least: number } | { most: number };
}

export interface Run {
  /** A file to draw the chart in. */
  chart: string | undefined;
  /** The folder of another checkout of atpc, to compare with. */
  against: string | undefined;
  /** The fastest other engine on the table, once that is known. */
  tableRival: string;
}

export const PARTS: Record<string, (run: Run) => Promise<Result[]>> = {
  render,
  http,
  request,
  load,
  start,
  compile,
  dev,
  ...SQL_PARTS,
};

function ratio(measure: string, value: number, target?: Result["target"]): Result {
  return { measure, value, unit: "x", target };
}

function formatSpread({ median, low, high }: Spread): string {
  return `${formatFigure(median)} ±${Math.round((50 * (high - low)) / median)}%`;
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

async function render(run: Run): Promise<Result[]> {
  const all = new Map<Workload, Measurement[]>();
  for (const workload of WORKLOADS) {
    // In this thread, interpreted mode has nothing to block on a database with.
    const engines = ENGINES.filter(
      ({ role, label }) =>
        (role !== "interpreted" || !workload.hasDatabase) && (label !== LIBRARY || workload.name === "table"),
    );
    all.set(workload, await measureRenders(workload, engines, 11));
  }
  const find = (workload: Workload, label: string): Measurement | undefined =>
    all.get(workload)!.find(({ engine }) => engine.label === label);
  const time = (workload: Workload, label: string): number => find(workload, label)!.median;
  const rivalOn = (workload: Workload): string =>
    all
      .get(workload)!
      .filter(({ engine }) => engine.role === "peer")
      .toSorted((a, b) => a.median - b.median)[0].engine.label;
  const cell = (measurement: Measurement | undefined): string => (measurement ? formatSpread(measurement) : "");
  const rows = ENGINES.map(({ label }) => [label, ...WORKLOADS.map((workload) => cell(find(workload, label)))]);
  console.log(`${formatTable([["µs a render", ...WORKLOADS.map(({ title }) => title)], ...rows])}\n`);

  const bars = WORKLOADS.map((workload) => {
    const rival = rivalOn(workload);
    return {
      label: workload.title,
      rival,
      lent: time(workload, rival) / time(workload, LENT),
      copied: time(workload, rival) / time(workload, COPIED),
    };
  });
  if (run.chart) fs.writeFileSync(run.chart, drawChart(bars));
  const plain = WORKLOADS.filter(({ hasDatabase }) => !hasDatabase);
  const plainBars = bars.filter((_, i) => !WORKLOADS[i].hasDatabase);
  const against = (label: string): number =>
    geometricMean(plain.map((workload) => time(workload, label) / time(workload, LENT)));
  const table = workloadNamed("table");
  run.tableRival = rivalOn(table);
  return [
    ratio("Render against the fastest engine, geometric mean", geometricMean(plainBars.map(({ lent }) => lent)), {
      least: 2.5,
    }),
    ratio("The same, on the worst workload", Math.min(...plainBars.map(({ lent }) => lent)), { least: 1 }),
    ratio("The same mean with the buffer copied", geometricMean(plainBars.map(({ copied }) => copied))),
    ratio(
      "100 rows through site.render, against Pug or Eta",
      Math.min(time(table, "Pug"), time(table, "Eta")) / time(table, LIBRARY),
      { least: 1.5 },
    ),
    ratio("Render against a fresh context, geometric mean", against(FRESH), { least: 20 }),
    ratio("Render against a reused context, geometric mean", against(REUSED), { least: 3 }),
  ];
}

async function http({ tableRival }: Run): Promise<Result[]> {
  const [table, rival] = await measureHttp(workloadNamed("table"), [tableRival], 15);
  const [fixed, ready] = await measureHttp(workloadNamed("fixed"), ["precomputed"], 15);
  const rows = [
    ["100 rows", formatSpread(table), `${formatSpread(rival)}, ${tableRival}`],
    ["Mostly fixed", formatSpread(fixed), `${formatSpread(ready)}, a precomputed buffer`],
  ];
  console.log(`${formatTable([["µs of CPU a request", "atpc", "Bare node:http"], ...rows])}\n`);
  return [
    ratio("HTTP, 100 rows, against the fastest engine", rival.median / table.median, { least: 1.25 }),
    ratio("HTTP, mostly fixed, against a precomputed buffer", ready.median / fixed.median, { least: 0.9 }),
  ];
}

async function start(): Promise<Result[]> {
  const results: Result[] = [];
  for (const [host, name] of [
    ["node", "Node server"],
    ["lambda", "Lambda handler"],
  ] as const) {
    const { oneLine, hundredPages, thousandPages } = await measureColdStarts(host, 41);
    results.push(
      ratio(`Cold start, ${name}, against one line`, hundredPages / oneLine, { most: 1.15 }),
      ratio(`Cold start, ${name}, 1,000 pages against 100`, thousandPages / hundredPages, { most: 1.2 }),
    );
  }
  return [
    ...results,
    {
      measure: "A hello page's Workers bundle",
      value: (await measureWorkersBundle()) / 1000,
      unit: " KB",
      target: { most: 24 },
    },
  ];
}

async function compile(): Promise<Result[]> {
  const { atpc, svelte, marko, tenfoldPages, longPage, tenfoldLength } = await measureCompiles(3);
  console.log(
    `${formatTable([
      ["ms for 1,000 pages", "atpc", "Svelte", "Marko"],
      ["Compiling", ...[atpc, svelte, marko].map(formatSpread)],
    ])}\n`,
  );
  return [
    ratio("Compiling 1,000 pages, against Svelte", svelte.median / atpc.median, { least: 3 }),
    ratio("Compiling 1,000 pages, against Marko", marko.median / atpc.median, { least: 3 }),
    ratio("Time to compile 10 times the pages", tenfoldPages.median / atpc.median, { most: 11 }),
    ratio("Time to compile a page 10 times as long", tenfoldLength.median / longPage.median, { most: 11 }),
  ];
}

async function dev(): Promise<Result[]> {
  const { build, save } = await measureSaves();
  return [
    {
      measure: "One save in atpc dev, against a full build",
      value: (100 * save.median) / build.median,
      unit: "%",
      target: { most: 3 },
    },
  ];
}
