// Keeps `dist/` in step with the sources in a checkout. This is JavaScript because it runs before anything is built.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { declarationsOf } from "./declarations.js";

/** What `exports` in package.json offers, by its name in `dist/`. */
const LIBRARIES = { index: "compiler/index.ts", esbuild: "compiler/build/esbuild-plugin.ts" };

/** `stamp` bears the date of its part. `make` gives the files by path in `dist/`, or none after saying why. */
const PARTS = {
  program: { stamp: "cli.js", make: bundleProgram },
  types: { stamp: "types/runtime/index.d.ts", make: declareTypes },
};

/**
 * Builds a part if it is out of date. False if the sources do not build.
 * @param {string} root
 * @param {keyof typeof PARTS} part
 * @returns {boolean}
 */
export function refresh(root, part) {
  const { stamp, make } = PARTS[part];
  if (!isStale(root, path.join(root, "dist", stamp))) return true;
  // A source that is saved during the build is newer than this.
  const started = new Date();
  const files = make(root);
  // Several processes may build at once, so each file arrives by a rename, and the stamp comes last.
  for (const [name, contents] of files.sort(([a], [b]) => Number(a === stamp) - Number(b === stamp))) {
    const file = path.join(root, "dist", name);
    const draft = `${file}.${process.pid}`;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(draft, contents);
    fs.utimesSync(draft, started, started);
    fs.renameSync(draft, file);
  }
  return files.length > 0;
}

/** @typedef {(root: string) => [name: string, contents: string][]} Maker */

/** @type {Maker} */
function bundleProgram(root) {
  /** @type {typeof import("esbuild")} */
  const { buildSync } = createRequire(import.meta.url)("esbuild");
  try {
    return buildSync({
      absWorkingDir: root,
      entryPoints: { cli: "compiler/cli/main.ts", ...LIBRARIES },
      outdir: "dist",
      chunkNames: "chunks/[name]-[hash]",
      bundle: true,
      splitting: true,
      packages: "external",
      platform: "node",
      format: "esm",
      target: "node20.19",
      write: false,
      logLevel: "error",
    }).outputFiles.map((file) => [path.relative(path.join(root, "dist"), file.path), file.text]);
  } catch {
    return [];
  }
}

/** @type {Maker} */
function declareTypes(root) {
  const sources = [...Object.values(LIBRARIES).map((file) => path.join(root, file)), ...sourcesIn(root, "runtime")];
  return declarationsOf(sources, root).map(([name, text]) => [`types/${name}`, text]);
}

/**
 * An installed package has no tsconfig.json, and its dates mean nothing.
 * @type {(root: string, product: string) => boolean}
 */
function isStale(root, product) {
  const dateOf = (/** @type {string} */ file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const built = dateOf(product);
  if (built === 0 || !fs.existsSync(path.join(root, "tsconfig.json"))) return built === 0;
  return [...sourcesIn(root, "compiler"), ...sourcesIn(root, "runtime")].some((file) => dateOf(file) > built);
}

/** @type {(root: string, folder: string) => string[]} */
function sourcesIn(root, folder) {
  const names = fs.readdirSync(path.join(root, folder), { recursive: true, encoding: "utf8" });
  return names.filter((name) => /\.[jt]s$/.test(name)).map((name) => path.join(root, folder, name));
}
