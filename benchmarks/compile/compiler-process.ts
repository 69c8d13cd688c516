// Compiles one site from its files to modules with source maps, once, as a build would. Nothing is bundled.
import fs from "node:fs";
import path from "node:path";
import { MARKO_OPTIONS, SVELTE_OPTIONS } from "../engines/peers.ts";

const [compiler, folder] = process.argv.slice(2);
const files = fs.readdirSync(folder).map((name) => path.join(folder, name));
const run = await load();
const start = performance.now();
run();
process.send!(performance.now() - start, () => process.exit());

async function load(): Promise<() => void> {
  if (compiler === "Svelte") {
    const { compile } = await import("svelte/compiler");
    return () =>
      files.forEach((filename) => compile(fs.readFileSync(filename, "utf8"), { ...SVELTE_OPTIONS, filename }));
  }
  if (compiler === "Marko") {
    const { compileFileSync } = await import("@marko/compiler");
    return () => files.forEach((file) => compileFileSync(file, { ...MARKO_OPTIONS, sourceMaps: true }));
  }
  const { compileSite } = await import("../../compiler/build/compile-site.ts");
  const { Report } = await import("../../compiler/diagnostics/diagnostic.ts");
  const { loadSite } = await import("../../compiler/site/load-site.ts");
  return () => {
    const report = new Report();
    compileSite(loadSite(folder, report), report);
    if (report.all.length > 0) throw new Error(report.all[0].message);
  };
}
