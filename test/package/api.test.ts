import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import atp from "../../compiler/build/esbuild-plugin.ts";
import { build, compile } from "../../compiler/index.ts";
import { makeFolder, writeFiles } from "../support/folders.ts";

test("compile gives a page's module and includes, or its faults at their own lines", () => {
  const site = makeFolder({ "atp.config.json": "{}", "a/b.atp": '<!--#include virtual="/c.inc"-->', "c.inc": "`1`" });
  const good = compile(path.join(site, "a/b.atp"));
  assert.match(good.code!, /export function render/);
  assert.deepEqual([good.includes, good.diagnostics], [["c.inc"], []]);
  writeFiles(site, { "c.inc": "\n <SERVER>" });
  const { code, diagnostics } = compile(path.join(site, "a/b.atp"));
  const [{ file, line, column, text }] = diagnostics;
  assert.deepEqual([code, file, line, column], [undefined, "c.inc", 2, 2]);
  assert.match(text, /^c\.inc:2:2: error: .*unclosed-block/);
  assert.throws(() => compile(path.join(site, "none.atp")), /is not a file/);
});

test("build tells its progress and the sizes of what it wrote", async () => {
  const site = makeFolder({ "a.atp": "a".repeat(5000), "b.atp": "b", "c.css": "123" });
  const steps: string[] = [];
  const { summary } = await build(site, {
    onProgress: ({ stage, done, total }) => steps.push(`${stage} ${done}/${total}`),
  });
  assert.deepEqual(steps, ["compiling 0/2", "compiling 1/2", "bundling 2/2", "writing 2/2"]);
  const chunks = path.join(site, "dist/chunks");
  const script = fs.readdirSync(chunks).find((name) => /^a\.atp-\w+\.mjs$/.test(name))!;
  assert.deepEqual(summary!.pages[0], { name: "a.atp", bytes: fs.statSync(path.join(chunks, script)).size });
  assert.deepEqual(summary!.staticFiles, [{ name: "c.css", bytes: 3 }]);
  await assert.rejects(build(site, { target: "vax" as "node" }), /node, lambda, workers/);
});

function optionsFor(folder: string): esbuild.BuildOptions {
  const output = { outfile: "out.mjs", format: "esm", sourcemap: true, platform: "node" } as const;
  return {
    absWorkingDir: folder,
    entryPoints: ["main.js"],
    bundle: true,
    logLevel: "silent",
    plugins: [atp()],
    ...output,
  };
}

test("the plugin imports pages of two sites, each with its own globals and paths", async (t) => {
  const folder = makeFolder({
    "main.js": `export * as a from "./one/a.atp"; export * as b from "./one/in/b.atp";
      export * as other from "./two/a.atp"; export * as fails from "./two/fails.atp";`,
    "one/atp.config.json": '{ "globals": "g.ts", "paths": { "/in": { "realm": "In", "variables": { "V": "v" } } } }',
    "one/g.ts": "let count = 0; export async function next() { return ++count; }",
    "one/a.atp": "`next()` `atp.request.name` `atp.request.SCRIPT_NAME`",
    "one/in/b.atp": "`next()` `atp.request.V`",
    "two/atp.config.json": '{ "globals": "g.ts" }',
    "two/g.ts": 'export const next = () => "two";',
    "two/a.atp": "`next()`",
    "two/fails.atp": "\n<SERVER>null.x</SERVER>",
  });
  await esbuild.build(optionsFor(folder));
  const { a, b, other, fails } = await import(pathToFileURL(path.join(folder, "out.mjs")).href);
  const text = async (bytes: Promise<Uint8Array>) => Buffer.from(await bytes).toString();
  assert.equal(await text(a.render({ name: "<" })), "1 &lt; /a.atp");
  assert.equal(await text(b.render()), "2 v");
  assert.equal(await text(other.render()), "two");
  assert.equal(await (await a.fetch(new Request("http://localhost/any?name=x"))).text(), "3 x /any");
  assert.equal((await b.fetch(new Request("http://localhost/any"))).status, 401);
  t.mock.method(console, "error", () => {});
  await assert.rejects(fails.render(), /fails\.atp:2:\d+: TypeError/);
});

test("the plugin reports a fault at the include's line, and sees it mended", async (t) => {
  const folder = makeFolder({
    "main.js": 'import "./a.atp";',
    "a.atp": '<!--#include file="b.inc"-->',
    "b.inc": "\né <SERVER>",
  });
  const context = await esbuild.context(optionsFor(folder));
  t.after(() => context.dispose());
  await assert.rejects(context.rebuild(), ({ errors: [{ location }] }: esbuild.BuildFailure) => {
    assert.deepEqual([path.basename(location!.file), location!.line, location!.column], ["b.inc", 2, 3]);
    return true;
  });
  writeFiles(folder, { "b.inc": "mended" });
  assert.deepEqual((await context.rebuild()).errors, []);
});
