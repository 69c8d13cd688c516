import assert from "node:assert/strict";
import { test } from "node:test";
import { openSqlite } from "../../../runtime/families/sql/engines/sqlite/index.ts";
import { withoutPostgres } from "../../support/postgres.ts";
import { ENGINES, openDatabase, postgres } from "./engines.ts";

test("a long query is run once, unless it was expected to be short", { skip: withoutPostgres }, async () => {
  const url = await ENGINES[1].createDatabase();
  const { query } = await postgres();
  await query(
    url,
    `create sequence runs;
     create view counted as select n, (n > 5)::int as g from generate_series(1, 1500) n where (select nextval('runs')) > 0`,
  );
  await using database = openDatabase(url);
  let before = 0;
  const run = async (text: string, ...values: number[]) => {
    const rows = String(await database.ask(text, ...values)).split("; ").length;
    const total = Number((await query(url, "select last_value from runs"))[0].last_value);
    const runs = total - before;
    before = total;
    return `${rows} rows, ${runs} runs`;
  };
  assert.equal(await run("select n from counted"), "1500 rows, 1 runs");
  assert.equal(await run("select n from counted"), "1500 rows, 1 runs");
  const picked = "select n from counted where g = ?";
  assert.equal(await run(picked, 1), "1495 rows, 2 runs");
  assert.equal(await run(picked, 1), "1495 rows, 1 runs");
  assert.equal(await run(picked, 0), "5 rows, 1 runs");
});

test("a cursor on SQLite reads no more rows than it is asked for", async () => {
  const engine = openSqlite(":memory:", undefined, undefined);
  const visit = engine.visit();
  const sql = "WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t) SELECT n FROM t";
  assert.deepEqual(await (await visit.stream({ sql }, [], 1)).next(2), [[1], [2]]);
  visit.end();
  await engine.close();
});
