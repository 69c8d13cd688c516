import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { gunzipSync } from "node:zlib";
import { ENGINES, openDatabase } from "../../families/sql/engines.ts";
import { makeFolder, readFolder, writeFiles } from "../../support/folders.ts";
import { buildElsewhere } from "../../support/processes.ts";
import { makeSite } from "./site.ts";

const config = { migrations: "changes" };
const files = {
  "index.atp": "hello",
  "setup.sql": "create table t (a int);\ninsert into t values (1);",
  "changes/2-add.sql": "alter table t add column b int default 5;",
  "changes/10-double.sql": "update t set b = b * 2;",
};

for (const { name, skip, createDatabase } of ENGINES.slice(0, 3)) {
  test(`instances of a built site that start together on ${name} apply each script once`, { skip }, async () => {
    const url = await createDatabase();
    const site = makeSite(url, files, config);
    const build = buildElsewhere(site.folder);
    assert.deepEqual(
      Object.keys(readFolder(build)).filter((file) => file.endsWith(".sql")),
      [],
    );
    const options = { env: { ...process.env, ...site.env } };
    const ended = await Promise.all(
      [1, 2, 3].map(() => promisify(execFile)(process.execPath, [path.join(build, "migrate.mjs")], options)),
    );
    assert.deepEqual(ended.flatMap(({ stdout }) => stdout.match(/(Running|Applied) .*/g) ?? []).toSorted(), [
      "Applied changes/10-double.sql",
      "Applied changes/2-add.sql",
      "Running setup.sql",
    ]);

    writeFiles(site.folder, {
      "changes/11.sql": "create table u (a int); update t set b = 0;\n insert into t values ('x', 1);",
    });
    assert.match(site.run("db", "migrate").stderr, /changes\/11\.sql:2:2: the migration was not applied/);
    await using database = openDatabase(url);
    assert.deepEqual([await database.ask("select * from t"), await database.ask("select * from u")], ["1|10", -4059]);
    assert.equal(await database.ask("select tablename from tables"), "t");
  });
}

test("status tells what is pending, edited or out of order", async () => {
  const site = makeSite(await ENGINES[0].createDatabase(), files, config);
  assert.match(
    site.ok("db", "status"),
    /^pending +setup.sql.*\npending +changes\/2-add.sql\npending +changes\/10-double.sql\n3 scripts to apply/,
  );
  site.ok("db", "migrate");
  writeFiles(site.folder, { "setup.sql": `\ufeff${files["setup.sql"].replace("\n", " \r\n")}\r\n` });
  assert.match(site.ok("db", "status"), /^(applied .*\n){3}Nothing to apply/);

  const copy = makeSite(await ENGINES[0].createDatabase(), { ...files, "dump.sql": site.ok("db", "dump") }, config);
  copy.ok("sql", "dump.sql");
  assert.equal(copy.ok("db", "migrate"), "The database is up to date.\n");

  writeFiles(site.folder, {
    "setup.sql": "create table v (a int);",
    "changes/3.sql": "",
    "changes/2-add.sql": "",
    "q.sql": "select * from t",
  });
  const { status, stdout } = site.run("db", "status");
  assert.deepEqual([status, stdout.match(/^\w+/gm)], [1, ["edited", "edited", "late", "applied"]]);
  assert.match(site.run("db", "migrate").stderr, /setup\.sql was edited[^]*2-add\.sql was edited/);
  assert.match(site.run("sql", "q.sql").stderr, /setup\.sql was edited .* will not run again/);
  writeFiles(site.folder, { "changes/003-again.sql": "", "changes/notes.sql": "" });
  assert.match(site.run("db", "migrate").stderr, /unnumbered-migration[^]*repeated-migration/);
});

test("a database of the first release takes migrations, and one with a later record is refused", async () => {
  const stored = fs.readFileSync(new URL("../../families/sql/stored/catalog-1/sqlite.db.gz", import.meta.url));
  const file = path.join(makeFolder({ "site.db": gunzipSync(stored) }), "site.db");
  const site = makeSite(
    `sqlite:${file}`,
    { "setup.sql": "", "changes/1.sql": "create table added (a int);", "later.sql": '?DUMP 1 {"format":2}' },
    config,
  );
  const before = fs.readFileSync(file);
  assert.match(site.ok("db", "status"), /^unknown +setup/);
  assert.deepEqual(fs.readFileSync(file), before);
  const dump = site.ok("db", "dump");
  site.ok("db", "migrate");
  const rowsOf = (text: string) => text.match(/^INSERT .*/gm);
  assert.deepEqual(rowsOf(site.ok("db", "dump")), rowsOf(dump) ?? assert.fail());
  assert.match(site.run("sql", "later.sql").stderr, /in format 2/);
});
