import assert from "node:assert/strict";
import { test } from "node:test";
import { makeFolder } from "../support/folders.ts";
import { buildFor } from "./builds.ts";
import { startInWorkerd, startLambda } from "./instances.ts";
import { operate } from "./operated.ts";

const site = makeFolder({
  "index.atp": "up",
  "style.css": "a {}",
  "lib.inc":
    "<SERVER>\nfunction inner(text) { throw new Error(text) }\nfunction outer(text) { inner(text) }\n</SERVER>",
  "fails.atp": '<!--#include file="lib.inc"-->\n<SERVER>outer(atp.request.say || "boom")</SERVER>',
});
const built = await buildFor("node", site);
const secrets = {
  method: "POST",
  body: new URLSearchParams({ pin: "hunter1" }),
  headers: { "X-Request-Id": "abc-1", Cookie: "session=hunter2", Authorization: "Basic hunter3" },
};
const SECRET_URL = "/fails.atp?password=hunter4&hunter5";
const FAILURE = String.raw`^lib\.inc:2:\d+: Error: boom \[\d{4}-\S+Z POST /fails\.atp\?password=& abc-1\]`;
const STACK = String.raw`\n +at lib\.inc:2:\d+\n +at lib\.inc:3:\d+\n +at fails\.atp:2:\d+$`;

test("a failure is logged with its request and its stack, and none of the visitor's secrets", async (t) => {
  const server = await operate(t, built, { ATP_ACCESS_LOG: "1" });
  await server.ask(SECRET_URL, secrets);
  await server.logged(new RegExp(FAILURE + STACK, "m"));
  await server.logged(/^127\.0\.0\.1 500 \d+ ms \[\S+ POST \/fails\.atp\?password=& abc-1\]$/m);
  assert.doesNotMatch(server.log(), /hunter/);
});

test("a visitor's text starts no line, and a visitor gets the id that was made", async (t) => {
  const server = await operate(t, built);
  const headers = { "X-Request-Id": "no] [id" };
  const response = await fetch(`${server.url}/fails.atp?say=a%0Aforged%0D%0A%20%20at%20forged`, { headers });
  await server.logged(/fails\.atp:2/);
  const id = response.headers.get("x-request-id")!;
  assert.match(id, /^[\da-f-]{36}$/);
  assert.ok(server.log().includes(id));
  assert.doesNotMatch(server.log(), /^( *at )?forged/m);
});

test("with ATP_LOG=json each entry is one object, and the access log has every request once", async (t) => {
  const server = await operate(t, built, { ATP_LOG: "json", ATP_ACCESS_LOG: "1" });
  for (const target of ["/", "/style.css", "/fails.atp", "/none"]) await server.ask(target);
  await server.logged(/\/none.*\n/);
  const entries = server
    .log()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  assert.deepEqual(
    entries.map(({ kind, url, status }) => `${kind} ${url} ${status}`),
    [
      "access / 200",
      "access /style.css 200",
      "failure /fails.atp undefined",
      "access /fails.atp 500",
      "access /none 404",
    ],
  );
  const [, , failure, access] = entries;
  assert.deepEqual([failure.level, failure.stack.length, failure.requestId], ["error", 3, access.requestId]);
  assert.ok(Date.parse(failure.time) > 0);
});

for (const [target, start] of [
  ["lambda", startLambda],
  ["workers", startInWorkerd],
] as const) {
  test(`${target} logs a failure and each page that runs`, async (t) => {
    const instance = await start(await buildFor(target, site), { ATP_ACCESS_LOG: "1" });
    t.after(() => instance.stop());
    await instance.ask(SECRET_URL, secrets);
    await instance.logged(new RegExp(FAILURE, "m"));
    await instance.logged(/ 500 \d+ ms \[\S+ POST \/fails\.atp\?password=& abc-1\]$/m);
  });
}
