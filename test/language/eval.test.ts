import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { readHole } from "../../runtime/language/read-hole.ts";
import { writeSite } from "../support/site.ts";
import { compile, interpret, siteOf } from "./in-thread.ts";

const PRELUDE = `var a = 7, o = { b: { c: 2 }, m: function () { return this.b.c } }, x;
  function all() { return [].slice.call(arguments) }
  function show(v) {
    if (typeof v != "object" || !v) return typeof v == "function" ? "function" : typeof v + (1 / v < 0 && !v ? "-" : "") + v;
    var s = v instanceof Array ? "[" + v.length : "{";
    for (var k in v) s += " " + k + (Object.hasOwn(v, k) ? ":" : "^") + show(v[k]);
    return s + "}";
  }`;

const pageOf = (script: string) => siteOf({ "page.atp": `<SERVER>${script}</SERVER>` });

/** What the call gives for each text `t`, compiled and under V8. */
async function outcomes(call: string, texts: string[]): Promise<string[][]> {
  const site = pageOf(`${PRELUDE} function run(t) { var local = "L"; return ${call} }
    for (var text of ${JSON.stringify(texts)}) { try { print(show(run(text))) } catch (e) { print(e.name) } print("|") }`);
  const { run, diagnostics } = compile(site);
  assert.ok(run, diagnostics.map(({ message }) => message).join());
  return [await run(), interpret(site)!].map(({ text, failure }) => {
    assert.equal(failure, undefined);
    return text.split("|").slice(0, -1);
  });
}

const DATA = [
  ...String.raw`1 -0 +.5e1 010 089 0x1F 0x1000000000000081 'a' "\x41\u0042\103\0\q\n\u{1F600}" true null -Infinity undefined
    [] [,] [1,,2,] [[1],[a]] {} {a:1,'b':[2],010:3,if:4,} {"a":1,"a":2} {__proto__:{p:1}} {"__proto__":{"p":1}}
    {"\u005f_proto__":{"p":1}} {__proto__:1} {toString:1} (1,2) a o.b.c local missing /*c*/1`.split(/\s+/),
  " [ 1 , // one\n 2 ] ",
  "'a\\\nb'",
];

const SHAPES: [call: string, texts: string[]][] = [
  ["eval('(' + t + ')')", [...DATA, "", '{"a":', "[1 2]", "'a", "{a:}", "1 // c", "{__proto__:a,__proto__:a}"]],
  ["eval(t)", ["", " ", ";", "[1];", "1;2", "{}", '{"a":1}', "'s' // c", "<!-- c\n1", "1,2", "local", "[1]]"]],
  ["eval('[' + t + ']')", [...DATA, "", ",", "1,,2", "a, local"]],
  ["eval('x = ' + t)", [...DATA, "[1];", "1 // c"]],
  ["eval('var v = {' + t + '}; v')", ["", "p: 1, q: [a]"]],
  ["eval('({' + t + ': 1})')", ["p", "'p q'", "1.50"]],
  ["eval('all(' + t + ')')", [...DATA, "", "1, 'a,b', local", "1,"]],
  ["eval('all(' + t + ', 0)')", ["1", "1, 2"]],
  ["eval('[all(), ' + t + ']')", ["", "1, 2"]],
  ["eval('Math.max(' + t + ')')", ["1, 9, a"]],
  ["eval(t + '.toFixed(1)')", ["-2.5", "+2.5", "2.5", "5", "-5", "5 ", "010", "a", "-a", "(5)"]],
  ["eval('x = 1 + ' + t + '.toFixed(1).length * 2')", ["-2.5", "2.5"]],
  ["eval(t + '.c = 3')", ["o.b"]],
  ["eval(t + '[0]')", ["[4]", "'s'", "-'5'"]],
  ["eval('5-' + t)", ["1", "-1", " -1", "+1"]],
  ["eval('0x' + t)", ["ff"]],
  ["eval('x = 1.' + t + ' + 1')", ["5", "", "5e1"]],
  ["eval(t + '.' + t)", ["1", "o"]],
  [`eval("'<" + t + ">'")`, ["", 'say "a"', "it\\'s\\n"]],
  ["eval(t + '()')", ["all", "o.m", "local", "missing"]],
  ["eval('typeof ' + t)", ["missing", "local", "1"]],
  ["eval('delete ' + t)", ["local"]],
  ["(eval(t + ' += 1'), local)", ["local"]],
  ["new Function('return ' + t)()", ["", "{p: [1]}", "a;", "local"]],
];

const pieces = fc.constantFrom(..."1 0 . - + , : ; [ ] { } ( ) ' // a \n".split(" "), " ", "'s'");
const RANDOM = fc.sample(fc.array(pieces, { maxLength: 4 }), { seed: 1, numRuns: 200 }).map((list) => list.join(""));

for (const [call, texts] of SHAPES) {
  test(`${call} reads its text as V8 does, or refuses it`, async () => {
    const all = [...texts, ...RANDOM];
    const [compiled, interpreted] = await outcomes(call, all);
    all.forEach((text, i) => {
      // V8 finds a fault of syntax before it looks up any name.
      const isRefused =
        compiled[i] === "EvalError" || (compiled[i].endsWith("Error") && interpreted[i] === "SyntaxError");
      if (i < texts.length || !isRefused) assert.equal(compiled[i], interpreted[i], text);
    });
  });
}

test("what is no data is not run", async () => {
  const texts = ["[all()]", "{get p() {}}", "fresh = 1", "this.a", "function () {}", "/a/", "1 + 1", "{[a]: 1}"];
  const [compiled] = await outcomes("eval('(' + t + ')')", texts);
  assert.deepEqual(new Set(compiled), new Set(["EvalError"]));
});

test("data may be deep and long", () => {
  const read = (text: string) => readHole(text, "script", assert.fail);
  let depth = 0;
  for (let at = read(`(${"{a:[".repeat(50_000)}${"]}".repeat(50_000)})`); at; at = at.a[0]) depth++;
  assert.equal(depth, 50_000);
  assert.equal(read(`[${"{n:'x'},".repeat(200_000)}]`).length, 200_000);
  assert.equal(read(`/*${" ".repeat(2e6)}*/'${"ab\\n".repeat(500_000)}'`).length, 1_500_000);
});

test("a function that blocks can be named in a list of arguments", async () => {
  const { run } = compile(
    pageOf(
      "function f() { return slow(1) } function g(n, h) { return n + h() } var t = '2, f'; print(eval('g(' + t + ')'))",
    ),
  );
  assert.equal((await run!()).text, "3");
});

test("every eval that may throw has one warning", () => {
  const codesOf = (call: string) =>
    compile(pageOf(`var t = atp.request.t; ${call}`)).diagnostics.map(({ code }) => code);
  for (const call of ["eval('(' + t + ')')", "eval('a' + t)", "eval(t + '.x')", "Function('return ' + t)"])
    assert.deepEqual(codesOf(call), ["computed-code"], call);
  assert.deepEqual(codesOf("eval('({ p: t(), ' + t + ' })')"), ["code-of-unknown-shape"]);
  assert.deepEqual(codesOf("eval('t + 1')"), []);
});

test("the modules pass tsc --strict", () => {
  const page = (call: string) =>
    `<SERVER>${PRELUDE} function run(t) { const k = 1; var local; return ${call} } run(atp.request.t)</SERVER>`;
  const calls = [
    ...SHAPES.map(([call]) => call),
    "eval('print(parseInt(' + t + '), new Date(' + t + '), run(' + t + '))')",
  ];
  using site = writeSite(Object.fromEntries(calls.map((call, i) => [`p${i}.atp`, page(call)])));
  execFileSync(process.execPath, ["compiler/cli/atpc.js", "build", site.root], { stdio: "pipe" });
  assert.equal(spawnSync("npx", ["tsc", "-p", path.join(site.root, "dist/src")], { encoding: "utf8" }).stdout, "");
});

test("number literals have V8's value", async () => {
  const numbers = `0755.toString(2) 08..toFixed(1) 09.5.toFixed(1) 00 -010 0x1000000000000081 0x1000000000000081.toString(16)
    01000000000000000000201 0b1${"0".repeat(52)}10000001 0x${"f".repeat(300)} Object.keys({010:1,0x1000000000000081:2})`;
  const site = pageOf(numbers.replace(/\S+/g, "print($&, ' ', '' + $&, ' ');"));
  assert.deepEqual(await compile(site).run!(), interpret(site));
});
