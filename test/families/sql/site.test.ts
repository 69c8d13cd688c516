import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { Sessions } from "../../../runtime/page/service.ts";
import { createContext } from "../../../runtime/site/context.ts";
import { transactionService } from "../../../runtime/families/transaction/index.ts";
import { makeFolder, readFolder } from "../../support/folders.ts";
import { atpc, buildElsewhere } from "../../support/processes.ts";
import { loadDriver } from "../../../runtime/families/sql/engines/sqlite/driver.ts";
import { ENGINES, openDatabase } from "./engines.ts";

const config = JSON.stringify({ setup: "setup.sql" });

test("atpc sql runs a script on the database that pages use", () => {
  const site = makeFolder({
    "atp.config.json": config,
    "setup.sql": "create table t (a numeric(4,2), b varchar(9));\ninsert into t values (1, 'x;y')",
    "more.sql":
      "\ufeffinsert into t values (2, null);\r\nbegin work; delete from t;\r\n  insert into t values (100, 'big'); commit work;",
    "page.atp":
      '<SERVER>s = new atp.SQL("select sum(a) from t"); s.execute(); s.next(); print(s.column_value)</SERVER>',
  });
  const failed = atpc(site, "sql", "more.sql");
  assert.equal(failed.status, 1);
  assert.match(failed.stderr, /more\.sql:3:3.*too large.*-8411[^]*rolled back/);
  const options = { cwd: makeFolder(), input: "select a, b, a * 2 from t", encoding: "utf8" } as const;
  const { stdout } = spawnSync(
    process.execPath,
    [path.join(packageRoot, "compiler/cli/atpc.js"), "sql", site, "-"],
    options,
  );
  assert.equal(stdout, "   a  b     (3)\n----  ---  ----\n1.00  x;y  2.00\n2.00  ?    4.00\n--- 2 rows selected.\n");
  assert.equal(atpc(site, "run", "page.atp").stdout, "3.00");
});

test("atpc check finds faults in statements, setup and settings", () => {
  const site = makeFolder({
    "atp.config.json": JSON.stringify({ setup: "setup.sql", database: "postgres://me:secret@localhost/bank" }),
    "setup.sql": "create table t (a int);\ninsert t values (1);",
    "page.atp":
      '<SERVER>\ns = new atp.SQL("select a from t " +\n  "where a = 1 oder by a");\nprint(s.sqlcod, s.column_value["t.a"].length)</SERVER>',
  });
  const found = JSON.parse(atpc(site, "check", "--format", "json").stdout) as Record<string, string>[];
  const places = found.map(({ code, file, line, column }) => `${file}:${line}:${column} ${code}`).join("\n");
  assert.match(
    places,
    /^atp.config.json:1:\d+ database-password\npage.atp:3:16 sql-syntax\npage.atp:4:9 \S+\nsetup.sql:2:8 sql-failed$/,
  );
});

test("a site with no SQL bundles no driver and no parser", () => {
  const files = readFolder(buildElsewhere(makeFolder({ "a.atp": "<SERVER>new atp.transaction().commit()</SERVER>" })));
  const scripts = Object.entries(files).flatMap(([name, text]) => (name.endsWith(".mjs") ? [text] : []));
  assert.match(scripts.join(), /splitTransactions/);
  assert.doesNotMatch(scripts.join(), /sqlite|postgres|SqlError|repeatable/i);
});

test("a database of a later format is refused", async () => {
  const url = await ENGINES[0].createDatabase();
  {
    await using database = openDatabase(url);
    await database.ask("create table t (a int)");
  }
  const file = loadDriver([import.meta.filename])(url.slice("sqlite:".length));
  file.exec(`update atp_catalog set definition = '{"format":2}' where name = ''`);
  file.close();
  await using database = openDatabase(url);
  await assert.rejects(database.ask("select a from t"), /in format 2/);
  assert.ok(fs.existsSync(url.slice("sqlite:".length)));
});

for (const { name, skip, createDatabase } of ENGINES) {
  describe(`setup on ${name}`, { skip }, () => {
    test("leaves nothing behind when it fails, and runs once among several instances", async () => {
      const url = await createDatabase();
      const setup = "create table t (a smallint);\ninsert into t values (1);";
      await using broken = openDatabase(url, { setup: `${setup}\n insert into t values (99999)` });
      await assert.rejects(broken.ask("select a from t"), /setup\.sql:3:2: the database was not set up/);
      const instances = [1, 2, 3, 4].map(() => openDatabase(url, { setup }));
      assert.deepEqual(await Promise.all(instances.map((each) => each.ask("select count(*) from t"))), [
        "1",
        "1",
        "1",
        "1",
      ]);
      for (const each of instances) await each[Symbol.asyncDispose]();
    });
  });
}

test("a table that another process makes anew is read with its new scale", async () => {
  const url = await ENGINES[0].createDatabase();
  await using site = openDatabase(url, { setup: "create table t (a numeric(6,2)); insert into t values (1.5)" });
  await using other = openDatabase(url);
  assert.equal(await site.ask("select a from t"), "1.50");
  for (const text of ["drop table t", "create table t (a numeric(6,4))", "insert into t values (1.5)"])
    await other.ask(text);
  assert.equal(await site.ask("select a from t"), "1.5000");
});

test("a transaction takes two participants only if the site allows it", async () => {
  for (const maySplit of [false, true]) {
    const done: string[] = [];
    const site = createContext({ settings: undefined as never, supplies: { transaction: { maySplit } }, log() {} });
    const session = new Sessions(site, "test").of(transactionService);
    const join = (name: string, commit: () => void) =>
      session.join(1, name, () => ({ commit, rollback: () => void done.push(`undo ${name}`) }));
    join("a", () => void done.push("commit a"));
    if (maySplit) join("b", assert.fail);
    else assert.throws(() => join("b", assert.fail), /cannot commit together/);
    assert.deepEqual(
      [await session.commit(1), done],
      [{ status: maySplit ? "hung" : "aborted", error: 97 }, [maySplit ? "commit a" : "undo a"]],
    );
  }
});
