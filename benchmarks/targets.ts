// Each part of the benchmark, and the targets that it is held to.
import { measureCompiles } from "./compile/index.ts";
import { measureSaves } from "./dev/saves.ts";
import { measureEditor } from "./editor/index.ts";
import { measureWorkersBundle } from "./hosts/bundle-size.ts";
import { measureColdStarts } from "./hosts/cold-start.ts";
import { load, request } from "./hosts/index.ts";
import { measureBank } from "./http/bank.ts";
import { measureHttp } from "./http/index.ts";
import { measureInterpreted } from "./interpreted.ts";
import { measureLibraries } from "./libraries/index.ts";
import { render } from "./renders.ts";
import { formatSpread, ratio, type Result, type Run } from "./result.ts";
import { timesOf } from "./rounds.ts";
import { SQL_PARTS } from "./sql/index.ts";
import { formatTable } from "./table.ts";
import { workloadNamed } from "./workloads/index.ts";

export const PARTS: Record<string, (run: Run) => Promise<Result[]>> = {
  render,
  interpreted: measureInterpreted,
  http,
  bank: measureBank,
  request,
  load,
  start,
  compile,
  libraries: () => measureLibraries(),
  dev,
  editor: () => measureEditor(),
  ...SQL_PARTS,
};

async function http({ tableRival }: Run): Promise<Result[]> {
  const [table, rival] = await measureHttp(workloadNamed("table"), [tableRival], 15);
  const [fixed, ready] = await measureHttp(workloadNamed("fixed"), ["precomputed"], 15);
  const rows = [
    ["100 rows", formatSpread(table), `${formatSpread(rival)}, ${tableRival}`],
    ["Mostly fixed", formatSpread(fixed), `${formatSpread(ready)}, a precomputed buffer`],
  ];
  console.log(`${formatTable([["µs of CPU a request", "atpc", "Bare node:http"], ...rows])}\n`);
  return [
    ratio("HTTP, 100 rows, against the fastest engine", timesOf(rival, table), { least: 1.25 }),
    ratio("HTTP, mostly fixed, against a precomputed buffer", timesOf(ready, fixed), { least: 0.9 }),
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
    ratio("Compiling 1,000 pages, against Svelte", timesOf(svelte, atpc), { least: 2 }),
    ratio("Compiling 1,000 pages, against Marko", timesOf(marko, atpc), { least: 3 }),
    ratio("Time to compile 10 times the pages", timesOf(tenfoldPages, atpc), { most: 11 }),
    ratio("Time to compile a page 10 times as long", timesOf(tenfoldLength, longPage), { most: 11 }),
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
