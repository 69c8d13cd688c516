// npm run bench [-- [--chart FILE] [--against CHECKOUT] PART ...]. The method is in docs/performance.md.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import type { Result, Run } from "./result.ts";
import { formatFigure, formatTable } from "./table.ts";
import { PARTS } from "./targets.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { chart: { type: "string" }, against: { type: "string" } },
});
const parts = positionals.length > 0 ? positionals : Object.keys(PARTS);
if (!parts.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`usage: npm run bench -- [--chart FILE] [--against CHECKOUT] [${Object.keys(PARTS).join(" | ")}] ...`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}\n`);
const run: Run = { chart: values.chart, against: values.against, tableRival: "Concatenation" };
const results: Result[] = [];
for (const name of parts) {
  console.error(`Measuring: ${name}`);
  results.push(...(await PARTS[name](run)));
}
console.log(formatTable([["Measure", "Figure", "Target", "Met"], ...results.map(toRow)]));
console.log(`\nThe run took ${Math.round(performance.now() / 1000)} s.`);

function toRow({ measure, value, unit, target }: Result): string[] {
  const figure = formatFigure(value) + unit;
  if (!target) return [measure, figure, "", ""];
  const [wanted, isMet] =
    "least" in target
      ? [`at least ${target.least}`, value >= target.least]
      : [`at most ${target.most}`, value <= target.most];
  return [measure, figure, wanted + unit, isMet ? "yes" : "no"];
}
