import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { compile } from "../../compiler/index.ts";
import { packageRoot } from "../../compiler/package/root.ts";
import { makeFolder } from "../support/folders.ts";
import { atpc } from "../support/processes.ts";
import { compile as compileInThread, siteOf } from "./in-thread.ts";
import { generateProgram } from "./programs.ts";

const moduleOf = (script) => compileInThread(siteOf({ "page.atp": `<SERVER>${script}</SERVER>` })).code;
const asPages = (scripts) =>
  Object.fromEntries(Object.entries(scripts).map(([name, script]) => [`${name}.atp`, `<SERVER>${script}</SERVER>`]));
const findings = (files) =>
  JSON.parse(atpc(makeFolder(files), "check", "--format", "json").stdout).map(
    ({ file, line, severity, message }) => `${file}:${line} ${severity} ${message}`,
  );

const TYPED = {
  constructor: [
    `function Account(n) { this.n = n; this.notes = [] }
     Account.prototype.note = function (text) { this.notes.push(text); return this.n }
     var a = new Account(1); print(a.note("x"))`,
    /interface Account \{\s+n: number;\s+notes: string\[\];\s+note: \(text: string\) => number;/,
    /function \(this: Account, text: string\): number/,
  ],
  table: ['var seen = {}; for (var i = 0; i < 3; i++) seen["k" + i] = i;', /seen: Record<string, number> = \{\}/],
  callback: ['print("a,b".split(",").map(function (part) { return part.length }).join())', /\(part: string\): number/],
  optional: [
    'function f(a, b) { return b ? b.length : a } print(f(1), f(2, "x"))',
    /f\(a: number, b\?: string\): number/,
  ],
  field: ["var name = atp.request.name, qty = atp.request.qty; print(name, qty * 2)", /name: string = .*qty: Dynamic/],
  stated: [
    "/** @param {{id: number}} row\n * @returns {string[]} */ function f(row) { return row.list } f(JSON.parse('{}'))",
    /interface Item \{\s+id: number;/,
    /\(row: Item\): string\[\]/,
  ],
  unreached: [
    "function C() {} C.prototype.get = function () { slow(1); return { n: 1 } }; C.prototype.n = function () { var r = this.get(); return r.n }",
    /get: \(\) => Promise</,
  ],
  oddKey: ["Object.prototype[atp.request.a] = 1; var key = function () {}, o = {}; print(o[key])", /key as Dynamic/],
  loopHead: ["for (var j, i = 2; i; j = i--) print(j)", /for \(var j: number/],
  cycle: [
    "var list = []; list.push(list); function f() { return f } var g = f(); print(g, list)",
    /list: Dynamic\[\]\[\]\[\]/,
  ],
};

for (const [name, [script, ...patterns]] of Object.entries(TYPED))
  test(`the types of: ${name}`, () => {
    for (const pattern of patterns) assert.match(moduleOf(script), pattern);
  });

test("those modules, and those of generated sloppy programs, pass tsc", () => {
  const scripts = Object.fromEntries(Object.entries(TYPED).map(([name, [script]]) => [name, script]));
  const programs = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`p${i}.atp`, generateProgram(i + 1)]));
  const folder = makeFolder({
    ...asPages(scripts),
    ...programs,
    "atp.config.json": '{ "globals": "g.ts" }',
    "g.ts": "export const slow = async (value: any) => value;",
  });
  assert.equal(atpc(folder, "build").status, 0);
  const tsc = path.join(packageRoot, "node_modules/typescript/bin/tsc");
  const { stdout, status } = process
    .getBuiltinModule("node:child_process")
    .spawnSync(process.execPath, [tsc, "-p", "dist/src"], { cwd: folder, encoding: "utf8" });
  assert.deepEqual([stdout, status], ["", 0]);
});

test("check warns of slips that the likely types show, and of faults in the site's modules", () => {
  const scripts = {
    a: "var order = { total: 1 }, s = atp.request.s;\natp.log(order.totl,\ns.toUppercase())",
    b: 'var d = new atp.dictionary("d.ddl").element;\nwith (d.msg) print(balanse.offset, balance.offset)',
    c: '/** @param {number} n */ function f(n) { print(n) }\nf("1")',
    e: "var own = { sql: new atp.SQL(String(1)) };\nown.sql.exeute()",
    d: "var name = atp.request.name;\nprint(double(name))",
  };
  const files = {
    ...asPages(scripts),
    "d.ddl": "DEF msg. 02 balance PIC 9(4). END.",
    "atp.config.json": '{ "globals": "g.ts" }',
    "g.ts": 'export const double = (n: number): number => n * 2;\nexport const bad: number = "";',
  };
  assert.deepEqual(findings(files), [
    "a.atp:2 warning order has no member totl",
    "a.atp:3 warning s has no member toUppercase",
    "b.atp:2 warning d.msg has no member balanse",
    "c.atp:2 warning this is a string, where the JSDoc comment says number",
    "d.atp:2 warning argument of type 'string' is not assignable to parameter of type 'number'",
    "e.atp:2 warning own.sql has no member exeute",
    "g.ts:2 warning type 'string' is not assignable to type 'number'",
  ]);
});

test("sound sloppy code gets no finding", () => {
  const script = `String.prototype.trimm = function () { return this }; print("a".trimm());
    var options = { label: "a" }; if (options.labels) print(1); print(options.other);
    var row = { total: 1 }; function fill(o) { o["to" + "tals"] = 2 } fill(row); print(row.totals);
    var x = 1; x = "a"; print(x.length); var table = []; table.first = 1; print(table.first);
    with ({ a: 1 }) print(a);`;
  assert.deepEqual(findings(asPages({ a: script })), []);
});

test("the bank's transfer page compiles to the reviewed module", () => {
  const { code } = compile(path.join(packageRoot, "examples/homebank/transfer.atp"));
  const file = path.join(import.meta.dirname, "transfer.atp.ts.txt");
  if (process.env.UPDATE) fs.writeFileSync(file, code);
  assert.equal(code, fs.readFileSync(file, "utf8"));
});
