import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { S } from "../support/cases.ts";
import { compileFiles } from "../support/compile.ts";
import type { Files } from "../support/site.ts";

/** Where the last `token` of the emitted module came from, counted from 1. */
function originOf(token: string, files: Files): string {
  const { code, map } = compileFiles(files);
  assert.ok(code.includes(token), code);
  const lines = code.slice(0, code.lastIndexOf(token)).split(/\r\n|[\r\n\u2028\u2029]/);
  const tracer = new TraceMap(JSON.stringify(map));
  const { source, line, column } = originalPositionFor(tracer, { line: lines.length, column: lines.at(-1)!.length });
  return `${path.posix.basename(source!)}:${line}:${column! + 1}`;
}

test("a token in a block", () => {
  assert.equal(originOf("parseFloat", { "page.atp": `<p>\n${S("\n  print(parseFloat('1'))")}` }), "page.atp:3:9");
});

test("a token in a backquote", () => {
  assert.equal(originOf("parseFloat", { "page.atp": "é\n<i id=`1 + parseFloat('1')`>" }), "page.atp:2:12");
});

test("a token in an include", () => {
  const files = { "page.atp": '<!--#include file="lib/rates.inc"-->', "lib/rates.inc": S("\nparseFloat('1');\n") };
  assert.equal(originOf("parseFloat", files), "rates.inc:2:1");
});

test("a token after an include", () => {
  const files = { "page.atp": '<!--#include file="a.inc"-->`parseFloat("1")`', "a.inc": "\n\n\n" };
  assert.equal(originOf("parseFloat", files), "page.atp:1:30");
});

test("a token after CRLF, a comment of two lines and a line separator", () => {
  const page = `\u2028\r\n${S("/* a\r\nb */\r\n parseFloat('1')")}`;
  assert.equal(originOf("parseFloat", { "page.atp": page }), "page.atp:4:2");
});

test("a token after code that was rewritten", () => {
  assert.equal(originOf("parseFloat", { "page.atp": S("\nn = 010; m = parseFloat(n); print(m)") }), "page.atp:2:14");
});

test("the same input gives the same bytes, in any folder", () => {
  const files = {
    "page.atp": '<!--#include file="a.inc"--><a href=`f(atp.request.q)`>',
    "a.inc": S("function f(x) { return n = x }"),
  };
  assert.deepEqual(compileFiles(files), compileFiles(files));
});
