import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { makeFolder, readFolder } from "../support/folders.ts";
import { atpc } from "../support/processes.ts";

/** As `npm install` would, but with no registry. */
function install(project: string): void {
  const { devDependencies } = JSON.parse(readFolder(project)["package.json"]);
  for (const [name, source] of Object.entries<string>(devDependencies)) {
    const target = source.startsWith("file:")
      ? path.resolve(project, source.slice(5))
      : path.join(packageRoot, "node_modules", name);
    const { bin = {} } = JSON.parse(fs.readFileSync(path.join(target, "package.json"), "utf8"));
    const links = Object.entries<string>(bin).map(([command, file]) => [`.bin/${command}`, path.join(target, file)]);
    for (const [link, to] of [[name, target], ...links]) {
      fs.mkdirSync(path.dirname(path.join(project, "node_modules", link)), { recursive: true });
      fs.symlinkSync(to, path.join(project, "node_modules", link));
    }
  }
}

test("every step of a new project's workflow passes, and its test is not published", () => {
  const parent = makeFolder();
  const project = path.join(parent, "new");
  assert.match(
    atpc(parent, "init", "new").stdout,
    /Next:\n {2}cd new\n {2}npm install\n {2}npm run check\n {2}npm run dev\n/,
  );
  const steps = readFolder(project)[".github/workflows/atpc.yml"].match(/(?<=- run: ).*/g)!;
  assert.equal(steps.shift(), "npm ci");
  install(project);
  // Under this variable a test runner reports to its parent, and always exits with 0.
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  const output = steps.map((step) => execSync(step, { cwd: project, env, encoding: "utf8", stdio: "pipe" })).join("");
  assert.match(output, /nothing to report.*> tsc.*Built 1 page.*pass 1\n.*fail 0/s);
  assert.deepEqual(
    fs.readdirSync(path.join(project, "dist/public")).filter((name) => !name.startsWith("style.css")),
    [],
  );
});

test("a package.json that is there keeps all that it has, and its layout", () => {
  const before = { name: "mine", scripts: { dev: "vite" }, dependencies: { atpc: "1.2.3" } };
  const folder = makeFolder({ "old.atp": "", "package.json": JSON.stringify(before, undefined, "\t") });
  assert.match(atpc(folder, "init").stdout, /updated package.json.*npm run check\n {2}npx atpc dev\n$/s);
  const scripts = { dev: "vite", check: "atpc check", build: "atpc build", start: "node dist/index.mjs" };
  assert.equal(readFolder(folder)["package.json"], JSON.stringify({ ...before, scripts }, undefined, "\t"));
});

test("a package.json that cannot be read stops init before it writes anything", () => {
  const folder = makeFolder({ "package.json": "{" });
  const { status, stderr } = atpc(folder, "init");
  assert.deepEqual([status, fs.readdirSync(folder)], [2, ["package.json"]]);
  assert.match(stderr, /package.json cannot be read/);
});
