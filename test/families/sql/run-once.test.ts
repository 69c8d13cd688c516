import assert from "node:assert/strict";
import { test } from "node:test";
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
