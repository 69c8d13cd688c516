import assert from "node:assert/strict";
import { test } from "node:test";
import { openPostgres } from "../../../runtime/families/sql/engines/postgres/index.ts";
import { makeFolder } from "../../support/folders.ts";
import { withoutPostgres } from "../../support/postgres.ts";
import { buildElsewhere, node } from "../../support/processes.ts";
import { postgres } from "./engines.ts";

const OBJECTS = `create schema "O""dd"; create domain price as numeric(7,2);
  create table "O""dd"."T" (a int, gone int, b price not null, c text, primary key (b, a) include (c));
  alter table "O""dd"."T" drop gone; create unique index z on "O""dd"."T" (c desc, a nulls first); create index on "O""dd"."T" (lower(c), a);
  create table whole (a int) partition by range (a); create table part partition of whole default;
  create view member as select 1 as a; alter extension plpgsql add view member; create temporary table mine (a int); create sequence counter`;

test("PostgreSQL's catalog gives what users made, and a stamp that agrees", { skip: withoutPostgres }, async () => {
  const url = await (await postgres()).createDatabase();
  const engine = openPostgres({ url, size: 1, mostPrepared: 10, pageSeconds: 120, isPerRequest: false });
  const visit = engine.visit();
  try {
    for (const sql of OBJECTS.split(";")) await visit.read({ sql }, [], 60);
    const { relations, stamp } = await engine.readCatalog(visit);
    const [odd, ...rest] = relations.filter((each) => each.kind === "table");
    assert.deepEqual([odd.physical, ...rest.map(({ name }) => name)], ['"O""dd"."T"', "whole"]);
    assert.deepEqual(
      odd.columns.map(({ name, native, isNullable }) => `${name} ${native} ${isNullable}`),
      ["a integer false", "b numeric(7,2) false", "c text true"],
    );
    const keys = [odd.key, ...odd.indexes.map(({ columns }) => columns)];
    assert.deepEqual(
      keys.map((key) => key.map(({ name, isDescending }) => (isDescending ? `-${name}` : name)).join()),
      ["b,a", "-c,a"],
    );
    assert.equal(await engine.readStamp(visit), stamp);
  } finally {
    await visit.end();
    await engine.close();
  }
});

test("connecting loads no fetch, and leaves the globals as they were", { skip: withoutPostgres }, async () => {
  const build = buildElsewhere(
    makeFolder({ "index.atp": '<SERVER>print(new atp.SQL("get version").execute())</SERVER>' }),
  );
  const script = `import site from "./site.mjs";
    const state = () => ["navigator" in globalThis, process.moduleLoadList.some((name) => name.includes("undici"))].join();
    const before = state();
    console.log(new TextDecoder().decode(await site.render("/")), state() === before);
    process.exit();`;
  const env = { ATP_DATABASE_URL: await (await postgres()).createDatabase() };
  assert.equal(node(build, ["--input-type=module", "-e", script], env).stdout, "true true\n");
});
