import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parseScript, parseStatement } from "../../../runtime/families/sql/parse/index.ts";
import { Splitter } from "../../../runtime/families/sql/parse/split.ts";
import { ENGINES, openDatabase } from "../../families/sql/engines.ts";
import { makeSite } from "./site.ts";

const textsOf = (script: string) => parseScript(script).map(({ text }) => text);

test("VOLUME and DEFINEs are written into the statements", () => {
  const script = `?SECTION MAKE
    log made clear; catalog $data.cat; system \\prod; set session error_abort on; env; fileinfo *, detail;
    volume $data.shop; drop table a; volume old; drop table b; drop table other.c; volume; drop table d;
    add define =o, class map, file \\prod.$v.s.orders; select o.a from =o; update =o set a = o.a;
    set define file $v.s.w; add define =w; alter define =o, file $v.s.new; purgedata =w; purge =o !;
    delete define =o; copy =o, =w; exit; nonsense`;
  assert.deepEqual(textsOf(script), [
    "drop table $data.shop.a",
    "drop table $data.old.b",
    "drop table $data.other.c",
    "drop table d",
    "select o.a from \\prod.$v.s.orders o",
    "update \\prod.$v.s.orders set a = orders.a",
    "delete from $v.s.w",
    "drop table $v.s.new",
    "insert into $v.s.w select * from =o",
  ]);
});

test("what cannot be done is named, and no statement vanishes", () => {
  assert.throws(() => parseScript("load a, b;"), /cannot run LOAD.*atpc db load/);
  assert.throws(() => parseScript("purgedata a, partonly;"), /only of one whole table/);
  assert.throws(() => parseScript("log made\ndrop table a;"), { message: /semicolon/, offset: 9 });
  assert.throws(() => parseScript("delete from a where b = ?b"), /\?b has no value/);
});

test("syntax that SQLCI scripts use", () => {
  assert.deepEqual(
    parseStatement(`insert into t values ("a" & -- c\n 'b')`),
    parseStatement(`insert into t values ("ab")`),
  );
  assert.deepEqual(parseStatement("select 2 ** 3 ** 2 from t"), parseStatement("select 2 ** (3 ** 2) from t"));
  assert.deepEqual(
    parseStatement("select * from a join b on (x = y), c"),
    parseStatement("select * from a join b on x = y, c"),
  );
  for (const text of [
    'table t column a heading "A"',
    "table t add partition $b.c.t first key 5",
    "index i maxextents 9",
    'view v secure "nnnn"',
  ])
    assert.equal(parseStatement(`alter ${text}`).action.kind, "no-effect");
});

test("a script is cut alike however its text arrives", () => {
  const script = fc.string({ unit: fc.constantFrom(..."a;'\"-?\r\n "), maxLength: 30 });
  const property = fc.property(script, (text) => {
    const splitter = new Splitter("a");
    const pieces = [...[...text].flatMap((each) => splitter.read(each, false)), ...splitter.read("", true)];
    assert.deepEqual(pieces, new Splitter("a").read(text, true));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

for (const { name, skip, createDatabase } of ENGINES.slice(0, 2)) {
  test(`atpc sql on ${name} obeys sections, with parameters`, { skip }, async () => {
    const site = makeSite(await createDatabase(), {
      "db/main.sql": `volume $d.s; set param ?day 2001-02-03, ?n "5"; obey $d.obey.parts (make, fill); select * from $d.s.t;`,
      "db/PARTS": `?SECTION FILL\nprepare p from insert into t values (?n, ?, ?day);\nexecute p using Ab; execute p using ?n = 6, "c;";
?SECTION NEVER\ndrop table t;\n?SECTION MAKE\ncreate table t (n int, s varchar(2), d date);`,
      "loop.sql": "create table u (a int);\nobey loop;",
    });
    assert.equal(
      site.ok("sql", "db/main.sql", "-f", "json"),
      '{"n":"5","s":"Ab","d":"2001-02-03"}\n{"n":"6","s":"c;","d":"2001-02-03"}\n',
    );
    assert.match(site.run("sql", "loop.sql").stderr, /loop\.sql:2:1: .*obeying itself[^]*Nothing was run/);
  });

  test(`a run of INSERTs on ${name} has the effect of each in turn`, { skip }, async () => {
    const url = await createDatabase();
    const values = Array.from({ length: 3000 }, (_, id) =>
      id === 5 ? `5, "cut", 1.239` : `${id === 2500 ? 0 : id}, "ab", 1`,
    );
    const site = makeSite(url, {
      "setup.sql": "create table t (id int, s char(2), n numeric(3,2), key id)",
      "rows.sql": values.map((row) => `insert into t values (${row});\n`).join(""),
    });
    const { stdout, stderr } = site.run("sql", "rows.sql");
    assert.equal(stdout, "--- 1 row inserted.\n".repeat(2500));
    assert.match(stderr, /rows\.sql:2501:1: .*-8227/);
    await using database = openDatabase(url);
    assert.equal(await database.ask("select count(*), max(s), max(n) from t"), "2500|cu|1.23");
  });
}
