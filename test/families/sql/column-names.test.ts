import assert from "node:assert/strict";
import { test } from "node:test";
import { ENGINES, openDatabase } from "./engines.ts";

for (const { name, skip, createDatabase } of ENGINES) {
  test(`a column may be named as a system column of an engine is, on ${name}`, { skip }, async () => {
    const setup =
      "create table box (xmin int not null, xmax int, ctid int, rowid int, key xmin); insert into box values (1, 2, 3, 4);";
    await using database = openDatabase(await createDatabase(), { setup });
    assert.equal(await database.ask("update box set xmax = xmax + ctid where xmin = 1"), 1);
    assert.equal(await database.ask("select * from box"), "1|5|3|4");
  });
}
