import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { build } from "../../compiler/index.ts";
import { type Case, S, script, testCases } from "../support/cases.ts";
import { readFolder } from "../support/folders.ts";
import { writeSite } from "../support/site.ts";
import { compile, siteOf } from "./in-thread.ts";

const SLOW = "export async function slow(x?: any) { await new Promise((go) => setTimeout(go, 1)); return x; }";
const blocking = { config: { globals: "lib.ts" }, files: { "lib.ts": SLOW } };
const withSql = {
  config: { defines: { "=t": "$data.bank.t" }, setup: "setup.sql" },
  files: { "setup.sql": 'create table =t (name char(3), amt numeric(8,2)); insert into =t values ("Ada", 12.05);' },
};
const DB =
  'function db() { var s = new atp.SQL("select name from =t"); s.execute(); s.next(); return s.column_value[0] }';
const times = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

/** Large enough to be compiled apart. */
const large = (code: string) => S(`${code}\n/*${" ".repeat(8000)}*/`);
const INCLUDE = '<!--#include file="a.inc"-->';
const withLibrary = (library: string, page: string, out: Case["out"], more?: Partial<Case>): Case => ({
  ...blocking,
  page: INCLUDE + S(page),
  out,
  ...more,
  files: { ...blocking.files, "a.inc": large(library), ...more?.files },
});

const classes = (count: number) => `function makeClass() { return function () { this.init.apply(this, arguments) } }
  Object.extend = function (to, from) { for (var k in from) to[k] = from[k]; return to }; var App = {};
  ${times(count, (i) => `App.C${i} = makeClass(); App.C${i}.prototype = Object.extend(${i ? `new App.C${i - 1}()` : "{}"}, { init: function (a) { this.v${i} = a }, next: function (o) { return new App.C${(i + 1) % count}(o.v${i}) } });`)}`;

testCases("what only may block", {
  "a chain of five hundred classes": script(`${classes(500)} print(new App.C0(7).v0)`, "7"),
  "a helper serves toString and a blocking callback": script(
    `function List(a) { this.a = a }
    List.prototype.each = function (f) { for (var i = 0; i < this.a.length; i++) f(this.a[i]) };
    List.prototype.toString = function () { var s = ""; this.each(function (x) { s += x }); return s };
    var l = new List([1, 2]); l.each(function (x) { print(slow(x * 2)) }); print(l)`,
    "2412",
    blocking,
  ),
  "a toString that blocks may be called by name": script(
    "var o = { toString: function () { return slow('a') } }; print(o.toString())",
    "a",
    blocking,
  ),
  "a toString that turns out to wait is an error": script(
    "function run(f) { return f() } run(String); var job = function () { return 1 }; run(job); job = function () { return slow(1) }; print({ toString: function () { return run(job) } })",
    undefined,
    { ...blocking, compiled: true, fails: /cannot wait/ },
  ),
  "a result with a then is no promise": script(
    "function later() { slow(); return { n: 1, then: function () { print('then') } } } print(later().n)",
    "1",
    blocking,
  ),
  "a constructor that waits, and a var that repeats a parameter": script(
    "function Row(n) { var n = slow(n) + 1; this.n = n } Row.prototype.then = function () {}; print(new Row(1).n)",
    "2",
    blocking,
  ),
  "a page's own Promise": script("function Promise(n) { this.n = n } print(new Promise(5).n, slow(1))", "51", blocking),
  "a field named caller": script(
    "function nvl(v, d) { return v == null ? d : v } var show = nvl(null, String), call = nvl({ caller: 'Ada' }, function () {}); print(show(call.caller))",
    "Ada",
  ),
});

test("a library's own execute is not taken for a cursor's", () => {
  const library =
    "var Timer = make({ execute: function () { return 1 }, tick: function () { return this.execute() } }); function make(o) { return o }";
  const page = 'var q = new atp.SQL("select 1"); q.execute(); Timer.q = q; print(Timer.tick())';
  const { resources } = compile(siteOf({ "page.atp": INCLUDE + S(page), "a.inc": large(library) }));
  assert.doesNotMatch(resources.map(({ code }) => code).join(), /await/);
});

test("an added method that only reads this gets the string itself, and any other gets its wrapper", async () => {
  const page = `String.prototype.first = function () { return this.charAt(0) + this.length };
    String.prototype.kind = function () { return typeof this }; print("ab".first(), "ab".kind())`;
  const { code, run } = compile(siteOf({ "page.atp": S(page) }));
  assert.match(code, /bareThis\(this.*sloppyThis\(this/s);
  assert.equal((await run()).text, "a2object");
});

testCases("what a page does to built-ins, the runtime does not see", {
  "a page's function that only a library calls still finds a global missing": withLibrary(
    "var hooks = { run: later };",
    "function later() { return missing++ } try { hooks.run() } catch (e) { print(e.name) }",
    "ReferenceError",
  ),
  "for...in keeps the order of additions that the engine must see, and of others": script(
    "Array.prototype.each = 1; Array.prototype.valueOf = function () {}; Array.prototype.last = 2; for (k in [7]) print(k, ' ')",
    "0 each valueOf last ",
  ),
  "an addition to every object": script(
    `Object.prototype.extend = function () {}; d = new XML.DOMDocument; d.loadXML('<a x="1"><b>t</b></a>'); print(d.xml); for (k in { z: 1 }) print(k)`,
    '<a x="1"><b>t</b></a>zextend',
  ),
  "a push that takes one item": script(
    `Array.prototype.push = function (x) { this[this.length] = x }; a = []; a.push(1, 2); d = new XML.DOMDocument; d.loadXML("<a>AT&amp;T</a>"); print(d.text, a)`,
    "AT&T1",
  ),
  "a replaced charCodeAt": {
    page: `${S("String.prototype.charCodeAt = function () { return 63 }")}\`"a<é"\`\`"b".charCodeAt(0)\``,
    out: "a<é63",
  },
  "a forEach with no index": script(
    `Array.prototype.forEach = function (f) { for (var i = 0; i < this.length; i++) f(this[i]) };
    s = new atp.SQL("select name, amt from =t"); s.execute(); s.next(); print(s.column_value["amt"])`,
    "12.05",
    withSql,
  ),
  "what defineProperty adds, and what it locks": script(
    `Object.defineProperty(Array.prototype, "last", { get: function () { return this[this.length - 1] } });
    var o = {}, define = Object.defineProperty; define(o, "a", { value: 1 }); o.a = 2; print([1, 2].last, o.a, "last" in [], Array.prototype.hasOwnProperty("last"))`,
    "21truetrue",
  ),
  "a join that toString calls": script(
    "Array.prototype.join = function () { return 'j' }; print([1, 2], '' + {})",
    "j[object Object]",
  ),
  "a toString that esbuild could work out ahead": script(
    "Object.prototype.toString = function () { return 'o' }; print(('' + {}).length)",
    "1",
  ),
  "minified script": script(
    'String.prototype.up=function(){return"a".low()};String.prototype.low=function(){return"b"};print("".up())',
    "b",
  ),
});

test("methods that a page adds to built-ins are never really there", async () => {
  const seen: unknown[] = [];
  const page = S(
    "String.prototype.pad = function () { return this + '.' }; Array.prototype.map = 1; print('a'.pad(), slow(), [].map)",
  );
  const { run, code } = compile(siteOf({ "page.atp": page }), async () =>
    seen.push("pad" in String.prototype, typeof [].map),
  );
  const running = run!();
  seen.push("pad" in String.prototype);
  assert.equal((await running).text, "a.21");
  assert.deepEqual(seen, [false, "function", false]);
  assert.doesNotMatch(code!, /Eager/);
});

testCases("a library that is compiled apart", {
  "shares its variables with the page": withLibrary(
    "var count = 0; function bump() { return ++count + step } function has() { return typeof late }",
    "step = 10; print(bump(), has()); count = 5; late = 1; print(bump(), has(), delete count, delete late, has())",
    "11undefined16numberfalsetrueundefined",
  ),
  "blocks, in its functions and at its top level": withLibrary(
    "var rate = slow(2); function price(n) { return slow(n) * rate } function Item(n) { this.n = price(n) }",
    "print(price(3), new Item(4).n, [1, 2].map(price))",
    "682,4",
  ),
  "calls the page back": withLibrary(
    "function each(a, f) { for (var i = 0; i < a.length; i++) f(a[i]) } function header() { print(title()) }",
    "function title() { return slow('T') } header(); each([1, 2], function (x) { print(slow(x)) })",
    "T12",
  ),
  "gives way to the page's function": withLibrary(
    "function name() { return 'library' } function greet() { return name() + escape('!') }",
    "function name() { return 'page' } function escape(s) { return s + s } print(greet())",
    "page!!",
  ),
  "wins over a function that stands before it": {
    page: S("function name() { return 'page' }") + INCLUDE + S("print(name())"),
    files: { "a.inc": large("function name() { return 'library' }") },
    out: "library",
  },
  "may stand in a branch": {
    page: `${S("if (false) {")}${INCLUDE}${S("} print(typeof n)")}`,
    files: { "a.inc": large("var n = 1") },
    out: "undefined",
  },
  "may be included twice": {
    page: `${INCLUDE}${INCLUDE}\`n()\``,
    files: { "a.inc": large("var c = (c || 0) + 1; function n() { return c }") },
    out: "2",
  },
  "uses an earlier library, and a later one": {
    page: `${INCLUDE}<!--#include file="b.inc"-->\`first()\``,
    files: {
      "a.inc": large("function first() { return second() } function one() { return 1 }"),
      "b.inc": large("function second() { return one() + 1 }"),
    },
    out: "2",
  },
  "publishes itself on the global object": withLibrary(
    "(function () { var root = this; root._ = { run: function (name) { return root[name]() } } })()",
    "function job() { return slow(1) } print(_.run('job'))",
    "1",
  ),
  "adds to built-ins for the page, and the page for it": withLibrary(
    "String.prototype.twice = function () { return slow(this + this) }; function shout(s) { return s.loud() }",
    "String.prototype.loud = function () { return this + '!' }; print(shout('a'.twice()))",
    "aa!",
  ),
  "holds a cursor that the page opened": {
    ...withLibrary(
      "function drain(s) { while (s.next()) print(s.column_value[0]) }",
      "s = new atp.SQL('select name from =t'); s.execute(); drain(s)",
      "Ada",
      withSql,
    ),
  },
  "fails at its own line": withLibrary("\n\nfunction boom() { null.x }", "boom()", undefined, { fails: /a\.inc:3:/ }),
});

test("one SQL call in the page makes no function of a library wait", () => {
  const { resources } = compile(
    siteOf({
      "page.atp": INCLUDE + S(`${DB} db(); print(new App.C0(7).v0)`),
      "a.inc": large(`${classes(60)} function run(job) { job.execute(); job.next() }`),
    }),
  );
  const library = resources!.find(({ map }) => map)!;
  assert.doesNotMatch(library.code, /async|await/);
});

test("pages share a library's module, and the output holds it once", async () => {
  const pages = Array.from({ length: 5 }, (_, i) => [
    `p${i}.atp`,
    INCLUDE + S(`var i = ${i}, own${i} = mark(); print(own${i})`),
  ]);
  using site = writeSite({
    ...Object.fromEntries(pages),
    "a.inc": large("function mark() { for (i = 0; i < 1; i++); return 'the one mark' }"),
  });
  assert.deepEqual((await build(site.root)).diagnostics, []);
  const holders = Object.entries(readFolder(path.join(site.root, "dist"))).filter(
    ([name, text]) => /\.(mjs|ts)$/.test(name) && text.includes("the one mark"),
  );
  assert.deepEqual(holders.map(([name]) => path.extname(name)).sort(), [".mjs", ".ts"]);
});
