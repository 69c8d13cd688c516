import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { MODES, type OpenSite, openSite } from "../../support/site.ts";
import { ENGINES } from "./engines.ts";

const setup = `
create table t (id int, n int, note varchar(9), key id);
create view shown (k, m) as select id, n from t where n >= 0 for protection;
create table odd (a real, b float, c char(3), d numeric(18,2), e timestamp, f interval day to second, g time, h int, n int);
create table digit (d int, key d);
${Array.from({ length: 11 }, (_, d) => `insert into digit values (${d});`).join("\n")}`;

// `run` without a transaction stands for another visitor.
const prelude = `
function run(text, tx) { var s = new atp.SQL(text); if (tx) s.execute(tx); else s.execute(); return s }
function open(text, tx) { var c = run(text, tx); c.next(tx); return c }
function change(text, c, tx) { var s = run(text + " where current of " + c.cursor_name, tx); print(s.sqlcode, s.sqlcode < 0 ? "/" + s.filesystem_error : "", " ") }
var tx = new atp.transaction();
run("delete from t"); run("insert into t values (1, 5, null)");`;
const ending = `tx.commit(); for (c = run("select n, note from t where id < 3"); c.next(); ) print("[", c.column_value, "]")`;

const STALE = "-8300/73";
/** Each holds with a transaction and without. */
const EITHER: Record<string, [string, string]> = {
  "refuses to update or delete a row that has changed, until it is read again": [
    `c = open("select n from t", t); run("update t set n = 6"); change("update t set n = 0", c, t); change("delete from t", c, t);
     change("update t set n = 7", open("select n from t", t), t)`,
    `${STALE} ${STALE} 0 [7,]`,
  ],
  "refuses under SHARE MODE and BROWSE ACCESS too": [
    `a = open("select n from t in share mode", t); b = open("select n from t for browse access", t); run("update t set n = 6");
     change("delete from t", a, t); change("delete from t", b, t)`,
    `${STALE} ${STALE} [6,]`,
  ],
  "refuses a row that is gone": [
    `c = open("select n from t", t); run("delete from t"); change("update t set n = 0", c, t)`,
    `${STALE} `,
  ],
  "notices a column that only WHERE names": [
    `c = open("select id from t where n = 5", t); run("update t set n = 6"); change("delete from t", c, t)`,
    `${STALE} [6,]`,
  ],
  "tells NULL from empty text, and minds trailing blanks": [
    `a = open("select note from t", t); run("update t set note = ''"); b = open("select note from t", t); run("update t set note = ' '");
     change("delete from t", a, t); change("delete from t", b, t)`,
    `${STALE} ${STALE} [5, ]`,
  ],
  "changes one row again and again": [
    `c = open("select n from t", t); change("update t set n = n + 1", c, t); change("update t set n = n + 1", c, t); print(c.column_value[0], " ");
     change("delete from t", c, t); change("delete from t", c, t)`,
    "0 0 5 0 100 ",
  ],
  "does not mind a change of another row": [
    `c = open("select n from t", t); run("insert into t values (2, 0, 'b')"); change("update t set n = 6", c, t)`,
    "0 [6,][0,b]",
  ],
  "sees through a view": [
    `c = open("select m from shown", t); run("update t set n = 6"); change("update shown set m = 0", c, t); change("delete from t", c, t);
     c = open("select m + 1 from shown", t); change("update shown set m = 7", c, t); change("update shown set m = 8", c, t)`,
    `${STALE} ${STALE} 0 0 [8,]`,
  ],
  "finds no change in floats, NULLs and times that stayed, and the least in those that did not": [
    `run("delete from odd"); run("insert into odd values (0.1e0, 0.30000000000000004e0, 'a', 9999999999999999.99, current, interval '1:02:03:04' day to second, time '01:02:03', null, 0)");
     changes = ["a = 0.10000001e0", "b = 0.3e0", "d = d - 0.01", "e = e + interval '0.000001' second to fraction", "h = 0"];
     changes.forEach(function (each) { var c = open("select * from odd", t); run("update odd set " + each); change("delete from odd", c, t); if (t) { t.rollback(); t = tx = new atp.transaction() } });
     change("update odd set n = 1", open("select * from odd", t), t)`,
    `${`${STALE} `.repeat(5)}0 [5,]`,
  ],
  "checks rows past the first batch": [
    `run("insert into t select 2 + a.d * 121 + b.d * 11 + c.d, 0, 'x' from digit a, digit b, digit c");
     c = run("select id, n from t", t); run("update t set n = 1 where id = 1200");
     while (c.next(t)) if (c.column_value[0] % 600 == 0) change("update t set n = 2", c, t)`,
    `0 ${STALE} [5,][0,x]`,
  ],
};

const PAGES: Record<string, [string, string]> = {
  ...Object.fromEntries(
    Object.entries(EITHER).flatMap(([title, [code, out]]) => [
      [`${title}, in a transaction`, [`t = tx; ${code}`, out]],
      [`${title}, without one`, [`t = null; ${code}`, out]],
    ]),
  ),
  "notices a column that the query never names, in a transaction": [
    `a = open("select id from t", tx); b = open("select k from shown", tx); run("update t set note = 'new'");
     change("update t set note = 'old'", a, tx); change("delete from shown", b, tx)`,
    `${STALE} ${STALE} [5,new]`,
  ],
  "notices a change between two of its own, without a transaction": [
    `c = open("select n from t"); change("update t set n = 6", c); run("update t set n = 7"); change("update t set n = 8", c)`,
    `0 ${STALE} [7,]`,
  ],
  "does not mind what its own transaction changed": [
    `a = open("select n from t", tx); b = open("select n from t", tx); c = open("select n from t", tx);
     change("update t set n = n + 1", a, tx); change("update t set n = n + 1", b, tx);
     run("update t set note = 'own'", tx); change("update t set n = n + 1", c, tx)`,
    "0 0 0 [8,own]",
  ],
  "does not mind its own changes from before and after the fetch": [
    `run("insert into t values (2, 0, 'b')", tx); run("update t set n = n + 1", tx);
     a = open("select n from t", tx); b = open("select m from shown where k = 2", tx); run("update t set n = n + 1", tx);
     change("update t set n = n + 1", a, tx); change("update shown set m = m + 1", b, tx)`,
    "0 0 [8,][3,b]",
  ],
  "does not mind a write that left the row as it was": [
    `c = open("select n from t", tx); run("update t set n = n"); change("update t set n = 6", c, tx)`,
    "0 [6,]",
  ],
  "does not let its own change hide another's": [
    `c = open("select n from t", tx); run("update t set n = 6"); run("update t set note = 'own'", tx); change("update t set n = 0", c, tx)`,
    `${STALE} [6,own]`,
  ],
  "trusts a cursor that locks": [
    `run("update t set n = 6", tx); c = open("select n from t for update of n", tx); run("update t set n = 7", tx); change("update t set n = n + 1", c, tx)`,
    "0 [8,]",
  ],
  "does not trust FOR UPDATE without a transaction": [
    `c = open("select n from t for update of n"); run("update t set n = 6"); change("update t set n = 0", c)`,
    `${STALE} [6,]`,
  ],
};

const files = Object.fromEntries(
  Object.values(PAGES).map(([code], index) => [`${index}.atp`, `<SERVER>${prelude}\n${code};\n${ending}</SERVER>`]),
);

for (const { name, skip, createDatabase } of ENGINES) {
  for (const mode of MODES) {
    describe(`WHERE CURRENT OF on ${name}, ${mode}`, { skip }, () => {
      let site: OpenSite;
      before(async () => {
        const env = { ATP_DATABASE_URL: await createDatabase() };
        site = await openSite({ ...files, "setup.sql": setup }, { mode, config: { setup: "setup.sql" }, env });
      });
      after(() => site?.[Symbol.asyncDispose]());

      for (const [index, [title, [, out]]] of Object.entries(PAGES).entries()) {
        test(title, async () => {
          const { text, log, diagnostics } = await site.request(`${index}.atp`);
          assert.equal(text, out, [text, ...diagnostics, ...log].join("\n"));
        });
      }
    });
  }
}
