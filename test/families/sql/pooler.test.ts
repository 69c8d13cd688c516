import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { BATCH, type Visit } from "../../../runtime/families/sql/engines/engine.ts";
import { openPostgres } from "../../../runtime/families/sql/engines/postgres/index.ts";
import { makeFolder } from "../../support/folders.ts";
import { buildFor, startWorker } from "../../hosts/builds.ts";
import { POOL_SIZE, withoutPgBouncer } from "../../support/pgbouncer.ts";
import { withoutPostgres } from "../../support/postgres.ts";
import { startRelay } from "../../support/relay.ts";
import { openDatabase, pgBouncer, postgres } from "./engines.ts";

function openEngine(url: string) {
  const engine = openPostgres({ url, size: 10, mostPrepared: 100, pageSeconds: 120, isPerRequest: false });
  const visits: Visit[] = [];
  return {
    engine,
    visit: () => visits[visits.push(engine.visit()) - 1],
    async [Symbol.asyncDispose]() {
      await Promise.all(visits.map((visit) => visit.end()));
      await engine.close();
    },
  };
}

const one = async (visit: Visit, sql: string) => (await visit.read({ sql, isKept: true }, [], 60))[0][0];

describe("through PgBouncer", { skip: withoutPostgres || withoutPgBouncer }, () => {
  const createDatabase = async () => (await pgBouncer()).createDatabase();
  const direct = async (url: string, text: string) => (await postgres()).query((await pgBouncer()).direct(url), text);

  test("no page runs another's statement", async () => {
    const url = await createDatabase();
    await direct(url, "create table t (id int, balance int, pin int); insert into t values (1, 50, 1234)");
    const statements = [
      ["select balance from t where id = ?", "1", "50"],
      ["select pin from t where id = ?", "1", "1234"],
      ["delete from t where id > ?", "9", 0],
    ] as const;
    await Promise.all(
      Array.from({ length: 3 * POOL_SIZE }, async (_, client) => {
        await using database = openDatabase(url);
        for (let turn = client; turn < client + 9; turn++) {
          const [text, value, expected] = statements[turn % 3];
          assert.equal(await database.ask(text, value), expected);
        }
      }),
    );
  });

  test("nothing stays in a session, though a direct connection keeps its statements", async () => {
    const url = await createDatabase();
    const count = "SELECT count(*) || ' ' || current_setting('jit') FROM pg_prepared_statements";
    await using pooled = openEngine(url);
    await using alone = openEngine((await pgBouncer()).direct(url));
    assert.equal(await one(pooled.visit(), count), "0 off");
    assert.equal(await one(alone.visit(), count), "1 off");
    assert.deepEqual(await (await postgres()).query(url, "show jit"), [{ jit: "on" }]);
  });

  test("pages that hold every session can still read beside a long cursor", async () => {
    await using site = openEngine(await createDatabase());
    const visits = Array.from({ length: POOL_SIZE }, site.visit);
    const streams = await Promise.all(
      visits.map((visit) => visit.stream({ sql: "SELECT generate_series(1, 5000)" }, [], 60)),
    );
    for (const visit of visits) assert.equal(await one(visit, "SELECT 7"), "7");
    for (const stream of streams) assert.equal((await stream.next()).length, BATCH);
  });

  test("pages that have written on every session can check definitions, and are told if they want more", async () => {
    const url = await createDatabase();
    await direct(url, "create table t (a int)");
    await using site = openEngine(url);
    const visits = Array.from({ length: POOL_SIZE }, site.visit);
    const works = visits.map((visit) => visit.begin());
    const stamp = await site.engine.readStamp(visits[0]);
    for (const work of works) await work.write([{ sql: "INSERT INTO t VALUES (1)" }], [], 60);
    for (const visit of visits) assert.equal(await site.engine.readStamp(visit), stamp);
    await assert.rejects(one(visits[0], "SELECT count(*) FROM t"), /enlarge the pooler's pool/);
    for (const work of works) await work.commit();
    assert.equal(await one(visits[0], "SELECT count(*) FROM t"), String(POOL_SIZE));
  });

  test("a statement is cancelled when its page ends", async () => {
    const url = await createDatabase();
    await using site = openEngine(url);
    const sleeping = "select from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'";
    async function untilSleeping(count: number): Promise<void> {
      for (let tries = 0; (await direct(url, sleeping)).length !== count; await pause(50)) assert.ok(++tries < 200);
    }
    const visit = site.visit();
    const failure = assert.rejects(one(visit, "SELECT pg_sleep(100)"));
    await untilSleeping(1);
    await visit.end();
    await failure;
    await untilSleeping(0);
  });
});

describe("connections to PostgreSQL", { skip: withoutPostgres }, () => {
  test("that died while idle cost one wait together", async () => {
    using relay = await startRelay(await (await postgres()).createDatabase());
    await using site = openEngine(relay.url);
    await Promise.all([1, 2, 3, 4, 5].map(() => one(site.visit(), "SELECT 5")));
    relay.silence();
    await pause(1100);
    assert.equal(await one(site.visit(), "SELECT 6"), "6");
    assert.equal(relay.sent().filter((sent) => sent.includes("SELECT 1\0")).length, 1);
  });

  // Miniflare's Hyperdrive has no cache, so this looks for what Cloudflare documents as never cached.
  test("from a Worker name NOW() in every read", async (t) => {
    using relay = await startRelay(await (await postgres()).createDatabase());
    const page = `<SERVER>for (text of ["select a from t", "(select a from t) union (select a + 1 from t) order by 1"]) {
      s = new atp.SQL(text); s.execute(); while (s.next()) print(s.column_value[0]) }
      tx = new atp.transaction(); s = new atp.SQL("select a from t repeatable access"); s.execute(tx); s.next(tx);
      print(s.column_value[0]); tx.commit()</SERVER>`;
    const folder = makeFolder({
      "atp.config.json": '{ "setup": "setup.sql" }',
      "setup.sql": "create table t (a int); insert into t values (1);",
      "index.atp": page,
    });
    const HYPERDRIVE = relay.url.replace("@", ":unused@");
    const worker = await startWorker(await buildFor("workers", folder), {}, { HYPERDRIVE });
    t.after(worker.stop);
    assert.equal(await (await fetch(worker.url)).text(), "1121");
    // The messages that hold a statement: P, a length, a name and the text.
    const sent = relay.sent().join("");
    const texts = [...sent.matchAll(/P\0\0[^]{2}[\w-]*\0([^\0]+)/g), ...sent.matchAll(/Q\0\0[^]{2}([^\0]+)/g)];
    const reads = texts.map(([, text]) => text).filter((text) => /^[\s(]*(SELECT|WITH)/.test(text));
    assert.ok(reads.length >= 5);
    for (const text of reads) assert.match(text, /NOW\(\)/);
  });
});
