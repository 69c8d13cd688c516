import assert from "node:assert/strict";
import { test } from "node:test";
import { answerOf } from "../../../compiler/commands/verify/answer.ts";
import { compareAnswers } from "../../../compiler/commands/verify/compare.ts";
import { readMasks } from "../../../compiler/commands/verify/masks.ts";

const answer = (more: object | string) =>
  answerOf({
    status: 200,
    headers: [],
    body: Buffer.from(typeof more === "string" ? more : ""),
    ...(typeof more === "object" && more),
  });

function compare(one: object | string, other: object | string, isExact = false, masks = readMasks()) {
  return compareAnswers(answer(one), answer(other), { isExact, masks }, "http://old/a/b.atp", "b.atp").differences;
}

test("the two modes differ by outcome, headers or bytes, but not by V8's wording", () => {
  const failed = (message: string) => ({ failure: { position: "a.atp", message } });
  assert.equal(compare({}, { status: 302 }, true)[0].where, "the outcome");
  assert.equal(compare({}, { headers: ["A", "2"] }, true)[0].where, "the headers");
  assert.equal(compare({ body: Buffer.of(0xff) }, { body: Buffer.of(0xfe) }, true)[0].actual[1], "þ");
  assert.equal(compare("<p>", "<P>", true).length, 1);
  assert.equal(compare(failed("one"), failed("other"), true)[0].where, "the outcome");
  assert.deepEqual(compare(failed("TypeError: a is no function"), failed("TypeError: b is not"), true), []);
});

test("what a browser reads alike is no difference", () => {
  for (const [one, other] of [
    ["<P ALIGN=left id='a'>caf&eacute; &#39;x'", `<p id="a" align="left">café 'x&#39;</p>`],
    ["<table>\r\n<tr>\r\n<td> a\r\n b <!-- 1 -->\r\n</table>", "<table><tr><td>a b</td></tr></table>"],
    [
      `<script>a('A & B') // x</script><a onclick="b('\\'')">`,
      `<script>a("A \\u0026 B")</script><a onclick="b('\\x27')">`,
    ],
    ["<meta name=ATP_DISABLE_BACKQUOTE content=yes><input checked>", '<input checked="">'],
  ]) {
    assert.deepEqual(compare(one, other), [], one);
  }
  const to = (location: string) => ({ status: 302, headers: ["Location", location], body: Buffer.from(location) });
  assert.deepEqual(compare(to("http://old/a/c.atp"), to("c.atp")), []);
  assert.equal(compare(to("/c.atp"), to("c.atp"))[0].where, "the header Location");
  const xml = (text: string) => ({ headers: ["Content-Type", "text/xml"], body: Buffer.from(text) });
  assert.deepEqual(compare(xml("<a>'\"</a>"), xml("<a>&#39;&quot;</a>")), []);
  assert.equal(compare(xml("<a/>"), xml("<A/>")).length, 1);
});

test("what a browser reads otherwise is a difference, and is marked", () => {
  for (const [one, other, marked] of [
    ["<p>one two three", "<p>one 2 three", "2"],
    ["<b>a</b> <b>b</b>", "<b>a</b><b>b</b>", ""],
    ["<pre>a b</pre>", "<pre>a  b</pre>", "  "],
    ["a&nbsp;b c", "a&amp;nbsp;b c", "a&amp;nbsp;b"],
    ["<option value=a selected>", '<option value="a selected">', 'value="a selected"'],
    ["<script>x = 1</script>", '<script>x = "1"</script>', '"1"'],
    ["<script>a = 1\n++b</script>", "<script>a = 1\n--b</script>", "--"],
    ["<!doctype html><p>", "<p>", ""],
  ]) {
    assert.deepEqual(
      compare(one, other).map(({ actual }) => actual[1]),
      [marked],
      one,
    );
  }
});

test("masks hide what varies, and nothing else", () => {
  const masks = readMasks(["\\d+ \\w+ \\d{4}", "id=\\w+"], ["token"]);
  const page = (n: number) =>
    `<p>On ${n} May 200${n}. <a href="?id=${n}x">go</a><input name=token value=${n}><script>d = "${n} May 2001"</script>`;
  assert.deepEqual(compare(page(1), page(2), false, masks), []);
  assert.equal(compare(page(1), page(2).replace("On", "At"), false, masks).length, 1);
  assert.equal(compare(page(1), page(2).replace("2 May 2002", ""), false, masks).length, 1);
});

test("pages that are deep, or differ all through, are compared", () => {
  const rows = (word: string) => Array.from({ length: 3000 }, (_, n) => `<span>${word}${n}`).join("");
  assert.equal(compare(rows("a"), rows("b")).length, 1);
});
