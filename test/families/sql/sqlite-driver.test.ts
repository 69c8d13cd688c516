import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { withCheckpoints } from "../../../runtime/families/sql/engines/sqlite/checkpoints.ts";
import { Connection } from "../../../runtime/families/sql/engines/sqlite/connection.ts";
import { builtInSqlite, loadDriver } from "../../../runtime/families/sql/engines/sqlite/driver.ts";
import { makeFolder } from "../../support/folders.ts";

test("a driver without its native part says how to get it", { skip: builtInSqlite() !== undefined }, () => {
  // A stand-in for what an install that ran no scripts leaves.
  const folder = makeFolder({
    "node_modules/better-sqlite3/index.js":
      'module.exports = function () { throw new Error("Could not locate the bindings file. Tried:") }',
  });
  assert.throws(() => loadDriver([path.join(folder, "_")]), /pnpm approve-builds/);
  assert.ok(loadDriver([path.join(folder, "_"), import.meta.url]));
});

test("checkpoints change neither a statement's strings nor the indexes that it uses", (t) => {
  const { handle } = new Connection(loadDriver([import.meta.url])(":memory:"));
  t.after(() => handle.close());
  handle.exec(
    'CREATE TABLE "t" ("k" INTEGER PRIMARY KEY, "a" INTEGER, "b" TEXT) WITHOUT ROWID; CREATE INDEX i ON t (a)',
  );
  const text = `'JOIN "t" _9 ON '`;
  const planOf = (sql: string) =>
    handle
      .prepare(`EXPLAIN QUERY PLAN ${sql}`)
      .all([])
      .map((row) => String(row[3]).replace(/ (_?\d|t)\b/, ""));
  for (const sql of [
    `SELECT ${text} FROM "t" _1 JOIN "t" _2 ON (_2."a" = _1."k") WHERE _1."a" = 3 ORDER BY _1."k"`,
    `SELECT DISTINCT ${text}, _2."b" FROM "t" _1 LEFT JOIN "t" _2 ON (_2."k" = _1."a")`,
    `SELECT ${text}, (SELECT max(_2."k") FROM "t" _2 WHERE _2."a" = _1."k") FROM "t" _1 WHERE _1."k" = 1`,
  ]) {
    const checked = withCheckpoints(sql, handle);
    assert.equal(checked.match(/atp_checkpoint/g)?.length, 2);
    assert.ok(checked.includes(text));
    assert.deepEqual(planOf(checked), planOf(sql));
  }
  const single = 'SELECT count(*) FROM "t" _1';
  assert.equal(withCheckpoints(single, handle), single);
});
