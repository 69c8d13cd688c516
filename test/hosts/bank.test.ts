// The example bank on two Workers and two Lambda instances, all on one new PostgreSQL database.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { startPostgres, withoutPostgres } from "../support/postgres.ts";
import { buildFor } from "./builds.ts";
import { type Instance, startInWorkerd, startLambda } from "./instances.ts";

const BANK = path.join(packageRoot, "examples/homebank");

async function signIn(instance: Instance) {
  const cookieOf = (response: Response) => response.headers.getSetCookie().at(-1)!.split(";")[0];
  const tokenOf = async (response: Response) => /name="token" value="(\w+)"/.exec(await response.text())![1];
  const form = await instance.ask("/signin.atp");
  assert.equal(form.status, 200);
  const body = new URLSearchParams({ token: await tokenOf(form), customer: "1001", password: "homebank" });
  const entered = await instance.ask("/signin.atp", { method: "POST", body, headers: { cookie: cookieOf(form) } });
  assert.equal(entered.headers.get("location"), "index.atp");
  const headers = { cookie: cookieOf(entered) };
  return { headers, token: await tokenOf(await instance.ask("/transfer.atp", { headers })) };
}

test("the bank keeps its books across hosts", { skip: withoutPostgres }, async (t) => {
  await using postgres = await startPostgres();
  const url = await postgres.createDatabase();
  const [lambda, workers] = [await buildFor("lambda", BANK), await buildFor("workers", BANK)];
  const instances: Instance[] = [];
  t.after(() => Promise.all(instances.map(({ stop }) => stop())));
  instances.push(await startInWorkerd(workers, { ATP_DATABASE_URL: url }));
  // Miniflare's Hyperdrive insists on a password.
  instances.push(await startInWorkerd(workers, {}, { HYPERDRIVE: url.replace("@", ":unused@") }));
  instances.push(startLambda(lambda, { ATP_DATABASE_URL: url }), startLambda(lambda, { ATP_DATABASE_URL: url }));

  // All four find the database empty at once. One's session is then good at every other.
  const [{ headers, token }] = await Promise.all(instances.map(signIn));
  async function pay({ ask }: Instance, serial: number, amount: string): Promise<number> {
    const reference = String(serial).padStart(32, "0");
    const fields = { token, reference, amount, source: "10010001", target: "10010002", note: "café <b>" };
    const response = await ask("/transfer.atp", { method: "POST", body: new URLSearchParams(fields), headers });
    await response.text();
    return response.status;
  }

  // One form, sent to every instance, is paid once. That leaves 3,774.00, which covers seven payments of 500.
  assert.deepEqual(await Promise.all(instances.map((each) => pay(each, 0, "0.64"))), [303, 303, 303, 303]);
  const statuses = await Promise.all(Array.from({ length: 12 }, (_, i) => pay(instances[i % 4], i + 1, "500")));
  assert.deepEqual(statuses.toSorted(), [...Array(7).fill(303), ...Array(5).fill(422)]);

  for (const { ask } of instances) {
    assert.match(await (await ask("/", { headers })).text(), />274\.00<[^]*>15,531\.89<[^]*>15,805\.89</);
    assert.match(await (await ask("/statement.atp?account=10010002", { headers })).text(), /café &lt;b&gt;/);
    assert.match((await ask("/style.css", { method: "HEAD" })).headers.get("content-type")!, /^text\/css/);
  }
});
