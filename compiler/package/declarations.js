import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";

/**
 * What tsc declares for `files` and for what they import, by path from `root`. Type errors do not stop it.
 * @param {string[]} files
 * @param {string} root
 * @returns {[name: string, text: string][]}
 */
export function declarationsOf(files, root) {
  const { resolve } = createRequire(import.meta.url);
  const packageFolder = (/** @type {string} */ name) => path.dirname(resolve(`${name}/package.json`));
  const outDir = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"));
  // From the top of the disk, since tsc writes beside any module that lies outside its root.
  const rootDir = path.parse(root).root;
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
  try {
    fs.writeFileSync(path.join(outDir, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
    const command = [path.join(packageFolder("typescript"), "bin/tsc"), "-p", outDir];
    process.getBuiltinModule("node:child_process").spawnSync(process.execPath, command, { stdio: "ignore" });
    return declarationsIn(path.join(outDir, path.relative(rootDir, root)));
  } finally {
    fs.rmSync(outDir, { recursive: true, force: true });
  }
}

/**
 * @param {string} folder
 * @returns {[name: string, text: string][]}
 */
export function declarationsIn(folder) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.d\.[cm]?ts$/.test(name))
    .map((name) => [name.split(path.sep).join("/"), fs.readFileSync(path.join(folder, name), "utf8")]);
}
