import assert from "node:assert/strict";
import { test } from "node:test";
import { script, testCases } from "../../support/cases.ts";
import { ENGINES, openDatabase } from "./engines.ts";

const setup =
  "create table pay (id int not null, amount numeric(9,2), primary key id); insert into pay values (1, 12.5);";

for (const query of [
  "select amount from pay",
  "select amount from pay where id = 1",
  "select max(amount) from pay",
  "select amount from pay union select amount from pay",
]) {
  test(`"${query}" at once sees a table that another process made anew`, async () => {
    const url = await ENGINES[0].createDatabase();
    await using ours = openDatabase(url, { setup });
    await using theirs = openDatabase(url);
    assert.deepEqual([await ours.ask(query), await ours.ask(query)], ["12.50", "12.50"]);
    await theirs.ask("drop table pay");
    await theirs.ask("create table pay (id int not null, amount numeric(9,4), primary key id)");
    await theirs.ask("insert into pay values (1, 12.5)");
    assert.equal(await ours.ask(query), "12.5000");
  });
}

testCases("a query that runs again", {
  "reports its faults as it did the first time": script(
    `q = new atp.SQL("select 25 / amount / ? from pay");
    for (n of ["1", "0", "1", "x"]) print(q.execute(n), q.sqlcode, " ")`,
    "true0 false-8408 true0 false-8408 ",
    { config: { setup: "setup.sql" }, files: { "setup.sql": setup }, warns: /not a number, so 0 was used/ },
  ),
});
