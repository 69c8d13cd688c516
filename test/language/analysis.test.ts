import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { writeSite } from "../support/site.ts";
import { compile, siteOf } from "./in-thread.ts";
import { generateProgram } from "./programs.ts";

const compileScript = (script: string, include = "") =>
  compile(
    siteOf({
      "page.atp": `<!--#include file="a.inc"--><SERVER>${script}</SERVER>`,
      "a.inc": `<SERVER>${include}</SERVER>`,
    }),
  );

test("only what can reach a blocking call is async", () => {
  const { code } = compileScript(`function pure(x) { return x } function load() { return slow(1) }
    var a = { run: pure }, b = { run: load }; function first() { return a.run(1) } function second() { return b.run() } first(); second()`);
  assert.deepEqual(code!.match(/async function \w+/g), [
    "async function render",
    "async function load",
    "async function second",
  ]);
});

test("a plain page imports no helper", () => {
  const { code } = compileScript(
    "function Row(n) { this.n = n } rows = []; for (i = 0; i < 3; i++) rows[i] = new Row(i); rows[0].n++; print(rows.length)",
  );
  assert.match(code!, /^import \{ type Dynamic, type Page, raw \} from "atpc\/runtime";$/m);
  assert.doesNotMatch(code!, /async/);
});

test("variables, parameters and results have the type that their assignments agree on", () => {
  const { code } = compileScript(
    "function pad(s, n) { return n > 0 ? pad('0' + s, n - 1) : s } var when = new Date(), mixed = 1; mixed = 'a'; ok = pad('1', 2) == '001'",
  );
  for (const declaration of ["pad(s: string, n: number): string", "when: Date", "mixed: Dynamic", "ok!: boolean"])
    assert.ok(code!.includes(declaration), code);
});

test("an include's unused functions are dropped, and what they would block on", () => {
  const { code } = compileScript(
    "print(used())",
    "function used() { return helper() } function helper() { return 1 } function unused() { slow() }",
  );
  assert.match(code!, /function helper/);
  assert.doesNotMatch(code!, /unused|async/);
});

test("a script that is included in a block may have a start tag in a string", async () => {
  const site = siteOf({
    "page.atp": '<SERVER>\n<!--#include file="a.inc"-->\nprint(tag)</SERVER>',
    "a.inc": 'var tag = "<SERVER>"',
  });
  assert.equal((await compile(site).run!()).text, "<SERVER>");
});

test("comments survive, in order", () => {
  const { code } = compileScript(
    "// one\nvar a = 1; /* two */ function f() // three\n{ if (a) /* four */ print(a /* five */) }\n<!-- six",
  );
  assert.match(code!, /one[^]*two[^]*three[^]*four[^]*five[^]*six/);
});

for (const [code, script] of [
  ["cannot-wait", "var o = { toString: function () { return slow('a') } }; print(o)"],
  ["cannot-wait", "var o = { get a() { return slow(1) } }"],
  ["cannot-wait", "function f(a = slow(1)) {}"],
  ["cannot-wait", "var o = {}; o.watch('a', function () { slow() })"],
  ["promises-beside-blocking", "slow(); Promise.resolve(1)"],
  ["call-stack-property", "function f() { return f.caller } f()"],
  ["computed-code", "eval(atp.request.x)"],
  ["code-of-unknown-shape", "eval('1 ' + atp.request.op + ' 2')"],
  ["syntax", "print($atp)"],
  ["undefined-name", "print(misspelt)"],
  ["missing-execute-target", "atp.execute('none.atp')"],
]) {
  test(`${code}: ${script}`, () =>
    assert.deepEqual(
      compileScript(script).diagnostics.map((each) => each.code),
      [code],
    ));
}

test("a blocking call that the compiler cannot see coming is an error, never a printed promise", async () => {
  const { run } = compileScript(
    "var o = {}, a = 'value', b = 'Of'; o[a + b] = function () { return slow(1) }; print(o + 1)",
  );
  assert.match((await run!()).failure!, /cannot wait/);
});

test("generated modules pass tsc --strict", () => {
  const pages = Array.from({ length: 40 }, (_, i) => [`p${i}.atp`, generateProgram(5000 + i)]);
  using site = writeSite(
    {
      ...Object.fromEntries(pages),
      "lib.ts": "export async function slow(x?: any, ..._: unknown[]): Promise<any> { return x; }",
    },
    { globals: "lib.ts" },
  );
  execFileSync(process.execPath, ["compiler/cli/atpc.js", "build", site.root], { stdio: "pipe" });
  assert.equal(execFileSync("npx", ["tsc", "-p", path.join(site.root, "dist/src")], { encoding: "utf8" }), "");
});

for (const [name, script, code = "differs-when-compiled"] of [
  ["the descriptors of arguments", "function f(a) { Object.freeze(arguments) } f(1)"],
  ["arguments in a default", "function f(a = arguments) { return a } f()"],
  ["an eval that declares in a default", "function f(a = eval('var b')) {} f()"],
  ["a name from a computed key", "var k = 'a', o = { [k]: function () {} }; print(o[k].name)"],
  ["a function of another case", "switch (2) { case 1: let a; function f() {} default: f() }"],
  ["a write through super", "var o = Object.freeze({ m() { super.x = 1 } }); o.m()"],
  ["an eval with a second argument to work out", "var n = 0; eval('1', n++)", "code-of-unknown-shape"],
]) {
  test(`a warning for ${name}`, () => {
    assert.deepEqual(
      compileScript(script).diagnostics.map((diagnostic) => diagnostic.code),
      [code],
    );
  });
}

test("an assignment to a call is refused", () => {
  for (const statement of ["if (f() = 1);", "f() += 1", "f()++", "for (f() in {});"]) {
    const { diagnostics } = compileScript(`function f() {} ${statement}`);
    assert.match(diagnostics[0].message, /a call cannot be assigned to/, statement);
  }
});
