// What one save costs in `atpc dev` on 1,000 pages, against a full build of them.
import fs from "node:fs";
import path from "node:path";
import { startDevServer } from "../../compiler/commands/dev/server.ts";
import { build } from "../../compiler/index.ts";
import { atpSite } from "../compile/pages.ts";
import { type Spread, spreadOf } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";

const ROUNDS = 3;
const SAVES_IN_A_ROUND = 5;

/** Milliseconds. A save lasts from the write, by way of the watcher, until the new page has been fetched. */
export async function measureSaves(): Promise<{ build: Spread; save: Spread }> {
  const files = atpSite(1000);
  const [folder, out] = [scratchFolder(files), path.join(scratchFolder(), "dist")];
  let onRebuilt = (): void => {};
  const options = { env: {}, log: console.error, onDiagnostics() {}, onRebuilt: () => onRebuilt() };
  const server = await startDevServer([{ ...options, folder, prefix: "" }], 0);

  async function buildAll(): Promise<void> {
    const { summary, diagnostics } = await build(folder, { out });
    if (!summary) throw new Error(diagnostics[0].text);
  }

  async function save(name: string): Promise<void> {
    fs.writeFileSync(path.join(folder, name), files[name].replace('"Page ', '"Saved '));
    await new Promise<void>((resolve) => (onRebuilt = resolve));
    const text = await (await fetch(`${server.url}${name}?rows=[]`)).text();
    if (!text.includes("<h1>Saved ")) throw new Error(`the save did not show: ${text}`);
  }

  const builds: number[] = [];
  const saves: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    builds.push(await time(buildAll));
    for (let i = 0; i < SAVES_IN_A_ROUND; i++) saves.push(await time(() => save(`page${saves.length}.atp`)));
  }
  await server.close();
  return { build: spreadOf(builds), save: spreadOf(saves) };
}

async function time(run: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}
