// The package as a user gets it: packed, then installed into an empty folder.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { makeFolder, writeFiles } from "../support/folders.ts";
import { node, printed, startServer } from "../support/processes.ts";

const project = makeFolder({ "package.json": '{ "type": "module" }' });
const copy = makeFolder();
let packed: string[];

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
}

const ATPC = path.join(project, "node_modules/.bin/atpc");
const atpc = (...args: string[]) => run(project, ATPC, ...args);

before(() => {
  // Packing builds `dist` afresh, which other tests are using.
  // An example that is running makes and removes files in its `.atp`.
  const filter = (from: string) => !/^(\.git|\.atp|dist|node_modules)$/.test(path.basename(from));
  for (const name of fs.readdirSync(packageRoot)) {
    fs.cpSync(path.join(packageRoot, name), path.join(copy, name), { recursive: true, filter });
  }
  writeFiles(copy, { "dist/chunks/outdated.js": "" });
  fs.symlinkSync(path.join(packageRoot, "node_modules"), path.join(copy, "node_modules"));
  const tarball = path.join(copy, run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1)!);
  packed = run(copy, "tar", "-tzf", tarball).trim().split("\n");
  install(tarball);
});

/** As npm would, but with no registry: what the package depends on, and no more, comes from this checkout. */
function install(tarball: string) {
  const readJson = (...names: string[]) => JSON.parse(fs.readFileSync(path.join(...names), "utf8"));
  const home = path.join(project, "node_modules/atpc");
  fs.mkdirSync(home, { recursive: true });
  run(home, "tar", "-xzf", tarball, "--strip-components=1");
  const { bin, dependencies, optionalDependencies } = readJson(home, "package.json");
  const link = (target: string, name: string) => {
    fs.mkdirSync(path.dirname(path.join(project, "node_modules", name)), { recursive: true });
    fs.symlinkSync(target, path.join(project, "node_modules", name));
  };
  link(path.join(home, bin.atpc), ".bin/atpc");
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies }))
    link(path.join(packageRoot, "node_modules", name), name);
}

test("the package holds no tests and no tsconfig.json, which would make it take itself for a checkout", () => {
  assert.deepEqual(
    packed.filter((name) => /^package\/(test|benchmarks)\/|tsconfig\.json$/.test(name)),
    [],
  );
});

test("packing leaves out what earlier builds left behind", () => {
  assert.ok(packed.includes("package/dist/cli.js") && !packed.includes("package/dist/chunks/outdated.js"));
});

test("prepare leaves a current dist alone, and takes no file from a running atpc", () => {
  const dist = path.join(copy, "dist");
  const stock = () =>
    fs
      .readdirSync(dist, { recursive: true, encoding: "utf8" })
      .map((name) => `${name} ${fs.statSync(path.join(dist, name)).ctimeMs}`);
  const built = stock();
  run(copy, "npm", "run", "prepare");
  assert.deepEqual(stock(), built);

  const chunks = fs.readdirSync(path.join(dist, "chunks"));
  fs.appendFileSync(path.join(copy, "compiler/commands/dev/server.ts"), 'console.log("edited");');
  run(copy, "npm", "run", "prepare");
  const after = fs.readdirSync(path.join(dist, "chunks"));
  assert.ok(after.length > chunks.length && chunks.every((name) => after.includes(name)));
});

test("dev serves the tools, and starts an example", async (t) => {
  const site = makeFolder({ "atp.config.json": "{}", "index.atp": "mine" });
  const child = spawn(ATPC, ["dev", site, "--tools", "--port", "0"], { env: { ...process.env, ATP_TOOLS_USERS: "" } });
  t.after(() => child.kill() && once(child, "exit"));
  const [, url, password] = await printed(child, /Tools on (\S+) as user tools, password (\S+)\n/);
  const headers = { authorization: `Basic ${btoa(`tools:${password}`)}`, connection: "close" };
  for (const [target, expected] of [
    ["", /SQL Query Tool/],
    ["style.css", /\{/],
    ["dview/", /Set Dictionary/],
    ["example.atp?name=guestbook", /Cupertino/],
  ] as const) {
    const response = await fetch(url + target, { headers });
    assert.equal(response.status, 200, target);
    assert.match(await response.text(), expected);
  }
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
