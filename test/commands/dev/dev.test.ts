import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../../../compiler/package/root.ts";
import { startDevServer } from "../../../compiler/commands/dev/server.ts";
import { Watcher } from "../../../compiler/commands/dev/watcher.ts";
import { type Files, makeFolder, writeFiles } from "../../support/folders.ts";
import { atpc, printed } from "../../support/processes.ts";
import { openBrowser, withoutBrowser } from "../../support/browser.ts";

async function serve(files: Files, { interpret = false, beside = {} as Record<string, Files> } = {}) {
  const folder = makeFolder(files);
  const events = new EventEmitter();
  const compiled: string[] = [];
  const options = { env: {}, log() {}, onDiagnostics() {}, interpret };
  const watched = { onCompiled: (name: string) => compiled.push(name), onRebuilt: () => events.emit("rebuilt") };
  const others = Object.entries(beside).map(([prefix, each]) => ({ ...options, prefix, folder: makeFolder(each) }));
  const server = await startDevServer([{ ...options, ...watched, folder, prefix: "" }, ...others], 0);
  /** Gives the pages that the change compiled. */
  async function change(make: () => void): Promise<string[]> {
    compiled.length = 0;
    make();
    await once(events, "rebuilt", { signal: AbortSignal.timeout(60_000) });
    return [...new Set(compiled)].sort();
  }
  return {
    ...server,
    folder,
    save: (saved: Files) => change(() => writeFiles(folder, saved)),
    remove: (name: string) => change(() => fs.rmSync(path.join(folder, name))),
    async get(target: string) {
      const response = await fetch(server.url + target);
      return `${response.status} ${(await response.text()).replace(/<script src="\/.atpc.*\n/, "")}`.trim();
    },
    [Symbol.asyncDispose]: server.close,
  };
}

test("a save compiles only the pages that it affects, and the site's modules keep their state", async () => {
  await using dev = await serve({
    "atp.config.json": '{ "globals": "globals.ts" }',
    "globals.ts": 'import { step } from "./step.js"; let n = 0; export function next() { return (n += step); }',
    "step.js": "export const step = 1;",
    "a.atp": '<!--#include file="head.html"-->a`next()`',
    "b.atp": '<SERVER>atp.execute("head.html")</SERVER>b',
    "c.atp": '<!--#include file="later.inc"-->c',
    "head.html": "one ",
    "style.css": "p {}",
  });
  assert.equal(await dev.get("a.atp"), "200 one a1");
  assert.deepEqual(await dev.save({ "head.html": "two " }), ["a.atp", "b.atp"]);
  assert.equal(await dev.get("a.atp"), "200 two a2");
  assert.deepEqual(await dev.save({ "style.css": "p { top: 0 }" }), []);
  assert.equal(await dev.get("style.css"), "200 p { top: 0 }");

  assert.match(await dev.get("c.atp"), /^500 .*the site has no file later.inc/s);
  assert.deepEqual(await dev.save({ "later.inc": "now " }), ["c.atp"]);
  assert.equal(await dev.get("c.atp"), "200 now c");
  assert.deepEqual(await dev.save({ "sub/index.atp": "new" }), ["sub/index.atp"]);
  assert.equal(await dev.get("sub"), "200 new");
  await dev.remove("c.atp");
  for (const name of ["c.atp", "head.html", "later.inc", "step.js", "globals.ts", "atp.config.json"]) {
    assert.equal(await dev.get(name), "404 Not Found", name);
  }

  await dev.save({ "step.js": "export const step = ;" });
  assert.match(await dev.get("a.atp"), /^500 .*step.js:1:21/s);
  assert.deepEqual(await dev.save({ "step.js": "export const step = 10;" }), []);
  assert.equal(await dev.get("a.atp"), "200 two a10");
  await dev.save({ "atp.config.json": '{ "global": 1 }' });
  assert.match(await dev.get("a.atp"), /^500 .*Did you mean &quot;globals&quot;/s);
});

for (const interpret of [false, true]) {
  test(`a save of DDL reaches the pages that name it, ${interpret ? "interpreted" : "compiled"}`, async () => {
    const files = {
      "atp.config.json": '{ "globals": "globals.ts" }',
      "globals.ts": "let n = 0; export async function next() { return ++n; }",
      "a.atp": '`new atp.dictionary("bank.ddl").element.msg.owner.length`',
      "b.atp": "`next()`",
      "bank.ddl": "?SOURCE types.ddl\nDEF msg.\n 02 owner TYPE person.\nEND.",
      "types.ddl": "DEF person PIC X(8).",
    };
    await using dev = await serve(files, { interpret });
    assert.deepEqual([await dev.get("a.atp"), await dev.get("b.atp")], ["200 8", "200 1"]);
    await dev.save({ "notes.txt": "notes" });
    assert.deepEqual([await dev.get("notes.txt"), await dev.get("b.atp")], ["200 notes", "200 2"]);
    assert.deepEqual(await dev.save({ "types.ddl": "DEF person PIC X(12)." }), ["a.atp"]);
    assert.equal(await dev.get("a.atp"), "200 12");
  });
}

test("a save that closely follows another is not missed", async () => {
  await using dev = await serve({ "a.atp": "" });
  for (const text of ["a", "bb", "ccc"]) assert.deepEqual(await dev.save({ "a.atp": text }), ["a.atp"]);
});

test("a file that closely follows its folder is not missed", async (t) => {
  const folder = makeFolder();
  const events = new EventEmitter();
  const missing = new Set<string>();
  const onChange = (names: string[]) => {
    for (const name of names) missing.delete(name);
    events.emit("change");
  };
  const watcher = new Watcher(folder, onChange, assert.fail);
  t.after(() => watcher.close());
  await watcher.ready;
  for (let i = 0; i < 120; i++) {
    fs.mkdirSync(path.join(folder, String(i)));
    // Each file arrives at another point in the watcher's reading of its folder.
    for (let turn = 0; turn < i % 40; turn++) await fs.promises.stat(folder);
    writeFiles(folder, { [`${i}/a.atp`]: "" });
    missing.add(`${i}/a.atp`);
  }
  const signal = AbortSignal.timeout(60_000);
  while (missing.size > 0) await once(events, "change", { signal }).catch(() => assert.fail([...missing].join()));
});

test("paths keep their passwords and variables", async () => {
  const paths = { "/admin": { realm: "Staff" }, "/": { variables: { BRANCH: "north" } } };
  const pages = { "admin/a.atp": "<SERVER>", "admin/b.html": "b", "index.atp": "`atp.request.BRANCH`" };
  await using dev = await serve({ "atp.config.json": JSON.stringify({ paths }), ...pages });
  const replies = [await dev.get("admin/a.atp"), await dev.get("admin/b.html"), await dev.get("")];
  assert.deepEqual(replies, ["401 Unauthorized", "401 Unauthorized", "200 north"]);
});

for (const interpret of [false, true]) {
  test(`a page that throws shows its own line, ${interpret ? "interpreted" : "compiled"}, and a part has no route`, async () => {
    const files = {
      "a.atp": '<!--#include file="part.atp"-->\n<SERVER>}</SERVER>',
      "part.atp": "<SERVER>if (true) {\n  throw new Error('<b>' + atp.request.SCRIPT_NAME)</SERVER>",
    };
    await using dev = await serve(files, {
      interpret,
      beside: { "/tools": { "index.atp": "`atp.request.SCRIPT_NAME`" } },
    });
    assert.match(await dev.get("a.atp"), /^500 .*Error: &lt;b&gt;\/a.atp.*<code>part.atp:2:\d+<\/code>/s);
    assert.equal(await dev.get("part.atp"), "404 Not Found");
    assert.equal(await dev.get("tools"), "200 /tools/index.atp");
    // Before any watcher could tell.
    writeFiles(dev.folder, { "a.atp": "mended" });
    assert.equal(await dev.get("a.atp"), "200 mended");
  });
}

test("a browser reloads on a save, shows an error, and recovers", { skip: withoutBrowser }, async () => {
  await using dev = await serve({
    "index.atp": "<h1>first `atp.request.REQUEST_METHOD`</h1><form method=post><button>Send</button></form>",
    "plain.html": "<h1>plain</h1>",
  });
  await using browser = await openBrowser();
  const context = await browser.newContext();
  const [page, other] = [await context.newPage(), await context.newPage()];
  await page.goto(dev.url);
  await other.goto(`${dev.url}plain.html`);
  await page.click("button");
  await page.getByText("first POST").waitFor();

  await dev.save({ "index.atp": "<h1>second `atp.request.REQUEST_METHOD`</h1>" });
  await page.getByText("second GET").waitFor();
  await dev.save({ "index.atp": "<h1>third</h1>\n<SERVER>var = 1</SERVER>" });
  await page.getByText("index.atp:2:13").waitFor();
  await page.waitForLoadState();
  assert.equal(await page.textContent("mark"), "=");
  assert.match((await page.textContent("pre"))!, /1 \| <h1>third<\/h1>\n2 \| <SERVER>var = 1/);
  await dev.save({ "index.atp": "<h1>fourth</h1>", "plain.html": "<h1>plainer</h1>" });
  await page.getByText("fourth").waitFor();
  await other.getByText("plainer").waitFor();
});

test("the command listens on loopback, under local names only, until it is stopped", async () => {
  const folder = makeFolder({ "index.atp": "hello" });
  const child = spawn(process.execPath, [path.join(packageRoot, "compiler/cli/atpc.js"), "dev", folder, "--port", "0"]);
  const exit = once(child, "exit");
  try {
    const [url, port] = await printed(child, /http:\/\/127\.0\.0\.1:(\d+)\//);
    assert.match(await (await fetch(url)).text(), /^hello<script/);
    assert.equal(await (await fetch(url, { headers: { "sec-fetch-dest": "empty" } })).text(), "hello");
    const [response] = await once(http.get(url, { headers: { host: "example.com" }, agent: false }), "response");
    assert.equal(response.resume().statusCode, 403);
    const second = atpc(folder, "dev", "--port", port);
    assert.deepEqual([second.status, /EADDRINUSE/.test(second.stderr)], [2, true]);
  } finally {
    child.kill("SIGTERM");
  }
  assert.deepEqual(await exit, [0, null]);
});

test("a file that a dictionary takes its source from is not served", async () => {
  await using dev = await serve({
    "a.atp": "a",
    "bank.ddl": "?SOURCE layouts.txt\n",
    "layouts.txt": "DEF account PIC X(4).\n",
    "notes.txt": "public",
  });
  assert.equal(await dev.get("layouts.txt"), "404 Not Found");
  assert.equal(await dev.get("notes.txt"), "200 public");
});

test("an ejected page takes over, and is seen again when it or a module that it imports is saved", async () => {
  await using dev = await serve({ "a.atp": "old", "word.ts": 'export const word = "one";' });
  assert.equal(await dev.get("a.atp"), "200 old");
  const page = (text) =>
    `import { word } from "./word.ts"; \nexport function render({ out }) { out.write\`${text} \${word}\`; }`;
  await dev.save({ "a.atp.ts": page("new") });
  assert.equal(await dev.get("a.atp"), "200 new one");
  await dev.remove("a.atp");
  await dev.save({ "word.ts": 'export const word = "two";' });
  await dev.save({ "a.atp.ts": page("newer") });
  assert.equal(await dev.get("a.atp"), "200 newer two");
});

for (const interpret of [false, true]) {
  test(`the error page has the calls, the request and links to the editor, ${interpret ? "interpreted" : "compiled"}`, async () => {
    const files = {
      "a.atp": '<!--#include file="b c.inc"-->\n`outer()`',
      "b c.inc": "<SERVER>\nfunction outer() { return inner(); }\nfunction inner() { return null.x; }\n</SERVER>",
    };
    await using dev = await serve(files, { interpret });
    const body = new URLSearchParams({ note: "<b>", password: "hunter2" });
    const headers = { "x-branch": "north", cookie: "session=abc123" };
    const html = await (await fetch(`${dev.url}a.atp/more?id=7`, { method: "POST", body, headers })).text();
    const calls = [...html.matchAll(/<li><a href="(.*?):\d+"/g)].map(([, href]) => href);
    const folder = `vscode://file${pathToFileURL(dev.folder).pathname}`;
    assert.deepEqual(calls, [`${folder}/b%20c.inc:3`, `${folder}/b%20c.inc:2`, `${folder}/a.atp:2`]);
    assert.match(html, /POST \/a.atp\/more.*id<.*>7<.*note<.*>&lt;b&gt;<.*x-branch<.*>north</s);
    assert.doesNotMatch(html, /hunter2|abc123/);
  });
}

test("a module outside the site is watched, and its calls are on the error page", async () => {
  const outside = makeFolder({ "rate.ts": "export const rate = () => 1;" });
  await using dev = await serve({
    "atp.config.json": '{ "globals": "globals.ts" }',
    "globals.ts": `export { rate } from "../${path.basename(outside)}/rate.ts";`,
    "a.atp": "`rate()`",
  });
  const save = (text: string) => dev.save({ [`../${path.basename(outside)}/rate.ts`]: text });
  assert.equal(await dev.get("a.atp"), "200 1");
  await save("export const rate = ;");
  assert.match(await dev.get("a.atp"), /^500 .*rate.ts:1:21/s);
  await save('export function rate() {\n  throw new Error("no rate");\n}');
  assert.match(await dev.get("a.atp"), /^500 .*<li>.*rate.ts:2:9.*throw new Error.*<li>.*a.atp:1:2/s);
});

test("a folder with no index lists its pages, unless it is redirected", async () => {
  const config = JSON.stringify({ redirects: { "/old/": "/a.atp" } });
  await using dev = await serve({
    "atp.config.json": config,
    "a.atp": "a",
    "sub/b&c #.atp": "b",
    "old/d.atp": "d",
    "e/f.css": "",
  });
  const links = async (target: string) =>
    [...(await dev.get(target)).matchAll(/href="(.*?)"/g)].map(([, href]) => href);
  assert.match(await dev.get(""), /^404 .*sub\/b&amp;c #.atp/s);
  assert.deepEqual(await links("sub/"), ["./b%26c%20%23.atp"]);
  assert.equal(await dev.get((await links("")).at(-1)!), "200 b");
  assert.equal(await dev.get("e/"), "404 Not Found");
  assert.equal(await dev.get("old/"), "200 a");
});

test(
  "--host names the address, and --open gives it to a browser",
  { skip: process.platform === "win32" },
  async (t) => {
    const folder = makeFolder({ "index.atp": "hello" });
    const browser = path.join(makeFolder(), "browser");
    fs.writeFileSync(browser, '#!/bin/sh\necho "$1" > "$0.tmp" && mv "$0.tmp" "$0.url"\n', { mode: 0o755 });
    const args = [
      path.join(packageRoot, "compiler/cli/atpc.js"),
      "dev",
      folder,
      "-p",
      "0",
      "--host",
      "localhost",
      "--open",
    ];
    const child = spawn(process.execPath, args, { env: { ...process.env, BROWSER: browser } });
    t.after(() => child.kill() && once(child, "exit"));
    const [url] = await printed(child, /http:\/\/localhost:\d+\//);
    for (const [host, status] of [
      [os.hostname(), 200],
      ["192.0.2.1:80", 200],
      ["example.com", 403],
    ] as const) {
      const [response] = await once(http.get(url, { headers: { host }, agent: false }), "response");
      assert.equal(response.resume().statusCode, status, host);
    }
    const signal = AbortSignal.timeout(60_000);
    while (!fs.existsSync(`${browser}.url`)) await setTimeout(20, undefined, { signal });
    assert.equal(fs.readFileSync(`${browser}.url`, "utf8"), `${url}\n`);
  },
);
