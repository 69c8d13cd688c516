import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { withoutPostgres } from "../../support/postgres.ts";
import { openSite } from "../../support/site.ts";
import { openDatabase, postgres } from "./engines.ts";

describe("PostgreSQL", { skip: withoutPostgres }, () => {
  test("works on tables that atpc did not create, and adds nothing to them", async () => {
    const cluster = await postgres();
    const url = await cluster.createDatabase();
    await cluster.query(
      url,
      `create table "Customers" (id serial primary key, "Name" text not null, code varchar(4), credit numeric(19,4) default 5, ratio numeric,
         active boolean default true, seen timestamptz, at time, tag uuid);
       create schema bank;  create table bank.ledger (amount money, note char(3));  create view names as select "Name" from "Customers";
       insert into "Customers" ("Name", code, ratio) values ('b ', 'x', 1.250), ('B', null, 0.1234567891)`,
    );
    await using database = openDatabase(url, {
      setup: "create table never (a int)",
      defines: { "=cust": "$data.shop.customers" },
    });
    const ask = database.ask.bind(database);
    assert.equal(
      await ask("select name, code, credit, ratio, active from =cust order by name"),
      "B|null|5.0000|0.1234567891|true; b |x|5.0000|1.250|true",
    );
    assert.equal(
      await ask(
        'select id, ratio * 2, cast(ratio as numeric(3,1)) from =cust where name = "b" and code = ? and ratio > ?',
        "x  ",
        "1.2499",
      ),
      "1|2.500|1.2",
    );
    const tag = "00000000-0000-0000-0000-000000000001";
    assert.equal(
      await ask(
        "insert into =cust (name, credit, active, seen, at, tag) values (?, ?, ?, ?, ?, ?)",
        "c ",
        "0.99999",
        "false",
        "2001-02-03:04:05",
        "6:07",
        tag,
      ),
      1,
    );
    assert.equal(
      await ask("select id, name, credit, active, seen, at, tag from =cust where id = 3"),
      `3|c |0.9999|false|2001-02-03:04:05:00.000000|06:07:00|${tag}`,
    );
    assert.equal(await ask('update =cust set tag = "none"'), -8412);
    assert.equal(await ask("insert into $any.bank.ledger values (1.239, ?)", "a"), 1);
    assert.equal(await ask("select amount, note, (select count(*) from names) from bank.ledger"), "1.23|a  |3");
    assert.equal(await ask("select tablename from tables"), "bank.ledger; customers; names");
    assert.equal(await ask("select colname from keys"), "id");
    assert.deepEqual(await cluster.query(url, "select to_regclass('atp_catalog') as found"), [{ found: null }]);

    await cluster.query(url, "create table later (a int)");
    assert.equal(await ask("select count(*) from later"), "0");
  });

  test("never commits the rest of a transaction whose connection was lost", async () => {
    const cluster = await postgres();
    const url = await cluster.createDatabase();
    const cut =
      "select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()";
    Object.assign(globalThis, { cutConnections: () => cluster.query(url, cut) });
    const files = {
      "setup.sql": "create table t (a int)",
      "globals.ts": "export async function cut() { await (globalThis as any).cutConnections() }",
      "page.atp": `<SERVER>tx = new atp.transaction(); s = new atp.SQL("insert into t values (1)");
        print(s.execute(tx)); cut(); print(s.execute(tx), s.execute(tx), s.sqlcode); tx.commit(); print(tx.status, tx.error);
        s = new atp.SQL("select count(*) from t"); s.execute(); s.next(); print(" ", s.column_value)</SERVER>`,
    };
    await using site = await openSite(files, {
      mode: "compiled",
      config: { setup: "setup.sql", globals: "globals.ts" },
      env: { ATP_DATABASE_URL: url },
    });
    assert.equal((await site.request("page.atp")).text, "truefalsefalse-8300aborted97 0");
  });

  test("lets a page with a transaction read outside it when the pool is full", async () => {
    const env = {
      ATP_DATABASE_URL: await (await postgres()).createDatabase(),
      ATP_DATABASE_POOL_SIZE: "1",
      SQL_STATEMENT_CACHE_SIZE: "0",
    };
    const page = `<SERVER>tx = new atp.transaction(); new atp.SQL("insert into t values (1)").execute(tx);
      print(new atp.SQL("select a from t").execute()); tx.commit()</SERVER>`;
    await using site = await openSite(
      { "setup.sql": "create table t (a int)", "page.atp": page },
      { mode: "compiled", config: { setup: "setup.sql" }, env },
    );
    for (const { text } of await Promise.all([1, 2, 3, 4].map(() => site.request("page.atp"))))
      assert.equal(text, "true");
  });
});
