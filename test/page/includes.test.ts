import { S, script, testCases } from "../support/cases.ts";

const include = (name: string) => `<!--#include file="${name}"-->`;
const chain = (length: number) =>
  Object.fromEntries(
    Array.from({ length }, (_, n) => [`${n + 1}.inc`, n + 1 < length ? include(`${n + 2}.inc`) : "end"]),
  );

testCases("includes", {
  "an include shares the scope": {
    page: `<!-- #include file= "f.inc" -->${S("atp.print(twice(2))")}`,
    files: { "f.inc": S("function twice(n) { return 2 * n }") },
    out: "4",
  },
  "an include's BOM is dropped": { page: 'A<!--#include file="x.inc"-->B', files: { "x.inc": "\ufeffx" }, out: "AxB" },
  "a nested include is beside its includer": {
    page: '<!--#include file="lib/a.inc"-->',
    files: { "lib/a.inc": '<!--#include file="b.inc"-->', "lib/b.inc": "near", "b.inc": "far" },
    out: "near",
  },
  "an include cycle": {
    page: '<!--#include file="a.inc"-->',
    files: { "a.inc": '<!--#include file="b.inc"-->', "b.inc": '<!--#include file="a.inc"-->' },
    fails: /a\.inc[^]*b\.inc|b\.inc[^]*a\.inc/,
  },
  "a missing include is named": { page: '<!--#include file="haeder.inc"-->', fails: /haeder\.inc/ },
  "an error in an include": {
    page: '\n<!--#include file="x.inc"-->',
    files: { "x.inc": `\n\n${S("missing()")}` },
    fails: /x\.inc:3/,
  },
  "the directive in any case": { page: '<!--#INCLUDE FILE="a.inc" -->', files: { "a.inc": "a" }, out: "a" },
  "then beside the page": {
    page: include("lib/a.inc"),
    files: { "lib/a.inc": include("b.inc"), "b.inc": "far" },
    out: "far",
  },
  "virtual is from the root": {
    page: include("lib/a.inc"),
    files: {
      "lib/a.inc": '<!--#include virtual="b.inc"--><!--#include virtual="/b.inc"-->',
      "lib/b.inc": "near",
      "b.inc": "far",
    },
    out: "farfar",
  },
  "a backslash": { page: include("lib\\a.inc"), files: { "lib/a.inc": "a" }, out: "a" },
  "up a folder, within the site": {
    page: include("lib/a.inc"),
    files: { "lib/a.inc": include("../b.inc"), "b.inc": "b" },
    out: "b",
  },
  "another letter case warns": {
    page: include("LIB/A.INC"),
    files: { "lib/a.inc": "a" },
    out: "a",
    warns: /lib\/a\.inc/,
  },
  "never outside the site": { page: include("../a.inc"), fails: /outside the site/ },
  "a page that includes itself": { page: include("page.atp"), fails: /including itself/ },
  "the same file twice is no cycle": { page: include("a.inc").repeat(2), files: { "a.inc": "a" }, out: "aa" },
  "functions are hoisted across includes": {
    page: "`f()`" + include("f.inc"),
    files: { "f.inc": S("function f() { return 1 }") },
    out: "1",
  },
  "an include in a loop": {
    page: S("for (i = 0; i < 2; i++) {") + include("a.inc") + S("}"),
    files: { "a.inc": "[`i`]" },
    out: "[0][1]",
  },
  "a statement spans two includes": {
    page: include("a.inc") + "x" + include("b.inc"),
    files: { "a.inc": S("if (0) {"), "b.inc": S("}") + "y" },
    out: "y",
  },
  "an include continues a tag": {
    page: `<a title=${include("a.inc")}>`,
    files: { "a.inc": "`atp.request.q`" },
    args: ["q=a b"],
    out: '<a title="a b">',
  },
  "in a block, a file without tags is script": script(`\n  ${include("a.js")}\nprint(n)`, "2", {
    files: { "a.js": "var n = 2 // two" },
  }),
  "in a block, a file with tags is a page": script(`\n${include("a.inc")}\nprint(n)`, "a2", {
    files: { "a.inc": `a${S("n = 2")}` },
  }),
  "in a block, only first on a line": script(`print(1) ${include("none.inc")}\n`, "1"),
  "in a function it warns": {
    page: S("function f(n) {") + include("a.inc") + S("} f(3)"),
    files: { "a.inc": "`n`" },
    out: "3",
    warns: /ATP 2/,
  },
  "a syntax error in an include": {
    page: include("a.inc"),
    files: { "a.inc": `\n${S("a = ;")}` },
    fails: /a\.inc:2:13/,
  },
  "all faults in one run": { page: include("one.inc") + include("two.inc"), fails: /one\.inc[^]*two\.inc/ },
  "as deep as the limit": { page: include("1.inc"), files: chain(64), out: "end" },
  "deeper than the limit": { page: include("1.inc"), files: chain(65), fails: /includeDepth/ },
  "larger than the limit": {
    page: include("a.inc").repeat(3),
    files: { "a.inc": "x".repeat(400) },
    config: { limits: { pageBytes: 1000 } },
    fails: /pageBytes/,
  },
});
