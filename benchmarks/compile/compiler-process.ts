// Compiles one site from its files to modules with source maps, once, as a build would. Nothing is bundled.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { packageRoot } from "../../compiler/package/root.ts";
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
  // Bundled, as the package ships it: tsx would add work to every closure that the compiler makes.
  const outfile = path.join(packageRoot, `dist/benchmark-${process.pid}.mjs`);
  const entryPoints = [path.join(import.meta.dirname, "atpc.ts")];
  await build({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  const { compileFolder }: typeof import("./atpc.ts") = await import(pathToFileURL(outfile).href);
  fs.rmSync(outfile);
  return () => compileFolder(folder);
}
