// What one save costs in `atpc dev` on 1,000 pages, against a full build of them: npx tsx benchmarks/dev/index.ts
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildSite } from "../../compiler/build/build-site.ts";
import { targets } from "../../compiler/build/targets.ts";
import { startDevServer } from "../../compiler/dev/server.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { loadSite } from "../../compiler/site/load-site.ts";

const PAGES = 1000;
const ROUNDS = 3;
const SAVES_IN_A_ROUND = 5;

const LAYOUT = `<SERVER>
function money(cents) { return atp.formatMoney(cents / 100); }
function stripe(i) { return i % 2 ? "odd" : "even"; }
</SERVER><!doctype html><title>\`title\`</title><nav><a href="/">Home</a></nav>
`;

function pageText(title: string): string {
  return `<SERVER>var title = "${title}", rows = Number(atp.request.rows || 10);</SERVER><!--#include virtual="/layout.inc"-->
<h1>\`title\`</h1><table>
<SERVER>for (var i = 0; i < rows; i++) {</SERVER>
<tr class=\`stripe(i)\`><td><a href="row.atp?id=\`i\`">\`i\`</a><td>\`money(i * 1250)\`
<SERVER>}</SERVER></table>
`;
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-bench-"));
const folder = path.join(scratch, "site");
const nameOf = (i: number): string => `part${i % 20}/page${i}.atp`;
for (let i = 0; i < PAGES; i++) {
  fs.mkdirSync(path.dirname(path.join(folder, nameOf(i))), { recursive: true });
  fs.writeFileSync(path.join(folder, nameOf(i)), pageText(`Page ${i}`));
}
fs.writeFileSync(path.join(folder, "layout.inc"), LAYOUT);

let onRebuilt = (): void => {};
const options = { env: {}, log: console.error, onDiagnostics() {}, onRebuilt: () => onRebuilt() };
const server = await startDevServer([{ ...options, folder, prefix: "" }], 0);

async function timeBuild(): Promise<number> {
  const [start, report] = [performance.now(), new Report()];
  if (!(await buildSite(loadSite(folder, report), targets.node, path.join(scratch, "dist"), report))) {
    throw new Error(report.all[0].message);
  }
  return performance.now() - start;
}

/** From the write, by way of the watcher, until the new page has been fetched. */
async function timeSave(i: number): Promise<number> {
  const start = performance.now();
  fs.writeFileSync(path.join(folder, nameOf(i)), pageText(`Saved ${i}`));
  await new Promise<void>((resolve) => (onRebuilt = resolve));
  const text = await (await fetch(server.url + nameOf(i))).text();
  if (!text.includes(`<h1>Saved ${i}</h1>`)) throw new Error(`the save did not show: ${text}`);
  return performance.now() - start;
}

const builds: number[] = [];
const saves: number[] = [];
for (let round = 0; round < ROUNDS; round++) {
  builds.push(await timeBuild());
  for (let i = 0; i < SAVES_IN_A_ROUND; i++) saves.push(await timeSave(saves.length));
}
await server.close();
fs.rmSync(scratch, { recursive: true });

const [build, save] = [builds, saves].map((times) => times.sort((a, b) => a - b)[times.length >> 1]);
const range = (times: number[]): string => `${times[0].toFixed(0)} to ${times.at(-1)!.toFixed(0)}`;
console.log(`Full build of ${PAGES} pages: ${build.toFixed(0)} ms (${range(builds)})`);
console.log(`One save, until the page is fetched: ${save.toFixed(0)} ms (${range(saves)})`);
console.log(`A save takes ${((100 * save) / build).toFixed(1)}% of a build.`);
