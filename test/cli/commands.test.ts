import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { makeFolder, readFolder } from "../support/folders.ts";
import { atpc, buildElsewhere, typeCheck } from "../support/processes.ts";

const site = makeFolder({
  "atp.config.json": '\ufeff{ "globals": "g.ts" }',
  "g.ts": "setInterval(() => {}, 1000); export const unit = 'kg';",
  "shop/echo.atp": "`atp.request.REQUEST_METHOD` `atp.request.SCRIPT_NAME` `atp.request.a` `unit`",
  "throws.atp": "text\n<SERVER>  null.x</SERVER>",
  "broken.atp": "<SERVER>",
  "large.atp": "<SERVER>for (i = 0; i < 50000; i++) atp.print('0123456789')</SERVER>",
  "empty/notes.txt": "",
});

for (const mode of [[], ["--interpret"]]) {
  test(`run finds the site above a page, sends the fields, and ends though a timer is left ${mode}`, () => {
    const ended = atpc(path.join(site, "shop"), "run", "echo.atp", "a=1+1=2%", "--post", "--headers", ...mode);
    const stdout = "Status: 200\nContent-Type: text/html; charset=utf-8\n\nPOST /shop/echo.atp 1+1=2% kg";
    assert.deepEqual(ended, { status: 0, stdout, stderr: "" });
  });

  test(`run shows a page's faults with a frame and no stack ${mode}`, () => {
    const thrown = atpc(site, "run", "throws.atp", ...mode);
    assert.deepEqual([thrown.status, thrown.stdout], [1, ""]);
    assert.match(thrown.stderr, /^throws\.atp:2:\d+: TypeError.*\n {2}2 \| <SERVER> {2}null\.x<\/SERVER>\n +\| +\^\n$/);
    const broken = atpc(site, "run", "broken.atp", ...mode);
    assert.deepEqual([broken.status, broken.stdout], [1, ""]);
    assert.match(broken.stderr, /^broken\.atp:1:1: error: .*\n.*\n.*\n {2}hint: .*\n\n$/);
  });

  test(`run shows a globals module that throws, with no stack ${mode}`, () => {
    const files = {
      "atp.config.json": '{ "globals": "g.ts" }',
      "g.ts": "export const a = 1; throw new Error('no key');",
      "a.atp": "`a`",
    };
    const { status, stderr } = atpc(makeFolder(files), "run", "a.atp", ...mode);
    assert.equal(status, 1);
    assert.match(stderr, /no key/);
    assert.doesNotMatch(stderr, /^\s+at /m);
  });
}

test("run writes the whole of a large body to a pipe", () => {
  assert.equal(atpc(site, "run", "large.atp").stdout.length, 500_000);
});

test("a page gives the same text however it was saved", () => {
  const page = "<SERVER>\nvar s = 'é€'; // note\n</SERVER>`s` “x”";
  const saved = {
    "bom.atp": `\ufeff${page}`,
    "utf16.atp": Buffer.from(`\ufeff${page}`, "utf16le"),
    "crlf.atp": page.replaceAll("\n", "\r\n"),
    "1252.atp": Buffer.from(page.replace("€", "\x80").replace("“x”", "\x93x\x94"), "latin1"),
  };
  const folder = makeFolder(saved);
  for (const name of Object.keys(saved)) assert.equal(atpc(folder, "run", name).stdout, "é€ “x”", name);
  const japanese = {
    "atp.config.json": '{ "encoding": "shift_jis" }',
    "a.atp": Buffer.from("\x83\x60`'\x95\x5c'`", "latin1"),
  };
  assert.equal(atpc(makeFolder(japanese), "run", "a.atp").stdout, "チ表");
});

for (const [args, message] of [
  ["", /Usage: atpc/],
  ["biuld", /Did you mean build/],
  ["run", /missing required argument/],
  ["run none.atp", /none\.atp is not a file/],
  ["run large.atp oops", /write name=value/],
  ["build nowhere", /nowhere is not a folder/],
  ["build empty", /has no \.atp pages/],
  ["build --target moon", /choose from: node/],
  ["init", /has an atp\.config\.json already/],
  ["init large.atp", /is not a folder/],
] as const) {
  test(`wrong usage exits 2: atpc ${args}`, () => {
    const { status, stdout, stderr } = atpc(site, ...args.split(" ").filter(Boolean));
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /^\s+at /m);
  });
}

test("init writes a site that runs, builds and passes tsc", () => {
  const parent = makeFolder();
  assert.equal(atpc(parent, "init", "new").status, 0);
  const { stdout, stderr } = atpc(parent, "run", "new/index.atp", "visitor=<Ada>");
  assert.match(stdout, /<h1>Hello, &lt;Ada&gt;!<\/h1>/);
  assert.equal(stderr, "");
  assert.equal(typeCheck(buildElsewhere(path.join(parent, "new"))).stdout, "");
});

test("init gives a folder of pages its configuration, and changes no file", () => {
  const folder = makeFolder({ "old.atp": "old", ".gitignore": "mine" });
  assert.equal(atpc(folder, "init").status, 0);
  assert.deepEqual(fs.readdirSync(folder), [
    ".github",
    ".gitignore",
    "atp.config.json",
    "atp.config.schema.json",
    "old.atp",
    "package.json",
  ]);
  assert.equal(readFolder(folder)[".gitignore"], "mine");
  assert.equal(atpc(folder, "run", "old.atp").stdout, "old");
});
