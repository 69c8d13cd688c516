import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { makeFolder, readFolder, writeFiles } from "../support/folders.ts";
import { atpc } from "../support/processes.ts";

const edit = (folder, name, change) =>
  writeFiles(folder, { [name]: change(fs.readFileSync(path.join(folder, name), "utf8")) });

test("an ejected page is served in place of its ATP, shares the globals' state, and fails at its own line", () => {
  const folder = makeFolder({
    "atp.config.json": '{ "globals": "lib/g.ts", "errorPages": { "404": "shop/a.atp" } }',
    "lib/g.ts": 'export { next } from "./count.js";',
    "lib/count.js": "let n = 0; export const next = () => ++n;",
    "shop/a.atp": '<!--#include file="own.inc"--><!--#include virtual="/shared.inc"-->`next()` `atp.request.q`',
    "shop/own.inc": "<p>",
    "shared.inc": "",
    "b.atp": '<!--#include file="shared.inc"-->',
    "b.atp.ts": "// A helper, and no page.",
  });
  const before = readFolder(folder);
  assert.match(atpc(folder, "eject", "shop/a.atp").stdout, /uses:\n {2}shop\/a.atp\n {2}shop\/own.inc\n$/);
  const { "shop/a.atp.ts": written, ...rest } = readFolder(folder);
  assert.deepEqual(rest, before);
  assert.match(written, /from "\.\.\/lib\/g\.ts"/);
  assert.equal(atpc(folder, "eject", "shop/a.atp").status, 2);

  edit(
    folder,
    "shop/a.atp.ts",
    (text) => `import { next as again } from "../lib/count.js";\n${text.replace("<p>", "<p>${again()} ")}`,
  );
  const run = atpc(folder, "run", "shop/a.atp", "q=<");
  assert.equal(run.stdout, "<p>1 2 &lt;");
  assert.match(run.stderr, /replaced-page/);
  fs.rmSync(path.join(folder, "shop/a.atp"));
  assert.equal(atpc(folder, "build").stderr.includes("error"), false);
  assert.ok(!fs.existsSync(path.join(folder, "dist/public/lib/count.js")));

  writeFiles(folder, {
    "shop/a.atp.ts": 'export function render(): void {\n  const n: number = "";\n  throw new Error(n + "no");\n}',
  });
  assert.match(atpc(folder, "run", "shop/a.atp").stderr, /^shop\/a.atp.ts:3:9: Error: no/);
  assert.match(atpc(folder, "check").stderr, /shop\/a.atp.ts:2:9: error: type 'string' is not assignable/);
  edit(folder, "shop/a.atp.ts", (text) => text.slice(0, -1));
  assert.match(atpc(folder, "build").stderr, /shop\/a.atp.ts:4:1: error.*ejected-syntax/);
});

test("a page in an old encoding is ejected as UTF-8, and survives a BOM and CRLF", () => {
  const folder = makeFolder({
    "atp.config.json": '{ "encoding": "windows-1252" }',
    "a.atp": Buffer.from("<p>caf\xe9\n<p>`1`", "latin1"),
  });
  atpc(folder, "eject", "a.atp");
  assert.equal(atpc(folder, "run", "a.atp").stdout, "<p>café\n<p>1");
  edit(folder, "a.atp.ts", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`);
  assert.equal(atpc(folder, "run", "a.atp").stdout, "<p>café\n<p>1");
});

test("a page that does not compile is not ejected, nor are the others", () => {
  const folder = makeFolder({ "a.atp": "a", "b.atp": "<SERVER>(</SERVER>" });
  assert.equal(atpc(folder, "eject", "a.atp", "b.atp").status, 1);
  assert.deepEqual(fs.readdirSync(folder), ["a.atp", "b.atp"]);
});

for (const example of ["pathway", "tuxedo", "soap"]) {
  test(`the ${example} example, ejected, keeps its layouts and files, and passes check`, () => {
    const files = readFolder(path.join(packageRoot, "examples", example));
    const folder = makeFolder();
    fs.cpSync(path.join(packageRoot, "examples", example), folder, { recursive: true });
    const pages = Object.keys(files).filter((name) => name.endsWith(".atp") && !name.startsWith("dist/"));
    assert.equal(atpc(folder, "eject", ...pages).status, 0);
    assert.match(atpc(folder, "verify", "--coverage", "0").stdout, /no differences/);
    for (const name of pages) fs.rmSync(path.join(folder, name));
    assert.match(atpc(folder, "check").stdout, /nothing to report/);
  });
}
