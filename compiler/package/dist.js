// Keeps `dist/` in step with the sources in a checkout. This is JavaScript because it runs before anything is built.
// Several processes may do it at once, so each file arrives by a rename, and the one that bears the date comes last.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

/** What `exports` in package.json offers, by its name in `dist/`. */
const LIBRARIES = { index: "compiler/index.ts", esbuild: "compiler/build/esbuild-plugin.ts" };

/** Each bears the date of its part of `dist/`. */
const PROGRAM = "dist/cli.js";
const RUNTIME_TYPES = "dist/types/runtime/index.d.ts";
const LIBRARY_TYPES = "dist/types/compiler/index.d.ts";

/**
 * Builds `dist/cli.js` and the libraries if they are out of date. False if the sources do not build; esbuild has then said why.
 * @param {string} root
 * @returns {Promise<boolean>}
 */
export async function refreshProgram(root) {
  return !isStale(root, path.join(root, PROGRAM), ["compiler", "runtime"]) || (await buildProgram(root)) !== undefined;
}

/**
 * Builds the runtime's declarations, in `dist/types`, if they are out of date.
 * @param {string} root
 * @returns {void}
 */
export function refreshTypes(root) {
  if (isStale(root, path.join(root, RUNTIME_TYPES), ["runtime"])) buildRuntimeTypes(root);
}

/**
 * The same for the libraries' declarations.
 * @param {string} root
 * @returns {void}
 */
export function refreshLibraryTypes(root) {
  if (isStale(root, path.join(root, LIBRARY_TYPES), ["compiler", "runtime"])) buildLibraryTypes(root);
}

/**
 * Builds all of `dist/`, then removes what earlier builds left there. False if the sources do not build.
 * @param {string} root
 * @returns {Promise<boolean>}
 */
export async function rebuildAll(root) {
  const program = await buildProgram(root);
  if (!program) return false;
  const built = new Set([...program, ...buildRuntimeTypes(root), ...buildLibraryTypes(root)]);
  const dist = path.join(root, "dist");
  for (const name of fs.readdirSync(dist, { recursive: true, encoding: "utf8" })) {
    const file = path.join(dist, name);
    if (!built.has(file) && fs.statSync(file, { throwIfNoEntry: false })?.isFile()) fs.rmSync(file, { force: true });
  }
  return true;
}

/**
 * @param {string} root
 * @returns {Promise<string[] | undefined>} The files written.
 */
async function buildProgram(root) {
  const program = path.join(root, PROGRAM);
  const started = new Date();
  const { build } = await import("esbuild");
  const result = await build({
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
  }).catch(() => undefined);
  if (!result) return undefined;
  const files = result.outputFiles.toSorted((a, b) => Number(a.path === program) - Number(b.path === program));
  for (const file of files) replaceFile(file.path, file.contents, started);
  return files.map((file) => file.path);
}

/**
 * @param {string} root
 * @returns {string[]}
 */
function buildRuntimeTypes(root) {
  return buildTypes(root, sourcesIn(path.join(root, "runtime")), RUNTIME_TYPES);
}

/**
 * @param {string} root
 * @returns {string[]}
 */
function buildLibraryTypes(root) {
  const sources = Object.values(LIBRARIES).map((file) => path.join(root, file));
  return buildTypes(root, sources, LIBRARY_TYPES);
}

/**
 * Fills the folder in which `index` lies.
 * @param {string} root
 * @param {string[]} sources
 * @param {string} index
 * @returns {string[]} The files written.
 */
function buildTypes(root, sources, index) {
  const types = path.join(root, "dist/types");
  const stamp = path.join(root, index);
  const started = new Date();
  const scratch = path.join(root, `dist/.types-${process.pid}`);
  try {
    emitDeclarations(sources, root, scratch);
    const files = sourcesIn(path.join(scratch, path.relative(types, path.dirname(stamp)))).map((from) => [
      from,
      path.join(types, path.relative(scratch, from)),
    ]);
    files.sort(([, a], [, b]) => Number(a === stamp) - Number(b === stamp));
    for (const [from, to] of files) replaceFile(to, fs.readFileSync(from), started);
    return files.map(([, to]) => to);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * Has tsc write the declarations of `files` and of what they import. Type errors do not stop it.
 * @param {string[]} files
 * @param {string} rootDir
 * @param {string} outDir
 * @returns {void}
 */
export function emitDeclarations(files, rootDir, outDir) {
  const { resolve } = createRequire(import.meta.url);
  const packageFolder = (/** @type {string} */ name) => path.dirname(resolve(`${name}/package.json`));
  const compilerOptions = {
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    strict: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    target: "esnext",
    lib: ["esnext"],
    module: "preserve",
    types: ["node"],
    typeRoots: [path.dirname(packageFolder("@types/node"))],
    newLine: "lf",
    rootDir,
    outDir,
  };
  fs.mkdirSync(outDir, { recursive: true });
  fs.writeFileSync(path.join(outDir, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  const tsc = path.join(packageFolder("typescript"), "bin/tsc");
  process.getBuiltinModule("node:child_process").spawnSync(process.execPath, [tsc, "-p", outDir], { stdio: "ignore" });
}

/**
 * An installed package has no tsconfig.json, and its dates mean nothing.
 * @param {string} root
 * @param {string} product
 * @param {string[]} folders
 * @returns {boolean}
 */
function isStale(root, product, folders) {
  const built = fs.statSync(product, { throwIfNoEntry: false })?.mtimeMs;
  if (built === undefined) return true;
  if (!fs.existsSync(path.join(root, "tsconfig.json"))) return false;
  const sources = folders.flatMap((folder) => sourcesIn(path.join(root, folder)));
  return sources.some((file) => (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > built);
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function sourcesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => /\.[jt]s$/.test(name)).map((name) => path.join(folder, name));
}

/**
 * @param {string} file
 * @param {Uint8Array} contents
 * @param {Date} date When the sources were read: one that is saved during the build is newer.
 * @returns {void}
 */
function replaceFile(file, contents, date) {
  const draft = `${file}.${process.pid}`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(draft, contents);
  fs.utimesSync(draft, date, date);
  fs.renameSync(draft, file);
}
