// The package as a user gets it: packed, then installed into an empty folder.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import { packageRoot } from "../../compiler/bundle/package-root.ts";
import { makeFolder, writeFiles } from "../harness/folders.ts";
import { node, startServer } from "../harness/processes.ts";

const project = makeFolder({ "package.json": '{ "type": "module" }' });
let packed: string[];

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
}

const atpc = (...args: string[]) => run(project, path.join(project, "node_modules/.bin/atpc"), ...args);

before(() => {
  // Packing builds `dist` afresh, which other tests are using.
  const copy = makeFolder();
  for (const name of fs.readdirSync(packageRoot).filter((each) => !/^(\.git|dist|node_modules)$/.test(each))) {
    fs.cpSync(path.join(packageRoot, name), path.join(copy, name), { recursive: true });
  }
  fs.symlinkSync(path.join(packageRoot, "node_modules"), path.join(copy, "node_modules"));
  const tarball = path.join(copy, run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1)!);
  packed = run(copy, "tar", "-tzf", tarball).trim().split("\n");
  // The one script of any weight compiles better-sqlite3, which is optional.
  run(project, "npm", "install", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund", tarball);
});

test("the package holds no tests and no tsconfig.json, which would make it take itself for a checkout", () => {
  assert.deepEqual(
    packed.filter((name) => /^package\/(test|benchmarks)\/|tsconfig\.json$/.test(name)),
    [],
  );
});

test("init, check, build and serve", async (t) => {
  atpc("init");
  atpc("check");
  for (const target of ["workers", "lambda", "node"]) assert.match(atpc("build", "--target", target), /Built 1 page/);
  const server = await startServer(path.join(project, "dist"));
  t.after(() => server.stop());
  const response = await fetch(server.url);
  assert.equal(response.status, 200);
  assert.match(await response.text(), /Hello/);
  assert.match(atpc("run", "index.atp", "--interpret"), /Hello/);
});

test("the API and the plugin load, and have types", () => {
  writeFiles(project, {
    "program/page.atp": "`1 + 1`",
    "program/atp.config.json": "{}",
    "program/main.ts": 'import { render } from "./page.atp"; process.stdout.write(await render());',
    "program/make.mjs": `import { build } from "esbuild";
      import { compile } from "atpc";
      import atp from "atpc/esbuild";
      /** @type {number} */
      const faults = compile("page.atp").diagnostics.length;
      await build({ entryPoints: ["main.ts"], outfile: "out.mjs", bundle: true, platform: "node", format: "esm", plugins: [atp()] });
      process.exitCode = faults;`,
    "program/tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, checkJs: true, module: "nodenext", types: ["node", "atpc/pages"] },
      files: ["main.ts", "make.mjs"],
    }),
  });
  const program = path.join(project, "program");
  assert.deepEqual(node(program, ["../node_modules/typescript/bin/tsc"]), { status: 0, stdout: "", stderr: "" });
  assert.deepEqual(node(program, ["make.mjs"]), { status: 0, stdout: "", stderr: "" });
  assert.equal(node(program, ["out.mjs"]).stdout, "2");
});
