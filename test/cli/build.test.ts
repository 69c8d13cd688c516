import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ProgressLine } from "../../compiler/cli/progress.ts";
import { makeFolder, readFolder, writeFiles } from "../support/folders.ts";
import { atpc, buildElsewhere, startServer, typeCheck } from "../support/processes.ts";

test("the same site gives the same bytes, wherever it lies and whatever the output folder", () => {
  const files = {
    "atp.config.json": '{ "globals": "g.ts" }',
    "g.ts": 'export * from "./one.ts";',
    "one.ts": "export const one = 1;",
    "index.atp": "`one`",
    "a/b.atp": "`atp.request.q`",
    "a/c.css": "",
  };
  const site = makeFolder(files);
  const elsewhere = path.join(makeFolder(), "deep/er");
  assert.match(atpc(site, "build").stdout, /Built 2 pages and 1 static file into dist/);
  assert.equal(atpc(makeFolder(), "build", makeFolder(files), "--out", elsewhere).status, 0);
  const output = readFolder(elsewhere);
  assert.deepEqual(output, readFolder(path.join(site, "dist")));
  assert.deepEqual(JSON.parse(output["src/a/b.atp.ts.map"]).sources, ["a/b.atp"]);
});

test("a failed build reports every error and leaves the earlier output whole", () => {
  const site = makeFolder({ "a.atp": "a", "b.atp": "b" });
  atpc(site, "build");
  const earlier = readFolder(path.join(site, "dist"));
  writeFiles(site, {
    "a.atp": "<SERVER>",
    "b.atp": "\n<SERVER>1 +</SERVER>",
    "atp.config.json": '{ "escap": "none" }',
  });
  const { status, stdout, stderr } = atpc(site, "build");
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^atp\.config\.json:1:3: [^]*^a\.atp:1:1: [^]*^b\.atp:2:[^]*^3 errors/m);
  assert.deepEqual(readFolder(path.join(site, "dist")), earlier);
});

test("a build replaces its own files and keeps others", () => {
  const site = makeFolder({ "a.atp": "a", "gone.atp": "", "gone.css": "" });
  atpc(site, "build");
  for (const name of ["gone.atp", "gone.css"]) fs.rmSync(path.join(site, name));
  writeFiles(site, { "dist/notes.txt": "mine" });
  assert.match(atpc(site, "build").stdout, /1 page and 0 static files/);
  const output = readFolder(path.join(site, "dist"));
  assert.deepEqual([Object.keys(output).filter((name) => /gone|stage/.test(name)), output["notes.txt"]], [[], "mine"]);
});

test("a folder that is not this version's output is left alone", () => {
  const site = makeFolder({ "a.atp": "", "mine/index.mjs": "mine", "later/atpc-build.json": '{ "format": 99 }' });
  const earlier = readFolder(site);
  for (const [out, message] of [
    ["mine", /not the output/],
    [".", /not the output/],
    ["a.atp", /not the output/],
    ["later", /later atpc/],
  ] as const) {
    const { status, stderr } = atpc(site, "build", "--out", out);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
  assert.deepEqual(readFolder(site), earlier);
});

test("pages that only include each other are an error", () => {
  const site = makeFolder({
    "a.atp": '<!--#include file="b.atp"-->',
    "b.atp": '<!--#include file="a.atp"-->',
    "c.atp": "",
  });
  const { status, stderr } = atpc(site, "build");
  assert.equal(status, 1);
  assert.match(stderr, /include-cycle/);
});

test("an import that cannot be found is an error at its place", () => {
  const site = makeFolder({
    "atp.config.json": '{ "globals": "g.ts" }',
    "g.ts": '\nexport { x } from "./nowhere.ts";',
    "a.atp": "`x`",
  });
  const { status, stderr } = atpc(site, "build");
  assert.equal(status, 1);
  assert.match(stderr, /^g\.ts:2:19: error: .*nowhere/);
  assert.equal(fs.existsSync(path.join(site, "dist")), false);
});

test("each page has a chunk of its own, and multipart is linked only if a page reads the request", () => {
  const scriptsOf = (page: string) => {
    const files = readFolder(buildElsewhere(makeFolder({ "a.atp": page, "b.atp": "second page" })));
    return Object.entries(files).filter(([name]) => name.endsWith(".mjs"));
  };
  const plain = scriptsOf("first page");
  assert.match(
    plain
      .filter(([, code]) => /(first|second) page/.test(code))
      .map(([name]) => name)
      .sort()
      .join(),
    /^chunks\/a\.atp-\w+\.mjs,chunks\/b\.atp-\w+\.mjs$/,
  );
  assert.ok(!plain.some(([, code]) => code.includes("content-disposition:")));
  assert.ok(scriptsOf("`atp.request.q`").some(([, code]) => code.includes("content-disposition:")));
});

test("globals may use Node and CommonJS packages; the copied output serves and passes tsc", async (t) => {
  const build = buildElsewhere(
    makeFolder({
      "atp.config.json": '{ "globals": "lib/g.ts", "extensions": [".atp", ".ssjs"] }',
      "lib/g.ts": 'import base from "base"; export function nameOf(file: string): string { return base(file); }',
      "node_modules/base/index.js": 'module.exports = require("path").posix.basename;',
      "index.ssjs": "`nameOf('a/b')`",
    }),
  );
  const server = await startServer(build);
  t.after(() => server.stop());
  assert.equal(await (await fetch(server.url)).text(), "b");
  assert.deepEqual(typeCheck(build), { status: 0, stdout: "", stderr: "" });

  writeFiles(build, {
    "src/wrong.ts":
      'import { nameOf } from "#globals"; import type { Page } from "atpc/runtime"; nameOf(1); (null! as Page).nothing;',
  });
  assert.match(typeCheck(build).stdout, /'number' is not assignable[^]*'nothing' does not exist/);
});

test("a build ends with the sizes of its largest pages", () => {
  const pages = Array.from({ length: 12 }, (_, i) => [`p${i}.atp`, "x".repeat(i * 1000)]);
  const { stdout, stderr } = atpc(makeFolder(Object.fromEntries(pages)), "build", "--target", "lambda");
  assert.match(
    stdout,
    /^ +11\.\d kB {2}p11\.atp\n[^]*kB {2}2 smaller pages\n.*kB {2}runtime[^]*Built 12 pages[^]*sam deploy/,
  );
  assert.doesNotMatch(stderr, /error|warning/);
});

test("progress shows only once a build is long: on one line in a terminal, and now and then in a log", () => {
  for (const [isTTY, expected] of [
    [true, "\rCompiling page 3 of 4\x1b[K\rCompiling page 4 of 4\x1b[K\rBundling\x1b[K\r\x1b[K"],
    [false, "Compiling page 4 of 4\nBundling\n"],
  ] as const) {
    let [written, now] = ["", 0];
    const line = new ProgressLine({ isTTY, write: (text) => Boolean((written += text)) }, () => now);
    for (const [done, time] of [0, 400, 600, 6000].entries()) {
      now = time;
      line.show({ stage: "compiling", done, total: 4 });
    }
    line.show({ stage: "bundling", done: 4, total: 4 });
    line.clear();
    assert.equal(written, expected);
  }
});

test("a server's module and a field table are not published, and the bundle does not show where the site lay", () => {
  const tuxedo = { fieldTables: ["fields.txt"], services: { ECHO: { module: "echo.js" } } };
  const site = makeFolder({
    "atp.config.json": JSON.stringify({ tuxedo }),
    "fields.txt": "NAME 1 string",
    "echo.js": 'export { default } from "./same.js";',
    "same.js": "export default (request) => request;",
    "a.atp": '<SERVER>new atp.fml_buffer("fml32")</SERVER>',
  });
  assert.match(atpc(site, "build").stdout, /0 static files/);
  assert.ok(!Object.values(readFolder(path.join(site, "dist"))).some((text) => text.includes(path.basename(site))));
});
