// Several processes, and a build that is replaced under a running server.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build } from "../../compiler/index.ts";
import { makeFolder } from "../support/folders.ts";
import { node } from "../support/processes.ts";
import { buildFor } from "./builds.ts";
import { operate } from "./operated.ts";

const built = await buildFor(
  "node",
  makeFolder({
    "atp.config.json": JSON.stringify({ globals: "g.ts", limits: { pageSeconds: 50 } }),
    "g.ts": `import fs from "node:fs";
      export const pid = () => process.pid;
      export function busyUntil(file: string): void { console.error("busy"); while (!fs.existsSync(file)); }`,
    "index.atp": "`pid()`",
    "busy.atp": "<SERVER>busyUntil(atp.request.file)</SERVER>`pid()`",
  }),
);

test("with two processes, one answers while the other is busy", async (t) => {
  const server = await operate(t, built, { WEB_CONCURRENCY: "2" });
  const file = path.join(makeFolder(), "go");
  const busy = server.ask(`/busy.atp?file=${encodeURIComponent(file)}`);
  await server.logged(/busy/);
  const others = new Set(await Promise.all(Array.from({ length: 10 }, () => server.ask("/"))));
  fs.writeFileSync(file, "");
  assert.equal(others.size, 1);
  assert.match(await busy, /^200 \d+$/);
  assert.ok(!others.has(await busy));
});

test("a process that dies is replaced, on the same port", async (t) => {
  const server = await operate(t, built, { WEB_CONCURRENCY: "1" });
  const first = await server.ask("/");
  process.kill(Number(first.slice(4)), "SIGKILL");
  await server.logged(/ended \(SIGKILL\); starting another/);
  let next = "";
  for (let tries = 0; !next && tries < 1200; tries++)
    next = await server.ask("/").catch(() => new Promise((resolve) => setTimeout(resolve, 50, "")));
  assert.match(next, /^200 \d+$/);
  assert.notEqual(next, first);
});

test("one process is the default", async (t) => {
  const server = await operate(t, built);
  assert.equal(await server.ask("/"), `200 ${server.process.pid}`);
});

test("a count that is none, or a port that is taken, gets one plain message", async (t) => {
  const PORT = new URL((await operate(t, built)).url).port;
  for (const [WEB_CONCURRENCY, message] of [
    ["many", /^WEB_CONCURRENCY must be.*\n$/],
    ["auto", /^Cannot listen on .*EADDRINUSE.*\n$/],
  ] as const) {
    const { status, stderr } = node(built, ["index.mjs"], { PORT, HOST: "127.0.0.1", WEB_CONCURRENCY });
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});

test("a server keeps its own pages, globals, maps and files through rebuilds", async (t) => {
  const edition = (name: string, more = {}) =>
    makeFolder({
      "atp.config.json": '{ "globals": "g.ts" }',
      "g.ts": `let n = 0; export const count = () => "${name} " + ++n;`,
      "index.atp": "`count()`",
      "same.atp": "`count()` too",
      "style.css": `/* ${name} */`,
      ...more,
    });
  const out = await buildFor(
    "node",
    edition("first", { "gone.atp": "gone", "fails.atp": "\n<SERVER>null.a</SERVER>" }),
  );
  const server = await operate(t, out);
  assert.equal(await server.ask("/"), "200 first 1");
  for (const name of ["the second", "the third"]) assert.ok((await build(edition(name), { out })).summary);
  assert.equal(await server.ask("/same.atp"), "200 first 2 too");
  assert.equal(await server.ask("/gone.atp"), "200 gone");
  assert.equal(await server.ask("/style.css"), "200 /* first */");
  await server.ask("/fails.atp");
  await server.logged(/^fails\.atp:2:\d+: TypeError/m);
  await server.stop();
  assert.ok(!fs.existsSync(path.join(out, ".servers")));
  assert.equal(await (await operate(t, out)).ask("/same.atp"), "200 the third 1 too");
});

test("a build clears away what a killed server has left", async () => {
  const site = makeFolder({ "index.atp": "a" });
  const out = await buildFor("node", site);
  node(out, ["--input-type=module", "-e", 'await import("./site.mjs"); process.kill(process.pid, "SIGKILL")']);
  assert.equal(fs.readdirSync(path.join(out, ".servers")).length, 1);
  await build(site, { out });
  assert.deepEqual(fs.readdirSync(path.join(out, ".servers")), []);
});
