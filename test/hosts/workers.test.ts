import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { HELLO } from "../../benchmarks/hosts/sites.ts";
import { build, hashPassword } from "../../compiler/index.ts";
import { makeFolder } from "../support/folders.ts";
import { buildFor, scriptsIn, startWorker, type Worker } from "./builds.ts";
import { describeHost } from "./contract.ts";
import { ENV, writeSite } from "./site.ts";

let out: string;
let worker: Worker;

before(async () => {
  out = await buildFor("workers", writeSite());
  worker = await startWorker(out, ENV);
});
after(() => worker.stop());

describeHost("workerd", {
  send: (request) => fetch(request, { headers: [...request.headers, ["accept-encoding", "identity"]] }),
  origin: () => worker.url,
  countsLength: true,
});

test("a failure is logged at the include's line", async () => {
  assert.equal(await (await fetch(`${worker.url}/fails.atp`)).text(), "Internal Server Error\n");
  await worker.logged(/^lib\/fails\.inc:3:\d+: TypeError/m);
});

test("no static file has a name that wrangler takes for a module", () => {
  const names = fs.readdirSync(out, { recursive: true, encoding: "utf8" });
  assert.deepEqual(
    names.filter((name) => /\.(html|txt|sql|bin|wasm)$/.test(name)),
    [],
  );
});

test("the Worker knows the visitor's address", async () => {
  assert.match(await (await fetch(`${worker.url}/address.atp`)).text(), /^127\.0\.0\.1 \d+ OFF$/);
});

test("a runaway loop ends, though the clock may stand still; CommonJS packages work; a route's prefix is taken off", async (t) => {
  const site = makeFolder({
    "atp.config.json": '{ "globals": "g.ts", "limits": { "pageSeconds": 0.05 } }',
    "g.ts": 'export { default as nameOf } from "base";',
    "node_modules/base/index.js": 'module.exports = require("path").posix.basename;',
    "index.atp": "<SERVER>function mine() {}</SERVER>`nameOf('a/b')` `mine.name` `atp.request.SCRIPT_NAME`",
    "loops.atp": "\n<SERVER>while (true) {}</SERVER>",
  });
  const own = await startWorker(await buildFor("workers", site), { ATP_BASE_PATH: "/old" });
  t.after(() => own.stop());
  assert.equal((await fetch(`${own.url}/old/loops.atp`)).status, 500);
  await own.logged(/^loops\.atp:2:.*limits\.pageSeconds/m);
  assert.equal(await (await fetch(`${own.url}/old/`)).text(), "b mine /old/index.atp");
});

test("a hello page's whole bundle is under 24 KB", async () => {
  const scripts = scriptsIn(await buildFor("workers", makeFolder({ "index.atp": HELLO })));
  const bytes = scripts.reduce((sum, file) => sum + fs.statSync(file).size, 0);
  assert.ok(bytes < 24_000, `${bytes} bytes`);
});

test("no member of atp is left out that a page can reach", async () => {
  for (const [page, status, body] of [
    ['<META HTTP-EQUIV="Status" CONTENT="202">', 202, '<META HTTP-EQUIV="Status" CONTENT="202">'],
    ["<SERVER>with (atp) response.status = formatMoney(request.a)</SERVER>", 203, ""],
    ["<SERVER>for (var k of ['response']) this.atp[k].status = 206</SERVER>", 206, ""],
    ["`atp.formatMoney(1)` `atp.escape(' ')`", 200, "1.00 %20"],
  ] as const) {
    const out = await buildFor("workers", makeFolder({ "index.atp": page }));
    const { default: module } = await import(pathToFileURL(path.join(out, "index.mjs")).href);
    const response = await module.fetch(new Request("https://example.test/?a=203"));
    assert.deepEqual([response.status, await response.text()], [status, body], page);
  }
});

test("a hash that Cloudflare would refuse fails the build, and a path that covers nothing warns", async () => {
  const paths = { "/admni": { users: { ada: await hashPassword("x", 100_001) } }, "/admin.atp/more": {} };
  const site = makeFolder({ "admin.atp": "", "atp.config.json": JSON.stringify({ paths }, undefined, 1) });
  const { summary, diagnostics } = await build(site, { target: "workers" });
  assert.deepEqual(
    [summary, diagnostics.map(({ code, line }) => `${code} ${line}`)],
    [undefined, ["unused-path 3", "costly-hash 5"]],
  );
});
