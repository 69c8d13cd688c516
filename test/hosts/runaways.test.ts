// Whatever a page does, it ends at its limit, the log names it, and the same process goes on.
import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { makeFolder } from "../support/folders.ts";
import { atpc } from "../support/processes.ts";
import { buildFor } from "./builds.ts";
import { operate } from "./operated.ts";

const FAILED = "500 Internal Server Error";
const BACKTRACK = '/^(\\w+\\s?)+$/i.test("a".repeat(45) + "!");';
const GLOBALS = `let visits = 0;
  export const count = () => ++visits;
  export const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
  export const note = (text: string) => console.error(text);
  export function spin(): void { for (;;); }
  export async function spinLater(): Promise<void> { await pause(); spin(); }
  export function spinInTimer(): Promise<void> { return new Promise(() => setTimeout(spin, 1)); }
  export function hoard(): void { for (const all = []; ; ) all.push({ at: all.length }); }`;
const statement = (text: string) => `s = new atp.SQL("${text}"); s.execute(); s.next();`;

function siteOf(scripts: Record<string, string>, limits: object): string {
  const pages = Object.entries(scripts).map(([name, script]) => [`${name}.atp`, `<SERVER>${script}</SERVER>done`]);
  const doublings = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024].map(
    (n) => `insert into t select n + ${n}, 0 from t;`,
  );
  return makeFolder({
    ...Object.fromEntries(pages),
    "index.atp": "`count()` `typeof ''.shout`",
    "g.ts": GLOBALS,
    "setup.sql": `create table t (n int not null, m int, primary key (n)); insert into t values (0, 0);
      ${doublings.join("")} create view v (n) as select n from t group by n;`,
    "atp.config.json": JSON.stringify({ globals: "g.ts", setup: "setup.sql", database: "sqlite::memory:", limits }),
  });
}

const SLOW = {
  pattern: `String.prototype.shout = 1; try { ${BACKTRACK} } finally { note("went on") }`,
  patternAfterWait: `t = new atp.transaction(); new atp.SQL("update t set m = 1").execute(t); ${BACKTRACK}`,
  slowTurns: 'big = "ab".repeat(1e6); for (i = 0; i < 500; i++) big.split("").reverse();',
  slowAfterFast: 'for (i = 0; i < 1e4; i++); big = "ab".repeat(1e6); for (i = 0; i < 250; i++) big.split("").sort();',
  global: "spin()",
  globalAfterWait: "spinLater()",
  globalInTimer: "spinInTimer()",
};
const STATEMENTS = {
  join: statement("select count(*) from t a, t b, t c, t d where a.n + b.n + c.n + d.n = 7"),
  leftJoin: statement("select count(*) from t a left join t b on a.n <> b.n left join t c on b.n + c.n = a.n"),
  views: statement("select count(*) from v a, v b, v c where a.n + b.n + c.n = 7"),
  subqueries: statement(
    "update t set m = 2 where exists (select * from t b where b.n <> t.n and exists (select * from t c where c.n + b.n + t.n < 0))",
  ),
};
const ordinary = {
  writes: `new atp.SQL("update t set m = m where n = 1").execute(); ${statement("select max(m) from t")} print(s.column_value)`,
  announces: `note("spinning"); ${BACKTRACK}`,
};
const slowSite = siteOf({ ...SLOW, ...STATEMENTS, ...ordinary }, { pageSeconds: 0.5 });
const slowBuild = await buildFor("node", slowSite);

for (const [kind, scripts] of Object.entries({ script: SLOW, statement: STATEMENTS })) {
  test(`a ${kind} that runs away ends at the time limit, and the globals live on`, async (t) => {
    const server = await operate(t, slowBuild);
    // On a busy machine, the setup may itself pass so short a limit.
    const writes = async (tries = 20): Promise<string> => {
      const answer = await server.ask("/writes.atp");
      return answer === FAILED && tries > 0 ? writes(tries - 1) : answer;
    };
    await writes();
    let visits = 0;
    for (const name of Object.keys(scripts)) {
      assert.equal(await server.ask(`/${name}.atp`), FAILED, name);
      await server.logged(new RegExp(`^${name}\\.atp.*limits\\.pageSeconds`, "m"));
      assert.equal(await server.ask("/"), `200 ${++visits} undefined`);
    }
    assert.equal(await writes(), "200 0done");
    assert.doesNotMatch(server.log(), /went on/);
  });
}

test("a pattern is stopped at its line, in a page that is loaded, after a POST, and under AsyncLocalStorage", async (t) => {
  const agent = 'import { AsyncLocalStorage } from "node:async_hooks"; new AsyncLocalStorage().enterWith(1)';
  const server = await operate(t, slowBuild, {}, "--import", `data:text/javascript,${agent}`);
  for (const init of [{}, {}, { method: "POST", body: "a=1" }])
    assert.equal(await server.ask("/pattern.atp", init), FAILED);
  await server.logged(/(^pattern\.atp:1:\d+: LimitError[^]*){3}/m);
  assert.equal(await server.ask("/"), "200 1 undefined");
});

test("SIGTERM ends a server whose page is running away", async (t) => {
  const server = await operate(t, slowBuild);
  const answer = server.ask("/announces.atp");
  await server.logged(/spinning/);
  assert.equal(await server.stop(), 0);
  assert.equal(await answer, FAILED);
});

test("atpc run stops a pattern and a statement in both modes", () => {
  for (const args of [["pattern.atp"], ["join.atp"], ["pattern.atp", "--interpret"], ["join.atp", "--interpret"]]) {
    const { status, stderr } = atpc(slowSite, "run", ...args);
    assert.equal(status, 1, stderr);
    assert.match(stderr, new RegExp(`^${args[0]}.*limits\\.pageSeconds`, "m"));
  }
});

const HUNGRY = {
  objects: 'rows = []; for (i = 0; ; i++) rows.push({ id: i, name: "row " + i });',
  numbers: "rows = []; for (i = 0; ; i++) rows.push(i);",
  waiting: "rows = []; for (;;) { rows.push(new Array(1e5).fill(1)); pause(); }",
  bytes: "rows = []; for (i = 0; i < 1000; i++) rows.push(new Uint8Array(1e6).fill(1));",
};
const churns = "for (i = 0; i < 300; i++) row = new Array(1e5).fill(i);";

for (const memoryBytes of [0, 64 << 20]) {
  test(`a page that fills the memory ends, at ${memoryBytes ? "limits.memoryBytes" : "the heap's limit"}`, async (t) => {
    const hungry = memoryBytes ? { ...HUNGRY, global: "hoard()" } : HUNGRY;
    const build = await buildFor("node", siteOf({ ...hungry, churns }, { memoryBytes, pageSeconds: 50 }));
    const server = await operate(t, build, {}, ...(memoryBytes ? ["--max-old-space-size=1000"] : []));
    let visits = 0;
    for (const name of Object.keys(hungry)) {
      assert.equal(await server.ask(`/${name}.atp`), FAILED, name);
      await server.logged(new RegExp(`^${name}\\.atp.* ${memoryBytes ? 64 : 120} MB \\(limits\\.memoryBytes`, "m"));
      assert.equal(await server.ask("/churns.atp"), "200 done", `what ${name} left is held against no page`);
      assert.equal(await server.ask("/"), `200 ${++visits} undefined`);
    }
  });
}

test("a page that waits behind a runaway keeps its time, and its call does not time out", async (t) => {
  const peer = http.createServer().listen(0, "127.0.0.1");
  t.after(() => peer.close().closeAllConnections());
  await once(peer, "listening");
  const calls = `h = new Inet.HTTP("http://127.0.0.1:${(peer.address() as AddressInfo).port}/");
    h.timeout = 150; h.GET(); for (i = 0; i < 1000; i++); print(h.responseText)`;
  const site = siteOf({ calls, loops: 'note("spinning"); for (;;);' }, { pageSeconds: 3 });
  const server = await operate(t, await buildFor("node", site));
  const called = once(peer, "request");
  const answer = server.ask("/calls.atp");
  const [, response] = await called;
  const runaway = server.ask("/loops.atp");
  await server.logged(/spinning/);
  response.end("answered, ");
  assert.deepEqual([await runaway, await answer], [FAILED, "200 answered, done"]);
});
