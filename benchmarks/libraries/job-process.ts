// Does one job on a site with the package as it ships, and answers with the time it took.
import assert from "node:assert/strict";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../../compiler/package/root.ts";
import type { SiteLibrary } from "../../runtime/hosts/node/library.ts";

export type Job = "compile" | "build" | "render";

const [WARM_UP_MILLISECONDS, MILLISECONDS, BATCH] = [1500, 1000, 20];

const [job, folder] = process.argv.slice(2) as [Job, string];
const load = (...parts: string[]) => import(pathToFileURL(path.join(...parts)).href);
process.send!(await measure(), () => process.exit());

async function measure(): Promise<number> {
  if (job === "render") {
    const site: SiteLibrary = (await load(folder, "dist/site.mjs")).default;
    const renderBatch = async (): Promise<void> => {
      for (let i = 0; i < BATCH; i++) await site.render("/page.atp");
    };
    const timeRender = async (milliseconds: number): Promise<number> => {
      let [spent, renders] = [0, 0];
      for (; spent < milliseconds; renders += BATCH) spent += await cpuTime(renderBatch);
      return spent / renders;
    };
    await timeRender(WARM_UP_MILLISECONDS);
    return timeRender(MILLISECONDS);
  }
  const { compile, build }: typeof import("../../compiler/index.ts") = await load(packageRoot, "dist/index.js");
  if (job === "compile") return cpuTime(() => assert.ok(compile(path.join(folder, "page0.atp")).code));
  // By the clock, since esbuild works in a process of its own.
  const start = performance.now();
  const { summary, diagnostics } = await build(folder);
  assert.ok(summary, diagnostics[0]?.text);
  return performance.now() - start;
}

/** In milliseconds. */
async function cpuTime(run: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
