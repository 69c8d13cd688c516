// What a serverless host can and cannot reach. test/network/workers.test.ts has sockets and HTTP in workerd.
import assert from "node:assert/strict";
import http from "node:http";
import { test } from "node:test";
import { build } from "../../compiler/index.ts";
import { makeFolder } from "../harness/folders.ts";
import { listen } from "../network/peers.ts";
import { S } from "../support/cases.ts";
import { startPostgres, withoutPostgres } from "../support/postgres.ts";
import { buildFor } from "./builds.ts";
import { startInWorkerd, startLambda } from "./instances.ts";

const COUNTER = {
  "atp.config.json": '{ "setup": "setup.sql" }',
  "setup.sql": "create table counter (id int not null, n int, primary key (id)); insert into counter values (1, 0);",
  "index.atp": S(`
    var tx = new atp.transaction(), read = new atp.SQL("select n from counter where id = 1 repeatable access");
    read.execute(tx);
    if (!read.next()) throw new Error(read.sqlca);
    var n = Number(read.column_value[0]) + 1;
    new atp.SQL("update counter set n = ?n where id = 1").execute(n, tx);
    if (atp.request.fail) null.x;
    tx.commit();
    atp.print(n);`),
};

test(
  "Lambda and Workers, by URL and by Hyperdrive, set up one database and lose no update",
  { skip: withoutPostgres },
  async (t) => {
    await using postgres = await startPostgres();
    const url = await postgres.createDatabase();
    const site = makeFolder(COUNTER);
    const workers = await buildFor("workers", site);
    const instances = [
      startLambda(await buildFor("lambda", site), { ATP_DATABASE_URL: url }),
      await startInWorkerd(workers, { ATP_DATABASE_URL: url }),
      await startInWorkerd(workers, {}, { HYPERDRIVE: url.replace("atp@", "atp:unused@") }),
    ];
    t.after(() => Promise.all(instances.map(({ stop }) => stop())));
    const asked = instances.flatMap(({ ask }) =>
      ["", "", "?fail=1", "", ""].map(async (query) => (await ask(`/${query}`)).text()),
    );
    const counts = (await Promise.all(asked)).map(Number).filter(Boolean);
    assert.deepEqual(
      counts.toSorted((a, b) => a - b),
      Array.from({ length: 12 }, (_, i) => i + 1),
    );
    for (const { logged } of instances) await logged(/^index\.atp:7:\d+: TypeError/m);
  },
);

test("with no database named, the first request says what to use", async (t) => {
  const site = makeFolder(COUNTER);
  for (const instance of [
    startLambda(await buildFor("lambda", site), { ATP_DATABASE_URL: "" }),
    await startInWorkerd(await buildFor("workers", site)),
  ]) {
    t.after(() => instance.stop());
    assert.equal((await instance.ask("/")).status, 500);
    await instance.logged(/set ATP_DATABASE_URL to a postgres/);
  }
});

test("a build reports what a linked family cannot do on its target", async () => {
  const config = JSON.stringify({ database: "sqlite:site.db" });
  const codesOf = async (page: string, target: "node" | "workers") =>
    (await build(makeFolder({ "atp.config.json": config, "a.atp": page }), { target })).diagnostics.map(
      ({ code }) => code,
    );
  assert.equal((await codesOf(COUNTER["index.atp"], "workers")).length, 1);
  assert.deepEqual([await codesOf(COUNTER["index.atp"], "node"), await codesOf("", "workers")], [[], []]);
});

test("sockets and HTTP work from the Lambda bundle", async (t) => {
  await using peer = await listen(http.createServer((request, response) => response.end(`got ${request.url}`)));
  const { port } = peer;
  const page = S(`
    var web = new Inet.HTTP("http://127.0.0.1:${port}/web");
    web.open();
    web.GET();
    var socket = new atp.socket("127.0.0.1", ${port});
    socket.write("GET / HTTP/1.0\\r\\n\\r\\n");
    atp.print(web.responseText, " ", socket.read());`);
  const lambda = startLambda(await buildFor("lambda", makeFolder({ "index.atp": page })), {});
  t.after(() => lambda.stop());
  assert.match(await (await lambda.ask("/")).text(), /^got \/web HTTP\/1\.1 200/);
});
