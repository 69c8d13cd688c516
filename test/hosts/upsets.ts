// Steady visitors to two processes on the loopback address, while one is killed, the site is rebuilt and the server restarts.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import { build } from "../../compiler/index.ts";
import { makeFolder } from "../support/folders.ts";
import { printed } from "../support/processes.ts";
import { buildFor } from "./builds.ts";

type Stage = "steady" | "kill" | "rebuild" | "restart";

export interface Upsets {
  right: number;
  /** Each response that was not what its build should send, and each payment that is missing or half made. */
  wrong: string[];
  /** Requests that got no whole response, by what was going on. */
  dropped: Record<Stage, number>;
}

export interface UpsetOptions {
  /** Each has a kill, a rebuild and a restart. */
  rounds: number;
  pages: number;
  /** Right responses to wait for after each upset. */
  responses: number;
}

const VISITORS = 8;
const MOST_MILLISECONDS = 60_000;

const styleOf = (edition: number): string => `/* edition ${edition} */\n`.repeat(500 + edition);
const rowsOf = (id: number): string => Array.from({ length: id % 400 }, (_, i) => `<li>${id} ${i}`).join("");

/** The page, its include, the globals and the static file each name their edition, so that a mixture shows. */
function writeEdition(edition: number, pages: number): string {
  const page = (n: number): string =>
    `page ${n} of ${edition} <!--#include file="rows.inc"--> \`edition()\`<SERVER>rows(atp.request.id)</SERVER>`;
  return makeFolder({
    ...Object.fromEntries(Array.from({ length: pages }, (_, n) => [`p${n}.atp`, page(n)])),
    "atp.config.json": JSON.stringify({ globals: "g.ts", setup: "setup.sql" }),
    "g.ts": `export const edition = (): number => ${edition}; export const pid = (): number => process.pid;`,
    "rows.inc": `${edition}<SERVER>function rows(id) { for (var i = 0; i < id % 400; i++) print("<li>", id, " ", i) }</SERVER>`,
    "style.css": styleOf(edition),
    "pid.atp": "`pid()`",
    "setup.sql": "create table entry (id int not null, amount int not null, primary key (id, amount))",
    "pay.atp": `<SERVER>t = new atp.transaction(); s = new atp.SQL("insert into entry values (?, ?)");
      for (amount = -1; amount <= 1; amount += 2) { s.execute(atp.request.id, amount, t); if (s.sqlcode) throw s.sqlca }
      t.commit()</SERVER>paid \`atp.request.id\``,
    "books.atp": `<SERVER>s = new atp.SQL("select id, count(*) from entry group by id"); s.execute();
      while (s.next()) println(s.column_value[0], " ", s.column_value[1])</SERVER>`,
  });
}

export async function runUpsets({ rounds, pages, responses }: UpsetOptions): Promise<Upsets> {
  const out = await buildFor("node", writeEdition(0, pages));
  const env = { WEB_CONCURRENCY: "2", ATP_DATA_DIR: makeFolder(), PORT: "0" };
  const result: Upsets = { right: 0, wrong: [], dropped: { steady: 0, kill: 0, rebuild: 0, restart: 0 } };
  const paid: number[] = [];
  let stage: Stage = "steady";
  let edition = 0;
  let lastId = 0;
  /** Half of the pages are first asked for once their build is being replaced. */
  let reach = pages / 2;
  let isOver = false;
  let log = "";

  async function start(): Promise<() => Promise<void>> {
    const child = spawn(process.execPath, ["index.mjs"], { cwd: out, env });
    const exit = once(child, "exit");
    child.stderr.on("data", (chunk) => (log += chunk));
    [, env.PORT] = await printed(child, /^Listening on \S+:(\d+)\//);
    return async () => {
      child.kill("SIGTERM");
      assert.equal((await exit)[0], 0, log);
    };
  }

  async function ask(agent: http.Agent | false, path: string, form?: string): Promise<string> {
    const headers = form ? { "Content-Type": "application/x-www-form-urlencoded" } : {};
    const signal = AbortSignal.timeout(MOST_MILLISECONDS);
    const options = { host: "127.0.0.1", port: env.PORT, path, method: form ? "POST" : "GET", headers, agent, signal };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) =>
      http.request(options, resolve).on("error", reject).end(form),
    );
    return `${response.statusCode} ${await text(response)}`;
  }

  async function visit(agent: http.Agent | false, id: number): Promise<void> {
    const n = (id * 7) % reach;
    const [path, form, bodyOf]: [string, string | undefined, (e: number) => string] =
      id % 10 === 0
        ? ["/pay.atp", `id=${id}`, () => `paid ${id}`]
        : id % 10 === 1
          ? ["/style.css", undefined, styleOf]
          : [`/p${n}.atp?id=${id}`, undefined, (e) => `page ${n} of ${e} ${e} ${e}${rowsOf(id)}`];
    const before = edition;
    const answer = await ask(agent, path, form);
    if (![before, edition].some((e) => answer === `200 ${bodyOf(e)}`))
      return void result.wrong.push(`${stage}: ${path} gave ${answer.slice(0, 60)}`);
    result.right++;
    if (form) paid.push(id);
  }

  /** Some keep their connection, as a proxy does, and the others open one for each request. */
  async function keepVisiting(index: number): Promise<void> {
    const agent = index % 2 === 0 && new http.Agent({ keepAlive: true });
    for (;;) {
      if (isOver) return void (agent && agent.destroy());
      await visit(agent, ++lastId).catch(() => (result.dropped[stage]++, pause(20)));
    }
  }

  async function until(isSo: () => boolean | Promise<boolean>): Promise<void> {
    const deadline = performance.now() + MOST_MILLISECONDS;
    for (; !(await isSo()); await pause(10)) assert.ok(performance.now() < deadline, `stuck at ${stage}: ${log}`);
  }

  async function carryOn(): Promise<void> {
    const goal = result.right + responses;
    await until(() => result.right >= goal);
  }

  async function killOne(): Promise<void> {
    const pids = new Set<string>();
    const seeProcesses = (count: number): Promise<void> =>
      until(async () => {
        await ask(false, "/pid.atp").then(
          (answer) => pids.add(answer.slice(4)),
          () => {},
        );
        return pids.size >= count;
      });
    await seeProcesses(2);
    process.kill(Number([...pids][0]), "SIGKILL");
    await seeProcesses(3);
  }

  let stop = await start();
  const visiting = Promise.all(Array.from({ length: VISITORS }, (_, index) => keepVisiting(index)));
  try {
    for (let round = 1; round <= rounds; round++) {
      await carryOn();
      stage = "kill";
      await killOne();
      await carryOn();
      stage = "rebuild";
      assert.ok((await build(writeEdition(round, pages), { out })).summary);
      reach = pages;
      await carryOn();
      stage = "restart";
      await stop();
      [edition, reach] = [round, pages / 2];
      stop = await start();
      await carryOn();
      stage = "steady";
    }
    isOver = true;
    await visiting;
    result.wrong.push(...audit(await ask(false, "/books.atp"), paid));
  } finally {
    isOver = true;
    await visiting;
    await stop();
  }
  return result;
}

/** A payment whose response was dropped may have been made or not, but never by half. */
function audit(answer: string, paid: number[]): string[] {
  const lines = new Set(answer.slice(4).trim().split("\n"));
  return [
    ...paid.filter((id) => !lines.has(`${id} 2`)).map((id) => `payment ${id} is missing`),
    ...[...lines].filter((line) => !line.endsWith(" 2")).map((line) => `a payment is half made: ${line}`),
  ];
}
