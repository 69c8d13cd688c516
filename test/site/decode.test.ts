import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeFile } from "../../compiler/site/decode.ts";
import { formatPosition } from "../../compiler/diagnostics/source-file.ts";

const TEXT = "<p>café € “x”</p>\r\n";
const latin1 = (text: string) => Buffer.from(text, "latin1");
const WINDOWS_1252 = latin1("<p>caf\xe9 \x80 \x93x\x94</p>\r\n");

function decoded(bytes: Uint8Array, configured?: string): string[] {
  const { file, faults } = decodeFile("a.atp", bytes, configured);
  return [file.text, ...faults.map(({ code, span }) => `${code} ${formatPosition(span)}`)];
}

for (const [form, bytes] of Object.entries({
  "UTF-8": Buffer.from(TEXT),
  "UTF-8 with a mark": Buffer.from(`\ufeff${TEXT}`),
  "UTF-8 with two marks": Buffer.from(`\ufeff\ufeff${TEXT}`),
  "UTF-16LE": Buffer.from(`\ufeff${TEXT}`, "utf16le"),
  "UTF-16BE": Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(),
})) {
  test(`${form} gives the clean text`, () => assert.deepEqual(decoded(bytes), [TEXT]));
}

test("windows-1252 is the last resort, with a warning unless it is named", () => {
  assert.deepEqual(decoded(WINDOWS_1252), [TEXT, "guessed-encoding a.atp:1:7"]);
  assert.deepEqual(decoded(WINDOWS_1252, "windows-1252"), [TEXT]);
});

test("a mark beats the setting, which beats valid UTF-8, which beats a META charset", () => {
  assert.deepEqual(decoded(Buffer.from("\ufeffé"), "windows-1252"), ["é"]);
  assert.deepEqual(decoded(Buffer.from("é"), "windows-1252"), ["Ã©"]);
  assert.deepEqual(decoded(Buffer.from("<meta charset=sjis>é")), ["<meta charset=sjis>é"]);
});

test("the second byte of a Shift-JIS character is no backquote or backslash", () => {
  const meta = '<!-- <meta charset=koi8-r> --><META HTTP-EQUIV=Content-Type CONTENT="text/html; charset=Shift_JIS">';
  assert.deepEqual(decoded(latin1(`${meta}\x83\x60\x95\x5c\\~`)), [`${meta}チ表\\~`]);
  assert.deepEqual(decoded(latin1("\x83\x60\x95\x5c"), "shift_jis"), ["チ表"]);
});

test("bytes that the named encoding lacks are an error at their place", () => {
  assert.equal(decoded(latin1("ok\ncaf\xe9!"), "utf-8")[1], "undecodable-bytes a.atp:2:4");
  assert.deepEqual(decoded(Buffer.from("\ufffd")), ["\ufffd"]);
});

test("UTF-16 with no mark is refused, or its script would go out as text", () => {
  const bytes = Buffer.from("<SERVER>key = 1</SERVER>", "utf16le");
  assert.equal(decoded(bytes)[1], "wide-encoding a.atp:1:1");
  assert.equal(decoded(bytes.swap16())[1], "wide-encoding a.atp:1:1");
});
