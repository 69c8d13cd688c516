import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { findFixes } from "../../compiler/commands/fix/find-fixes.ts";
import { fixSite } from "../../compiler/commands/fix/index.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { SourceFile } from "../../compiler/diagnostics/source-file.ts";
import { loadSite } from "../../compiler/site/load-site.ts";
import { S } from "../support/cases.ts";
import { type Files, runSite, writeSite } from "../support/site.ts";

/** The files once fixed. A second run must find nothing. */
function fixed(files: Files, config?: object) {
  using folder = writeSite(files, config);
  const first = fixSite(loadSite(folder.root, new Report()));
  for (const { after, bytes } of first.files) fs.writeFileSync(path.join(folder.root, after.name), bytes);
  assert.deepEqual(fixSite(loadSite(folder.root, new Report())).files, []);
  const saved = new Map(Object.keys(files).map((name) => [name, fs.readFileSync(path.join(folder.root, name))]));
  const read = (name: string) => saved.get(name)!;
  return { read, text: (name = "page.atp") => read(name).toString(), left: first.left.map(({ code }) => code) };
}

const Q = "q = atp.request.q; ";
const EDITS: Record<string, [before: string, after: string]> = {
  "markup in a variable": [
    S(`${Q}b = "<b>" + q + "</b>"`) + "`b`",
    S(`${Q}b = "<b>" + atp.escapeHTML(q) + "</b>"`) + "`atp.raw(b)`",
  ],
  "markup from a function": [
    S('function b(x) { return "<b>" + x + "</b>" }') + "`b(atp.request.q)`",
    S('function b(x) { return "<b>" + atp.escapeHTML(x) + "</b>" }') + "`atp.raw(b(atp.request.q))`",
  ],
  "a value that may be missing": [
    S('m = atp.request.q; if (!m) m = "&nbsp;"') + "`m`",
    S('m = atp.request.q && atp.escapeHTML(atp.request.q); if (!m) m = "&nbsp;"') + "`atp.raw(m)`",
  ],
  "line breaks": [
    '`atp.request.q.replace(/\\n/g, "<br>")`',
    '`atp.raw(atp.escapeHTML(atp.request.q).replace(/\\n/g, "<br>"))`',
  ],
  "a list": [
    S(`${Q}a = []; a.push(q)`) + '`a.join("<br>")`',
    S(`${Q}a = []; a.push(q && atp.escapeHTML(q))`) + '`atp.raw(a.join("<br>"))`',
  ],
  "numbers in script": [
    S("a = [1, 2]") + '<script>f(`a.join(",")`)</script>',
    S("a = [1, 2]") + '<script>f(`atp.raw(a.join(","))`)</script>',
  ],
  "printed text": [
    S(`${Q}n = 1; print("<p>" + q + n + q)`),
    S(`${Q}n = 1; print("<p>" + atp.escapeHTML(q) + n + atp.escapeHTML(q))`),
  ],
  "a tag that either branch closes": [
    S(`${Q}s = "<option"; if (q) s += " selected>"; else s += ">"; s += q`) + "`s + q`",
    S(`${Q}s = "<option"; if (q) s += " selected>"; else s += ">"; s += atp.escapeHTML(q)`) +
      "`atp.raw(s + atp.escapeHTML(q))`",
  ],
  "a radix": [S('m = "08"; n = parseInt(m)'), S('m = "08"; n = parseInt(m, 10)')],
  "a META with script": [
    '<META content="`1 + 1`; url=a?b&amp;c=`atp.request.q`" HTTP-EQUIV=Refresh>\r\n',
    '<SERVER>atp.response.setHeader("Refresh", (1 + 1) + "; url=a?b&c=" + atp.request.q);</SERVER>\r\n',
  ],
};
for (const [name, [before, after]] of Object.entries(EDITS)) {
  test(`fixes ${name}`, () => {
    const { text, left } = fixed({ "page.atp": before });
    assert.deepEqual([text(), left], [after, []]);
  });
}

const LEFT: Record<string, string> = {
  "text that is also stored": S(`${Q}b = "<b>" + q; atp.response.setCookie("b", b)`) + "`b`",
  "a value in client code": S(`${Q}b = "<a onclick='f(" + q + ")'>"`) + "`b`",
  "a value between attributes": S(`${Q}b = "<a " + q + ">"`) + "`b`",
  "a replacement that moves text into a tag": '`atp.request.q.replace(/(http\\S+)/g, "<a href=$1>x</a>")`',
};
for (const [name, page] of Object.entries(LEFT)) {
  test(`leaves ${name}`, () => {
    const { text, left } = fixed({ "page.atp": page });
    assert.deepEqual([text(), left], [page, ["markup-is-escaped"]]);
  });
}

test("values are escaped for their place in the markup", async () => {
  const page = S(`${Q}a = '<a href="' + q + '" id=' + q; a += " onclick=\\"f('" + q + "')\\">"`) + "`a`";
  const { text } = await runSite(
    { "page.atp": fixed({ "page.atp": page }).text() },
    { mode: "compiled", args: ["q=javascript:' x"] },
  );
  assert.equal(text, `<a href="#&#39; x" id=javascript:&#39;&#32;x onclick="f('javascript\\x3A\\x27\\x20x')">`);
});

test("an include's backquote is made raw only if every page's value is made safe", () => {
  const uses = (value: string) => S(`title = ${value}`) + '<!--#include file="head.inc"-->';
  const files = { "head.inc": "`title`", "page.atp": uses('"<b>x</b>"'), "b.atp": uses("atp.request.q") };
  const { text } = fixed(files);
  assert.equal(text("head.inc"), "`atp.raw(title)`");
  assert.match(text("b.atp"), /atp\.escapeHTML\(atp\.request\.q\)/);
  assert.equal(fixed({ ...files, "c.atp": '<!--#include file="head.inc"-->' }).text("head.inc"), "`title`");
  assert.equal(fixed({ ...files, "c.atp": `${files["b.atp"]}<SERVER>(` }).text("head.inc"), "`title`");
});

test("an include's letter case", () => {
  const { text } = fixed({ "a/page.atp": '<!--#INCLUDE FILE="..\\INC\\head.INC"-->', "inc/Head.inc": "" });
  assert.equal(text("a/page.atp"), '<!--#INCLUDE FILE="..\\inc\\Head.inc"-->');
});

test("every other byte stays", () => {
  const [before, after] = ["`b`", "`atp.raw(b)`"].map((fragment) => `\r\n${S("b = '<br>'")}\r${fragment}\n`);
  const ENCODINGS: [encoding: string | undefined, encode: (text: string) => Buffer][] = [
    [undefined, (text) => Buffer.from(`caf\xe9\x81${text}\xff`, "latin1")],
    [undefined, (text) => Buffer.from(`\ufeffé😀${text}é`)],
    [undefined, (text) => Buffer.from(`\ufeffé😀${text}`, "utf16le")],
    [undefined, (text) => Buffer.from(`\ufeffé${text}`, "utf16le").swap16()],
    ["shift_jis", (text) => Buffer.from(`\x95\x5c\x83\x60${text}\x87\x90`, "latin1")],
  ];
  for (const [encoding, encode] of ENCODINGS)
    assert.deepEqual(fixed({ "page.atp": encode(before) }, { encoding }).read("page.atp"), encode(after));
});

test("a warning that is switched off gets no fix", () => {
  const page = S(`${Q}print(q) // atpc-ignore unescaped-output\n`);
  assert.equal(fixed({ "page.atp": page }).text(), page);
});

test("fixes are found in text that has not been saved", () => {
  using folder = writeSite({ "page.atp": "" });
  const file = new SourceFile("page.atp", S("print(atp.request.q)"));
  const { fixes } = findFixes({ ...loadSite(folder.root, new Report()), read: () => file });
  assert.deepEqual(
    fixes.map(({ edits }) => edits.map(({ span, text }) => [span.start, text])),
    [
      [
        [14, "atp.escapeHTML("],
        [27, ")"],
      ],
    ],
  );
});

test("the command shows a diff, and writes unless it is a dry run", () => {
  const [before, after] = EDITS["a radix"];
  using folder = writeSite({ "page.atp": `${before}\n` });
  const run = (...args: string[]) => {
    const { status, stdout } = spawnSync(
      process.execPath,
      ["--import=tsx", "compiler/cli/main.ts", "fix", folder.root, ...args],
      { encoding: "utf8" },
    );
    return [status, stdout, fs.readFileSync(path.join(folder.root, "page.atp"), "utf8")];
  };
  const diff = `--- page.atp\n+++ page.atp\n@@ -1,1 +1,1 @@\n-${before}\n+${after}\n`;
  assert.deepEqual(run("--dry-run"), [0, `${diff}Would make 1 fix in 1 file.\n`, `${before}\n`]);
  assert.deepEqual(run(), [0, `${diff}Made 1 fix in 1 file.\n`, `${after}\n`]);
});
