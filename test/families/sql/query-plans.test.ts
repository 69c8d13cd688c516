import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { Catalog } from "../../../runtime/families/sql/catalog/catalog.ts";
import { postgresCodec } from "../../../runtime/families/sql/engines/postgres/codec.ts";
import { postgresDialect } from "../../../runtime/families/sql/engines/postgres/dialect.ts";
import { openPostgres } from "../../../runtime/families/sql/engines/postgres/index.ts";
import { sqliteDialect } from "../../../runtime/families/sql/engines/sqlite/dialect.ts";
import { openSqlite } from "../../../runtime/families/sql/engines/sqlite/index.ts";
import { parseStatement } from "../../../runtime/families/sql/parse/index.ts";
import { translate } from "../../../runtime/families/sql/translate/index.ts";
import { bindValue } from "../../../runtime/families/sql/values/bind.ts";
import { currentMoment } from "../../../runtime/families/sql/values/datetime.ts";
import { ENGINES, openDatabase } from "./engines.ts";
import { type BareEngine, fill, INDEXES, openBareEngine, queries, SETUP } from "./indexed-queries.ts";

const SIZE = 100_000;

for (const { name: engine, skip, createDatabase } of ENGINES.slice(0, 2)) {
  describe(`query plans on ${engine}`, { skip }, () => {
    const isPostgres = engine === "PostgreSQL";
    let bare: BareEngine, database: ReturnType<typeof openDatabase>, catalog: Catalog;
    before(async () => {
      const url = await createDatabase();
      database = openDatabase(url, { setup: SETUP });
      await database.ask("select id from cust");
      bare = await openBareEngine(url);
      await bare.execute(fill(isPostgres, SIZE));
      for (const text of INDEXES) await database.ask(text);
      // SQLite's EXPLAIN does not look for new indexes, as a query does.
      await bare.execute(
        isPostgres ? "ANALYZE recent, by_uuid, by_text, by_timestamptz" : "SELECT 1 FROM cust LIMIT 1",
      );
      const own = isPostgres
        ? openPostgres({ url, size: 1, mostPrepared: 9, pageSeconds: 30, isPerRequest: false })
        : openSqlite(url.slice("sqlite:".length), undefined, undefined);
      catalog = new Catalog(await own.readCatalog(own.visit()), {});
      await own.close();
    });
    after(async () => {
      for (const each of [bare, database]) await each?.[Symbol.asyncDispose]();
    });

    async function explain(text: string, given: string[] = [], part: "opening" | "command" = "opening") {
      const plan = translate(parseStatement(text), catalog, isPostgres ? postgresDialect : sqliteDialect);
      const values = plan.placeholders.map((slot) => {
        const type = plan.slots[slot]!;
        const value = slot < given.length ? bindValue(given[slot], type, assert.ifError) : currentMoment();
        return isPostgres ? postgresCodec.bind(value, type) : value;
      });
      const how = !isPostgres ? "EXPLAIN QUERY PLAN" : "EXPLAIN";
      const rows = await bare.prepare(`${how} ${plan[part]!.sql}`)(values);
      return rows.map((row) => row.at(-1)).join("\n");
    }

    for (const { name, text, values, first, scans, sqlite } of queries(SIZE)) {
      if (scans || (!isPostgres && sqlite === null)) continue;
      test(name, async () => {
        const plan = await explain(text, values);
        if (first) return assert.doesNotMatch(plan, /Seq Scan|(?<!Incremental) Sort {2}|TEMP B-TREE/);
        assert.match(plan, /Index Cond|SEARCH/);
        // SQLite's plan names a subquery as it does a table.
        const subqueries = [...plan.matchAll(/CO-ROUTINE (\w+)/g)].map(([, alias]) => `SCAN ${alias}`);
        const scanned = plan.split("\n").filter((line) => /^SCAN|Seq Scan/.test(line) && !subqueries.includes(line));
        assert.deepEqual(scanned, [], plan);
        assert.equal(plan.match(/Index (Only )?Scan/g)?.length, plan.match(/Index Cond/g)?.length, plan);
      });
    }

    test("a range keeps its index where the planner expects many rows", { skip: !isPostgres }, async () => {
      assert.match(
        await explain("select day from entry where code >= ?", [String(10_000_000 + SIZE * 0.95)]),
        /bycode/,
      );
    });

    test("a change finds its rows by index", async () => {
      for (const text of [
        `delete from entry where code like "1000123%"`,
        "update entry set grade = 0 where day > current",
      ])
        assert.match(await explain(text, [], "command"), /Index Cond|SEARCH/);
    });

    test("rows found by an index come in key order, however many they are", async () => {
      for (const count of [10, 1000, 1001, 20_000, 20_001]) {
        const least = String(10_000_000 + SIZE - count);
        const found = await database.ask("select br, acct, seq from entry where code >= ? and seq < ?", least, 10);
        const rows = String(found).split("; ");
        const rank = (row: string) => row.split("|").reduce((sum, part) => sum * 100 + Number(part), 0);
        assert.equal(rows.length, count);
        assert.ok(rows.every((row, index) => index === 0 || rank(rows[index - 1]) < rank(row)));
      }
    });

    test("the current time is not converted for each row", { skip: !isPostgres }, async () => {
      for (const time of [
        `current - interval "1" month`,
        `extend(current - interval "9" hour, year to day)`,
        "cast(cast(current as char(26)) as timestamp)",
      ])
        assert.doesNotMatch(await explain(`select id from recent where made > ${time}`), /Filter.*(to_char|~)/);
    });
  });
}
