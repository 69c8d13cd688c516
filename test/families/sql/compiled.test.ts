import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { precompile } from "../../../compiler/families/sql/precompile.ts";
import { schemaOf } from "../../../compiler/families/sql/schema.ts";
import { loadSite } from "../../../compiler/site/load-site.ts";
import { settingsOf } from "../../../compiler/site/settings.ts";
import { unpackPlan } from "../../../runtime/families/sql/compiled.ts";
import type { Database } from "../../../runtime/families/sql/database.ts";
import { sqlService } from "../../../runtime/families/sql/service.ts";
import { dialects, parseStatement, translate } from "../../../runtime/families/sql/translator.ts";
import { Sessions } from "../../../runtime/page/service.ts";
import { createContext } from "../../../runtime/site/context.ts";
import { makeFolder } from "../../support/folders.ts";
import { atpc, buildElsewhere, node, typeCheck } from "../../support/processes.ts";
import { ENGINES, openDatabase } from "./engines.ts";
import { sampleStatements, setup as tables } from "./generated.ts";

const SEED = Number(process.env.SEED ?? 7);
const STATEMENTS = Number(process.env.STATEMENTS ?? 300);

const setup = `${tables}
create index tn on t (n desc, c); create unique index ta on t (k, d); create constraint few on u check j < 100;
create table $data.shop.log (at timestamp default current not null, what char(9) upshift heading "What") clustering key at;
alter table u add column z int default 3;
create view big as select k, m from t where m > 0;`;
const OTHERS = [
  "select * from big, u where j = k",
  "select * from =log where at < current",
  'insert into =log (what) values ("$& $1") returning lastsyskey',
  "select n from t where k = 1 for update of n",
  'select k from t where c >= "a" order by n desc',
  "control table t timeout -1",
  "lock table t in share mode",
  "get version",
];
const config = { setup: "setup.sql", defines: { "=log": "$data.shop.log" } };
const asData = (value: unknown) => JSON.parse(JSON.stringify(value));

for (const { name, skip, createDatabase } of ENGINES.slice(0, 2)) {
  const kind = name === "SQLite" ? "sqlite" : "postgres";

  describe(name, { skip }, () => {
    test("compiled and run-time translation give the same plans and the same results", async () => {
      const site = loadSite(
        makeFolder({ "atp.config.json": JSON.stringify(config), "setup.sql": setup }),
        new Report(),
      );
      const open = async () => {
        const supplies = { sql: { setup: { name: "setup.sql", text: setup } } };
        const env = { ATP_DATABASE_URL: await createDatabase() };
        const context = createContext({ settings: settingsOf(site), env, supplies, log() {} });
        const sessions = new Sessions(context, "test");
        const close = async () => void (await sessions.end(), await context.close());
        return { context, session: sessions.of(sqlService), [Symbol.asyncDispose]: close };
      };
      await using early = await open();
      await using late = await open();
      const samples = [...OTHERS.map((source) => ({ source, values: [] })), ...sampleStatements(SEED, STATEMENTS)];
      let count = 0;
      for (const { source, values } of samples) {
        const compiled = asData(precompile(source, schemaOf(site)) ?? null) ?? undefined;
        const described = await early.session.prepare(source, false, compiled);
        assert.deepEqual(asData(described), asData(await late.session.prepare(source, false)), source);
        assert.equal(compiled === undefined, "sqlcode" in described, source);
        if (!compiled) continue;
        count++;
        const catalog = early.context.shared<Database>("sql", assert.fail).catalog!;
        for (const isInTransaction of [false, true]) {
          const plan = translate(parseStatement(source), catalog, dialects[kind], {
            isInTransaction,
            elasticTypes: new Map(),
          });
          assert.deepEqual(unpackPlan(compiled, catalog, kind, isInTransaction), asData(plan), source);
        }
        const [a, b] = await Promise.all([early, late].map(({ session }) => session.execute(source, values)));
        assert.deepEqual(asData(a), asData(b), source);
      }
      assert.ok(count > STATEMENTS * 0.7, `only ${count} were compiled`);
    });

    test("a build needs no translator until a table differs from the one that it knew", async () => {
      const url = await createDatabase();
      const first = "create table t (k int, n numeric(5,2), key k); insert into t values (1, 1.5);";
      await using database = openDatabase(url, { setup: first });
      await database.ask("create table other (a int)");
      const build = buildElsewhere(
        makeFolder({
          "atp.config.json": '{ "setup": "setup.sql" }',
          "setup.sql": first,
          "index.atp": `<SERVER>
            function run(text, ...values) { var s = new atp.SQL(text); s.execute(...values); return s }
            var tx = new atp.transaction(), table = "t";
            run("update " + table + " set n = n + ?more where k = 1", 1, tx);
            var s = run("select * from t for repeatable access", tx); s.next(tx); print(s.column_value); tx.commit();</SERVER>`,
        }),
      );
      const script = 'import site from "./site.mjs"; process.stdout.write(await site.render("/")); process.exit()';
      const render = () => node(build, ["--input-type=module", "-e", script], { ATP_DATABASE_URL: url }).stdout;
      const chunks = fs.readdirSync(path.join(build, "chunks")).map((chunk) => path.join(build, "chunks", chunk));
      const lazy = chunks.filter((chunk) =>
        /a statement, such as SELECT|stands for two tables/.test(fs.readFileSync(chunk, "utf8")),
      );
      assert.ok(lazy.length > 0);
      for (const chunk of lazy) fs.renameSync(chunk, `${chunk}.away`);
      assert.equal(render(), "1,2.50");
      for (const chunk of lazy) fs.renameSync(`${chunk}.away`, chunk);
      for (const change of [
        "drop table t",
        "create table t (k int, n numeric(9,4), c char(2), key k)",
        'insert into t values (1, 1.5, "x")',
      ])
        await database.ask(change);
      assert.equal(render(), "1,2.5000,x ");
    });
  });
}

test("rows have types, and no use of one is a type error", () => {
  const site = makeFolder({
    "atp.config.json": '{ "setup": "setup.sql" }',
    "setup.sql": "create table t (k int, n numeric(5,2), key k); insert into t values (1, 1.5);",
    "page.atp": `<SERVER>
      var s = new atp.SQL("select k, n from t"), i = 1; s.execute();
      var early = s.column_value[0];
      while (s.next()) { var row = s.column_value, sum = row[1] * 2; sum = row.n; print(early, row["t.n"].length, row[0] == 1, row.join("|"), row[i] - 1, row.length) }
      var reused = new atp.SQL("select k from t"); reused = new atp.SQL("select n from t");
      var changed = new atp.SQL("select k from t"); changed.column_value[0] = 5;</SERVER>`,
  });
  const build = buildElsewhere(site);
  const source = fs.readFileSync(path.join(build, "src/page.atp.ts"), "utf8");
  assert.match(source, /s: SQLOf<\{ 0: string; 1: string \| null; "t.k": string; "t.n": string \| null;/);
  assert.match(source, /reused: SQL\b/);
  assert.equal(typeCheck(build).stdout, "");
  assert.equal(atpc(site, "run", "page.atp").stdout, "undefined4true1|1.500.52");
});
