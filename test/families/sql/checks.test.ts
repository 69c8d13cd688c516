import assert from "node:assert/strict";
import { test } from "node:test";
import { checkHosting } from "../../../compiler/build/check-hosting.ts";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { withFamilies } from "../../../compiler/families/index.ts";
import { compilePage } from "../../../compiler/page/index.ts";
import { loadSite } from "../../../compiler/site/load-site.ts";
import { writeSite } from "../../support/site.ts";

const setup = `create table $data.shop.orders (id int, customer char(9), total numeric(9,2), key id);
create table line (id int, sku char(4)); create view large as select id, total from orders where total > 100;`;
const RUN = "function run(text, ...values) { var s = new atp.SQL(text); s.execute(...values); return s }\n";

/** Each warning as its code, the text that it marks, and any suggestion. */
function check(script: string, files = {}, config: object = { setup: "setup.sql" }): string[] {
  const defines = { "=orders": "$data.shop.orders" };
  using folder = writeSite(
    { "setup.sql": setup, "page.atp": `<SERVER>${script}</SERVER>`, ...files },
    { defines, ...config },
  );
  const report = new Report();
  const site = withFamilies(loadSite(folder.root, report));
  const { output, diagnostics } = compilePage(site, "page.atp");
  checkHosting(site, [output!], "node", report);
  return [...diagnostics, ...report.all]
    .filter(({ code }) => code.startsWith("sql-"))
    .map(({ code, severity, span: { file, start, end }, hint }) => {
      assert.equal(severity, "warning");
      return `${code.slice(4)} ${file.text.slice(start, end)} ${/Did you mean (.*)\?/.exec(hint)?.[1] ?? ""}`.trim();
    });
}

const FOUND: Record<string, [script: string, ...warnings: string[]]> = {
  "a column": ['new atp.SQL("SELECT CUSTMER FROM =orders")', "unknown-name CUSTMER customer"],
  "a column of a view": ['new atp.SQL("select large.totl from large")', "unknown-name totl total"],
  "a table": ['new atp.SQL("delete from lines")', "unknown-name lines line"],
  types: [`new atp.SQL("select id from line where sku > 1")`, 'refused "select id from line where sku > 1"'],
  "text put together": [
    'q = "select id "; q += "from line "; q = q + "order by skew"; new atp.SQL(q)',
    "unknown-name skew sku",
  ],
  "text joined from an array": ['new atp.SQL(["select id,", "sko", "from line"].join(" "))', "unknown-name sko sku"],
  "either of two texts": [
    'new atp.SQL(atp.request.a ? "select id from line" : "select di from line")',
    "unknown-name di id",
  ],
  "an optional clause": [
    'q = "select id from line"; if (atp.request.a) q += " where sk = ?"; new atp.SQL(q)',
    "unknown-name sk sku",
  ],
  "a table of texts": ['Q = { all: "select ids from line" }; new atp.SQL(Q.all)', "unknown-name ids id"],
  "text with values in it": [
    `new atp.SQL("select id from line where sku = '" + atp.request.a + "' and idd = " + atp.request.b)`,
    "unknown-name idd id",
  ],
  "a helper of a helper": [
    `${RUN}function one(t) { return run("select id from " + t) } one("line"); one("lime")`,
    "unknown-name lime line",
  ],
  "a helper out of sight": [
    'new atp.SQL(x); q = "select skew from line"; elsewhere(1, q); elsewhere("select a file")',
    "unknown-name skew sku",
  ],
  "a method": ['db = { query: function (q) { return new atp.SQL(q) } }; db.query("selec 1")', "syntax selec"],
  "too few values": [
    's = new atp.SQL("delete from line where id = ?a and sku = ?b"); s.execute(1)',
    "value-count s.execute(1)",
  ],
  "a transaction for a value": [
    'tx = new atp.transaction(); s = new atp.SQL("delete from line where id = ?"); s.execute(tx)',
    "value-count s.execute(tx)",
  ],
  "values through a helper": [
    `${RUN}run("select id from line"); run("select sku from line", 1)`,
    'value-count run("select sku from line", 1)',
  ],
  "a row's name": [
    `${RUN}row = run("select customer from =orders").column_value; x = row["order.customer"]`,
    'row-key "order.customer" "orders.customer"',
  ],
  "an ambiguous name": [
    's = new atp.SQL("select * from line, large"); x = s.column_value.id',
    'row-key id "line.id" or "large.id"',
  ],
  "a name through a helper": [
    'function col(s, name) { return s.column_value[name] } s = new atp.SQL("select sku from line"); col(s, "sku"); col(s, "SKU")',
    'row-key "SKU" "line.sku"',
  ],
  "a number, in a variable that is used again": [
    's = new atp.SQL("select id, sku from line"); x = s.column_value[1]; s = new atp.SQL("select id from line"); x = s.column_value[1.0]',
    "row-key 1.0",
  ],
};
for (const [name, [script, ...warnings]] of Object.entries(FOUND))
  test(`the build finds a fault in ${name}`, () => assert.deepEqual(check(script), warnings));

const QUIET: Record<string, string> = {
  "the beginning of a text":
    'q = "select sku from orders"; if (x) q += ", line"; else if (y) q += " o, line l"; new atp.SQL(q)',
  "clauses that go together":
    'q = "select o.id from orders o"; if (x) q += ", line l"; if (x) q += " where l.sku = ?"; new atp.SQL(q)',
  "a text built in a loop":
    'q = "select id from line where id in (0"; for (i = 0; i < 3; i++) q += "," + i; new atp.SQL(q + ")")',
  "a text built in a try": 'try { q = "select sku "; q += "from line" } catch (e) {} new atp.SQL(q)',
  "a text built by functions":
    'function a() { q = "select sku" } function b() { q += " from line" } a(); b(); new atp.SQL(q)',
  "a mark for no text": 'q = "none"; if (x) q = "select id from line"; if (x) new atp.SQL(q)',
  "a computed table": 'new atp.SQL("select zz from =" + x); new atp.SQL("select zz from line" + x)',
  "a table that the page makes":
    'new atp.SQL("create table work (a int)").execute(); new atp.SQL("select a from work")',
  "the catalog": 'new atp.SQL("select tablename from $system.catalog.tables")',
  "what may be a transaction": 'function f(tx) { new atp.SQL("delete from line where id = ?").execute(1, tx) } g = f',
  "a helper that chooses":
    'function f(q, v) { s = new atp.SQL(q); if (v) s.execute(v); else s.execute() } f("select id from line"); f("delete from line where id = ?", 1)',
  "a statement that a function replaces":
    'function f() { s = new atp.SQL("select id, sku from line where id = ?") } s = new atp.SQL("select id from line"); f(); s.execute(1); s.column_value[1]',
  "a statement from a branch":
    's = new atp.SQL("select id from line"); if (x) s = new atp.SQL("select id, sku from line"); s.column_value[1]',
  "a statement from the last turn":
    's = new atp.SQL("select id from line"); while (x) { s.column_value[1]; s = new atp.SQL("select id, sku from line") }',
  "a row as an array":
    's = new atp.SQL("select id from line"); r = s.column_value; r.join(r.length); for (i = 1; i < n; i++) r[i]; r.mark = 1; r.mark',
  recursion:
    'function f(q, ...v) { if (x) return f(q + " ", ...v); var s = new atp.SQL(q); s.execute(...v); return s } f("select id from line")',
  "a thousand additions": `q = "select id from line where id in (0"; ${'q += ",1";'.repeat(1000)} new atp.SQL(q + ")")`,
  "text that is only shown": 'print("select nothing from nowhere")',
};
for (const [name, script] of Object.entries(QUIET))
  test(`the build is quiet about ${name}`, () => assert.deepEqual(check(script), []));

test("the tables come from the schema file, or else from setup and the change scripts", () => {
  const script = 'new atp.SQL("select colour from line"); new atp.SQL("select a from live where a = ?").execute()';
  const files = { "db/2.sql": "alter table line add column colour char(3);", "live.sql": "create table live (a int);" };
  const count = 'value-count new atp.SQL("select a from live where a = ?").execute()';
  assert.deepEqual(check(script, files, { setup: "setup.sql", migrations: "db" }), ["unknown-name live line", count]);
  assert.deepEqual(check(script, files, { setup: "setup.sql", schema: "live.sql" }), ["unknown-name line live", count]);
  assert.deepEqual(check(script, files, {}), [count]);
  assert.deepEqual(check(script, { "live.sql": "drop table gone;" }, { schema: "live.sql" }), [count, "schema"]);
});
