// What a serverless host can and cannot reach. test/families/network/workers.test.ts has sockets and HTTP in workerd,
// and bank.test.ts has PostgreSQL.
import assert from "node:assert/strict";
import http from "node:http";
import { test } from "node:test";
import { build } from "../../compiler/index.ts";
import { makeFolder } from "../support/folders.ts";
import { listen } from "../families/network/peers.ts";
import { S } from "../support/cases.ts";
import { buildFor } from "./builds.ts";
import { startInWorkerd, startLambda } from "./instances.ts";

const PAGE = S('new atp.SQL("select n from counter").execute()');

test("with no database named, the first request says what to use", async (t) => {
  const site = makeFolder({ "index.atp": PAGE });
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
  assert.equal((await codesOf(PAGE, "workers")).length, 1);
  assert.deepEqual([await codesOf(PAGE, "node"), await codesOf("", "workers")], [[], []]);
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
