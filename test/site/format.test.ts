import assert from "node:assert/strict";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import type { Diagnostic } from "../../compiler/diagnostics/diagnostic.ts";
import { formatDiagnostic, formatFrame } from "../../compiler/diagnostics/format.ts";
import { SourceFile } from "../../compiler/diagnostics/source-file.ts";

const file = new SourceFile("a.atp", "one\r\n\t表 two\r\nthree");
const diagnostic: Diagnostic = {
  code: "sample",
  severity: "error",
  span: file.span(8, 16),
  message: "it is wrong",
  notes: [{ span: file.span(0), message: "see here" }],
  hint: "Put it right.",
};

test("a diagnostic has its position, a frame, its notes and a way out", () => {
  assert.deepEqual(formatDiagnostic(diagnostic).split("\n"), [
    "a.atp:2:4: error: it is wrong [sample]",
    "  2 |   表 two",
    "    |      ^^^",
    "  a.atp:1:1: note: see here",
    "  1 | one",
    "    | ^",
    "  hint: Put it right.",
  ]);
});

test("colours change nothing else", () => {
  const coloured = formatDiagnostic(diagnostic, { colours: true });
  assert.notEqual(coloured, formatDiagnostic(diagnostic));
  assert.equal(stripVTControlCharacters(coloured), formatDiagnostic(diagnostic));
});

test("a long line is cut round the fault", () => {
  const long = new SourceFile("a.atp", `${"a".repeat(5000)}X${"b".repeat(5000)}`);
  const [source, marker] = formatFrame(long.span(5000, 5001)).split("\n");
  assert.match(source, /^ {2}1 \| …a{55}Xb{54}…$/);
  assert.equal(marker.indexOf("^"), source.indexOf("X"));
});
