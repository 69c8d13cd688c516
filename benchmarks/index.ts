// npm run bench [-- --rounds N] [WORKLOAD ...]. The method is in docs/performance.md.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { ENGINES } from "./engines/index.ts";
import { measure } from "./measure.ts";
import { formatSpeedUps, formatTable } from "./table.ts";
import { WORKLOADS } from "./workloads/index.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "21" } },
});
const plan = { rounds: Number(values.rounds), roundMilliseconds: 150, warmUpMilliseconds: 1000 };
const workloads = positionals.length > 0 ? positionals : Object.keys(WORKLOADS);
if (!(plan.rounds >= 1) || !workloads.every((name) => Object.hasOwn(WORKLOADS, name))) {
  console.error(`usage: npm run bench -- [--rounds N] [${Object.keys(WORKLOADS).join(" | ")}] ...`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}, ${plan.rounds} rounds`);
for (const workload of workloads) {
  const measurements = await measure(workload, ENGINES, plan);
  console.log(`\n${WORKLOADS[workload]}: ${Math.round(measurements[0].meanBytes)} bytes; the outputs agree\n`);
  console.log(`${formatTable(measurements)}\n\n${formatSpeedUps(measurements)}`);
}
