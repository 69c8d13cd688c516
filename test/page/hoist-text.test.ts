import assert from "node:assert/strict";
import { test } from "node:test";
import { hoistText } from "../../compiler/build/hoist/index.ts";
import { compile, interpret, runModule, siteOf } from "../language/in-thread.ts";

const map = { version: 3 as const, sources: [], sourcesContent: [], names: [], mappings: "" };

const EDITED: [name: string, body: string, expected: string, templatesLeft: number][] = [
  ["text and values", 'out.write`<p>${"<"}${1, 2}${ (3) /* } */ }</p>`', "<p>&lt;23</p>", 0],
  [
    "marked values",
    'out.write`${markup("<")}${escaped("data:text/html", asUrl,)}${htmlOnly("!")}`;',
    "<about:invalid!",
    0,
  ],
  [
    "plain and other values in a URL",
    'out.write`${escaped("a-1/b.c", asUrl)} ${escaped("a&b", asUrl)} ${escaped(7, asUrl)}`',
    "a-1/b.c a&amp;b 7",
    0,
  ],
  ["short text of any bytes", "out.write`\\0${1}€é😀\\x7f${2}0123456789abcdef`", "\x001€é😀\x7f20123456789abcdef", 0],
  [
    "a function that is assigned",
    "const o: any = {}; o.f = function () { out.write`a` }; out.write`${(o.g = () => 1)()}`; o.f()",
    "1a",
    0,
  ],
  ["a comma list that is joined to a string", 'out.write`${markup("" + (1, 2))}`', "2", 0],
  ["a mark that comes by another way", 'const b = markup("<b>"); out.write`${true ? b : ""}`;', "<b>", 0],
  ["values first, then text", "out.write`a${(() => { out.write`b${1}`; return 2 })()}`;", "b1a2", 0],
  ["a bare branch", "if (out) out.write`a`; else out.write`b`\nout.write``;", "a", 0],
  ["a name like ours", "const text$0 = 1, value$0 = 2; out.write`a${text$0}${value$0}`;", "a12", 0],
  ["a hidden import", '{ const markup = (s: string) => s; out.write`${markup("<")}`; }', "&lt;", 0],
  ["another out", "[{ write() {} }].forEach((out: any) => { out.write`a`; });", "", 1],
  ["an expression", "[1, 2].forEach((n) => out.write`${n},`);", "1,2,", 1],
  ["half a pair", 'out.write`\\ud83d${"\\ude00"}`;', "😀", 1],
];

for (const [name, body, expected, templatesLeft] of EDITED) {
  test(`an edited module writes the same with its text hoisted: ${name}`, async () => {
    const code = `import { asUrl, escaped, htmlOnly, raw as markup, type Page } from "atpc/runtime";
      export function render(page: Page): void { const out = page.out; ${body} }`;
    const hoisted = hoistText({ code, map }).code;
    assert.equal(hoisted.split(".write`").length - 1, templatesLeft);
    for (const each of [code, hoisted]) assert.deepEqual(await runModule(each), { text: expected, failure: undefined });
  });
}

const PAGES: [name: string, page: string, templates: number][] = [
  ["quiet calls", "<SERVER>function f(n) { return n.toFixed(1) }</SERVER>a`f(1)`b`f(2)`$`1`${\\\r\n", 1],
  ["a call that writes", '<SERVER>function f() { print("x"); return 1 }</SERVER>a`f()`b', 3],
  ["a call that changes an earlier value", "<SERVER>var a = [1]</SERVER>`a` `a.push(2)`", 2],
  ["an error that is caught", "<SERVER>try {</SERVER>a`null.b`<SERVER>} catch (e) {}</SERVER>", 2],
  ["a toString that counts", "<SERVER>var n = 0, o = { toString: function () { return ++n } }</SERVER>`o` `n`", 2],
  ["a print", '<SERVER>var a = [1]; print("<" + a + atp.escapeHTML(a), a.push(2), a)</SERVER>', 1],
];

for (const [name, page, templates] of PAGES) {
  test(`a compiled module runs as it stands: ${name}`, async () => {
    const site = siteOf({ "page.atp": page });
    const { code, run } = compile(site);
    assert.equal(code!.split(".write`").length - 1, templates, code);
    assert.deepEqual(await runModule(code!), interpret(site));
    assert.deepEqual(await run!(), interpret(site));
  });
}
