import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import type { Family } from "../../compiler/page/family.ts";
import { S, script, testCases } from "../support/cases.ts";
import { openSite, runSite } from "../support/site.ts";

const mode = "interpreted";
/** For a test in which some work must also get done in time, on a busy machine. */
const ample = { limits: { pageSeconds: 3 } };

const tally: Family = {
  name: "../../test/support/tally",
  constructors: { "atp.Counter": { type: "Counter" }, "Tally.Note": { type: "Note" } },
  constants: ["TALLY_NEGATIVE"],
  types: { Counter: { members: {} }, Note: { members: {} } },
  services: ["tallyService"],
  resources: [
    {
      kind: "note",
      openedBy: ["Tally.Note"],
      list: (site) => [...site.list()],
      load: (site, name, report) => site.find(name) && site.read(name, report).text,
    },
  ],
};

const runWithTally = (code: string, config?: object) =>
  runSite({ "page.atp": S(code), "a.txt": "noted" }, { mode, families: [tally], config });

test("a call to a service blocks, and its session ends with the page", async () => {
  const { text, log } = await runWithTally(
    "c = new atp.Counter(); print(c.add(2), c.add(3), c instanceof atp.Counter)",
  );
  assert.equal(text, "25true");
  assert.deepEqual(log, ["the tally ended at 5"]);
});

test("a service's error keeps its class, its codes and the page's line", async () => {
  const { log } = await runWithTally(`try { new atp.Counter().add(-1) } catch (e) {
    if (e instanceof ATPException && e.code == 1 && e.detail == TALLY_NEGATIVE) throw e }`);
  assert.match(log[0], /^page\.atp:1:\d+: ATPException: a tally only grows$/);
});

test("the sessions of a runaway page are ended", async () => {
  const { status, log } = await runWithTally("new atp.Counter().add(1); for (;;);", ample);
  assert.equal(status, 500);
  assert.match(log.join("\n"), /pageSeconds[^]*the tally ended at 1/);
});

test("a family opens the site's files", async () => {
  const { text } = await runWithTally("print(new Tally.Note('a.txt').text, new Tally.Note('b.txt').text)");
  assert.equal(text, "notedundefined");
});

test("an edited include is read again", async () => {
  await using site = await openSite({ "page.atp": '<!--#include file="a.inc"-->', "a.inc": "old" }, { mode });
  assert.equal((await site.request("page.atp")).text, "old");
  fs.writeFileSync(path.join(site.root, "a.inc"), "newer");
  assert.equal((await site.request("page.atp")).text, "newer");
});

test("more scripts than the cache holds", async () => {
  const files = { "a.atp": S("atp.execute('b.atp'); atp.execute('c.atp')"), "b.atp": "b", "c.atp": "c" };
  await using site = await openSite(files, { mode, env: { ATP_COMPILED_PAGE_CACHE_SIZE: "1" } });
  for (let i = 0; i < 2; i++) assert.equal((await site.request("a.atp")).text, "bc");
});

test("a request that queues behind a runaway page is answered", async () => {
  const files = { "loop.atp": S("for (;;);"), "fine.atp": "fine" };
  await using site = await openSite(files, { mode, threads: 1, config: ample });
  const [loop, fine] = await Promise.all([site.request("loop.atp"), site.request("fine.atp")]);
  assert.deepEqual([loop.status, fine.text], [500, "fine"]);
});

test("a runaway callback does not hold the main thread for good", async () => {
  const files = { "page.atp": S("run(function () { for (;;); })"), "lib.ts": "export async function run(f) { f(); }" };
  const { log } = await runSite(files, { mode, config: { globals: "lib.ts", limits: { pageSeconds: 0.5 } } });
  assert.match(log[0], /pageSeconds/);
});

test("the clock and randomness can be pinned", async () => {
  const page = "`Date.now()` `new Date().getTime()` `new Date(5).getTime()` `Math.random()` `Math.random()`";
  await using site = await openSite({ "page.atp": page }, { mode, pins: { now: 1000, seed: 1 } });
  const { text } = await site.request("page.atp");
  assert.match(text, /^1000 1000 5 (0\.\d+) (?!\1)0\.\d+$/);
  assert.equal((await site.request("page.atp")).text, text);
});

test("what the old engine had", async () => {
  const code = "function f(a, b) { try { a() } catch (e) {} } print(f.arity, uneval([1]), f)";
  assert.equal(
    (await runSite({ "page.atp": S(code) }, { mode })).text,
    "2[1]function f(a, b) { try { a() } catch (e) {} }",
  );
});

test("a page's global object shows its own names alone", async () => {
  const page = S("var a, write; b = 1; for (var k in this) print(k); print(typeof write)");
  assert.equal((await runSite({ "page.atp": page }, { mode })).text, "awritekbundefined");
});

testCases("both modes", {
  "the host is out of sight": script(
    "print(typeof process, typeof console, typeof WebAssembly)",
    "undefined".repeat(3),
  ),
  "globals that do not parse": {
    page: "`f()`",
    config: { globals: "lib.ts" },
    files: { "lib.ts": "export function f( {" },
    fails: /lib\.ts:1:/,
  },
  "globals that throw while loading": {
    page: "`f()`",
    config: { globals: "lib.ts" },
    files: { "lib.ts": "export async function f() {} throw new Error('no key');" },
    fails: /no key/,
  },
});
