import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { compile } from "../../compiler/index.ts";
import { type Files, makeFolder } from "../support/folders.ts";
import { atpc } from "../support/processes.ts";

const block = (script: string) => `<SERVER>${script}</SERVER>`;
const include = (name: string) => `<!--#include file="${name}"-->`;
const PADDING = `/* ${"large ".repeat(1500)} */`;

const MISTAKES: [name: string, page: string, told: RegExp, files?: Files][] = [
  [
    "a loop left open",
    `a\n${block("for (;;) {")}\n\`1\`\n${block("f()")}`,
    /^page.atp:2:18: .*this \{ is never closed/,
  ],
  [
    "an inner brace left open",
    block("\nfunction f(a) {\n  if (a) {\n    for (;;) {\n      g();\n  }\n}\nf();\n"),
    /^page.atp:4:14: .*never closed[^]*page.atp:6:3: note: this \} seems/,
  ],
  [
    "an open brace before untidy functions",
    block("\nfunction f() {\nfunction g() {\n  if (1) {\n    if (2) {\n  }\n  }\n}\n"),
    /^page.atp:2:14: /,
  ],
  [
    "a brace left open in an include, inside the page's own",
    `${block("if (1) {")}${include("a.inc")}${block("}")}`,
    /^a.inc:1:22: .*never closed/,
    { "a.inc": block("function f() {") },
  ],
  [
    "a brace left open before else",
    block("if (a) {\n b();\nelse { c() }"),
    /^page.atp:1:16: [^]*3:1: note: it is still/,
  ],
  ["an open object", block("function f() {\n var o = { a: 1;\n}"), /^page.atp:2:10: .*never closed/],
  ["an open call", block("f(g(1), 2;\nh();"), /^page.atp:1:10: .*this \( is never closed/],
  ["an open call before text", `${block("f(1")}text`, /^page.atp:1:10: .*this \( is never closed/],
  ["an open array", block("f([1, 2);"), /^page.atp:1:11: .*this \[ is never closed/],
  ["brackets in strings, patterns and comments", block("{ '}'; /}/; // }\n"), /^page.atp:1:9: .*never closed/],
  ["a brace too many", block("if (1) { }\n}"), /^page.atp:2:1: .*this \} closes nothing/],
  ["another fault in an open brace", block("{ var a = ;"), /^page.atp:1:19: .*unexpected token/],
  ["import", block('import { a } from "./a.ts";'), /^page.atp:1:9: .*cannot import[^]*"globals"/],
  ["import()", block('import("a")'), /cannot import[^]*"globals"/],
  ["export", block("export function f() {}"), /cannot export[^]*"globals"/],
  ["require", block('require("fs")'), /"globals"/],
  ["await", block("var a = await f();"), /^page.atp:1:17: .*does not await[^]*"globals"/],
  ["await in an argument", block("g(await f());"), /^page.atp:1:11: .*does not await/],
  ["await in a backquote", "`await f()`", /Leave out await/],
  ["await before a bracket", block("await (1)"), /Leave out await/],
  ["a variable's type", block("var n: number = 1;"), /^page.atp:1:14: .*TypeScript[^]*"globals"/],
  ["a parameter's type", block("function f(a: string): void {}"), /TypeScript/],
  ["a result's type", block("function f(a): void {}"), /TypeScript/],
  ["an interface", block("interface A { a: 1 }"), /TypeScript/],
  ["a cast in a backquote", "`a as string`", /Leave out the type/],
  ["a function with no opening brace", block("function f()\n  g();\n}"), /unexpected token, expected "\{"/],
  ["markup in a block", block("if (1) {\n  <b>yes</b>\n}"), /^page.atp:2:3: .*markup/],
  ["return", block("if (1) return;"), /atp\.quit\(\)/],
  ["curly quotes", block("var a = “b”;"), /curly quote/],
  ["console.log", block('console.log("a")'), /atp\.log/],
  ["the browser's objects", block('document.write("a")'), /runs on the server/],
  ["request without atp", "`request.name`", /Did you mean atp\.request\?/],
  ["a misspelt parameter", block("function f(amount) { return amuont } f()"), /Did you mean amount\?/],
  ["a built-in in the wrong case", "`parseint(1)`", /Did you mean parseInt\?/],
  ["a short name like no other", block("var i = 0; x"), /Check the spelling/],
  ...["", PADDING].map((padding): (typeof MISTAKES)[number] => [
    `a misspelt function of a ${padding ? "shared" : "small"} include`,
    `${include("a.inc")}\`lineTotl(1)\``,
    /Did you mean lineTotal\?/,
    { "a.inc": block(`function lineTotal(n) { return n } ${padding}`) },
  ]),
  [
    "a misspelt export of the globals",
    "`greting()`",
    /Did you mean greeting\?/,
    { "atp.config.json": '{ "globals": "g.ts" }', "g.ts": "export function greeting() {}" },
  ],
  ["a misspelt include", include("inc/haeder.inc"), /Did you mean inc\/header.inc\?/, { "inc/header.inc": "" }],
  ["an include in another folder", include("top.inc"), /Did you mean inc\/top.inc\?/, { "inc/top.inc": "" }],
  ["an include's extension", '<!--#include virtual="top.inc"-->', /Did you mean \/top.html\?/, { "top.html": "" }],
  ["an include like no other", include("a.inc"), /looked for beside/, { "b.inc": "" }],
  ["a misspelt file to execute", block('atp.execute("foter.inc")'), /Did you mean footer.inc\?/, { "footer.inc": "" }],
];

for (const [name, page, told, files] of MISTAKES) {
  test(name, () => {
    const { diagnostics } = compile(path.join(makeFolder({ ...files, "page.atp": page }), "page.atp"));
    assert.match(diagnostics[0].text, told);
  });
}

for (const flags of [[], ["--interpret"]]) {
  test(`a throw in an include names its callers: run ${flags}`, () => {
    const site = makeFolder({
      "page.atp": `${include("large.inc")}${include("small.inc")}\n\`outer()\``,
      "large.inc": block(`${PADDING}\nfunction inner(a) {\n  return a.b;\n}`),
      "small.inc": block("function outer() {\n  return inner(atp.request.absent);\n}"),
    });
    const { stderr } = atpc(site, "run", "page.atp", ...flags);
    assert.match(stderr, /^large.inc:3:12: TypeError: .*\n {4}at small.inc:2:10\n {4}at page.atp:2:2\n/);
  });
}
