import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { type DefaultTreeAdapterMap, parse } from "parse5";
import { type Case, S, testCases } from "../support/cases.ts";
import { MODES, openSite } from "../support/site.ts";
import { messyPage } from "./messy-pages.ts";

const given = (q: string, page: string, out: Case["out"], more?: Partial<Case>): Case => ({
  page: S("var q = atp.request.q, on = atp.request.on;") + page,
  args: [`q=${q}`, "on=1"],
  out,
  ...more,
});
const refused = { fails: /atp\.raw/ };
const warned = { warns: /markup-is-escaped/ };

testCases("placing", {
  "a value that a branch may end": given(
    "a b",
    `<option value=\`q\`${S("if (on) {")} selected${S("}")}>`,
    '<option value="a b" selected>',
  ),
  "a value that a branch may go on with": given("a b", `<td id=\`q\`${S("if (on) {")}x${S("}")}>`, "<td id=a&#32;bx>"),
  "an attribute after a value": given("1", '<option value=`q``on ? " selected" : ""`>', '<option value="1" selected>'),
  "the same from a variable": given(
    "1",
    `${S('s = on ? " selected" : ""')}<option value=\`q\`\`s\`>`,
    '<option value="1" selected>',
  ),
  "a value that a fragment opens": given("a b", '`"<td id=" + q + ">"`', "<td id=a&#32;b>"),
  "a tag that a print closes": given(
    "a b",
    `<option${S('print(on ? " selected>" : ">")')}\`q\``,
    "<option selected>a b",
  ),
  "a function that is called in two places": given(
    "<",
    `${S("function f() {")}\`q\`${S("} f()")}<script>'${S("f()")}'`,
    "&lt;<script>'\\u003c'",
  ),
  "a file that is executed in script": given("'", `<script>'${S('atp.execute("q.inc")')}'`, "<script>'\\u0027'", {
    files: { "q.inc": "`q`" },
  }),
  "an error in the middle of script": given(
    "'",
    `${S("try {")}<script>'\`q.a.b\`'</script>${S("} catch (e) {")}\`q\`${S("}")}`,
    "<script>'\\u0027",
  ),
  "quotes that only one way needs": given("a", `${S("if (on) {")}<i id=${S("}")}\`q\`>`, "<i id=a>", {
    warns: /uncertain-place/,
  }),
  "an end tag that is printed in two parts": given(
    "a",
    `<script>${S('print("</SCR" + "IPT>")')}\`q\``,
    "<script></SCRIPT>a",
  ),
  "a final slash": given("a", "<a href=/`q`/><input value=`q`/>", '<a href="/a/"><input value="a"/>'),
  "the page's own attributes": given(
    "",
    `${S("s = ''; if (on) s += ' id=\"a\"'; s += ' checked'")}<input\`s\`>`,
    '<input id="a" checked>',
  ),
  "a visitor's attributes beside them": given("id=b", `${S("s = q || 'id=a'")}<input \`s\`>`, "", refused),
  "names in script": given("zip", "<script>a.`q`.b(f_`q`, `q`_x)</script>", "<script>a.zip.b(f_zip, zip_x)</script>"),
  "script for a name": given("a;b()", "<script>a.`q`</script>", "", refused),
  "a name that is called": given("go", "<script>`q`()</script>", '<script>"go"()</script>', {
    warns: /value-is-quoted/,
  }),
  "padded numbers": given(" .5 ", "<script>x = `q`</script>", "<script>x =  .5 </script>"),
  "script that the page built": given("", `${S("a = [1, 2]")}<script>f(\`a.join()\`)</script>`, /"1,2"/, warned),
  "an escape of the page's own": given("a", `${S("m = q + '\\\\n'")}<script>f('\`m\`')</script>`, /a\\u005cn/, warned),
  "a page that becomes HTML": given(
    "a",
    `<meta http-equiv="Content-Type" content="text/plain">${S('atp.response.setHeader("Content-Type", "text/html")')}<script>x = \`q\``,
    /x = "a"$/,
  ),
  "server push": given(
    "<",
    '<meta http-equiv="Content-Type" content="multipart/x-mixed-replace;boundary=b">--b `q`',
    "--b &lt;",
  ),
  "a binary type that names a charset": given(
    "Ł",
    '<meta http-equiv="Content-Type" content="application/msword; charset=utf-8">`q`',
    "Ł",
  ),
});

test("markup that the page strips or replaces gets no warning", async () => {
  const page = S(`
    function strip(s) { return s.replace(/<[^>]*>/g, ""); }
    function trim(s) { return s.replace(/ +$/, ""); }
    a = "<b>" + atp.request.q + "</b>"; b = trim(a); print(b); b = trim(atp.request.q);`);
  await using site = await openSite({ "page.atp": `${page}\`strip(a)\` \`b\`` }, { mode: MODES[0] });
  const { text, diagnostics } = await site.request("page.atp", { args: ["q=x"] });
  assert.deepEqual([text, diagnostics], ["<b>x</b>x x", []]);
});

/** Each node on a line. Without `isWhole`, only the names, and the script with its strings emptied. */
function outline(node: DefaultTreeAdapterMap["node"], isWhole: boolean, parent = ""): string {
  const code = (text: string) => text.replace(/"[^"\\\n]*(\\.[^"\\\n]*)*"|'[^'\\\n]*(\\.[^'\\\n]*)*'|\d+/g, "0");
  if ("value" in node) return isWhole ? node.value : parent === "script" ? code(node.value) : "";
  if ("data" in node) return `<!--${isWhole ? node.data : ""}-->`;
  const attributes = ("attrs" in node ? node.attrs : []).map(
    ({ name, value }) => ` ${name}=${isWhole ? value : /^(on|src)/.test(name) ? code(value) : ""}`,
  );
  const children = "childNodes" in node ? node.childNodes.map((child) => outline(child, isWhole, node.nodeName)) : [];
  return `\n<${node.nodeName}${attributes.join("")}>${children.join("")}`;
}

const HARMLESS = ["t=Ada Lee", "w=zip", "n=12"];
const HOSTILE = [
  "\"'><img src=x onerror=go()>",
  "</script></style></textarea>--><b>",
  "x onclick=go() y='",
  "');go();('\\",
];

for (const mode of MODES) {
  test(`messy pages come out as by plain substitution, and a visitor adds nothing to them (${mode})`, async () => {
    const { SEED = 15, RUNS = 20 } = process.env;
    const pages = fc.sample(messyPage, { seed: Number(SEED), numRuns: Number(RUNS) });
    const files = pages.flatMap((page, i) => [
      [`${i}.atp`, page],
      [`plain${i}.atp`, page.replace(/`([^`]*)`/g, "<SERVER>print($1);</SERVER>")],
    ]);
    await using site = await openSite(Object.fromEntries(files), { mode });
    for (const [i, page] of pages.entries()) {
      for (const switches of [
        ["a=1", "k=0"],
        ["b=1", "k=1"],
      ]) {
        const read = async (name: string, values: string[], isWhole: boolean) => {
          const { text, hasFailed } = await site.request(name, { args: [...switches, ...values] });
          return hasFailed ? undefined : outline(parse(text), isWhole);
        };
        assert.equal(await read(`${i}.atp`, HARMLESS, true), await read(`plain${i}.atp`, HARMLESS, true), page);
        const shape = await read(`plain${i}.atp`, HARMLESS, false);
        for (const value of HOSTILE) {
          const hostile = await read(`${i}.atp`, [`t=${value}`, `w=${value}`, `n=${value}`], false);
          assert.equal(hostile, shape, `${page}\n${value}`);
        }
      }
    }
  });
}
