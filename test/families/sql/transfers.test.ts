import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { describe, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { makeFolder } from "../../support/folders.ts";
import { buildElsewhere, printed } from "../../support/processes.ts";
import { openSite } from "../../support/site.ts";
import { ENGINES, openDatabase, postgres } from "./engines.ts";

const [TRANSFERS, CLIENTS, ACCOUNTS] = [2000, 50, 40];
const OPENING = "1000000000000000.01";

const setup = `create table account (id int, balance numeric(18,2) not null, key id);
create table journal (id int, source int, target int, amount numeric(9,2), key id);
${Array.from({ length: ACCOUNTS }, (_, id) => `insert into account values (${id}, ${OPENING});`).join("\n")}`;

// The new balance is worked out from the one that was read, so a lock that fails to hold loses money. Every other
// transfer reads through a cursor that locks nothing, and reads again when it is told that the row has changed.
const transfer = `<SERVER>
var tx = new atp.transaction(), r = atp.request;
function must(isDone) { if (!isDone) { atp.print("refused"); atp.quit() } }
function move(id, amount) {
  var option = ["for repeatable access", "", "for repeatable access", "in share mode"][r.id % 4];
  var read = new atp.SQL("select balance + ?amount from account where id = ?id " + option);
  must(read.execute(amount, id, tx) && read.next(tx));
  if (r.id % 2 == 0) return must(new atp.SQL("update account set balance = ?balance where id = ?id").execute(read.column_value[0], id, tx));
  var write = new atp.SQL("update account set balance = ?balance where current of " + read.cursor_name);
  if (write.execute(read.column_value[0], tx)) return;
  must(/has changed/.test(write.sqlca));
  move(id, amount);
}
var moves = [[r.source, "-" + r.amount], [r.target, r.amount]].sort();
move(moves[0][0], moves[0][1]);
move(moves[1][0], moves[1][1]);
must(new atp.SQL("insert into journal values (?, ?, ?, ?)").execute(r.id, r.source, r.target, r.amount, tx));
tx.commit();
atp.print(tx.status);
</SERVER>`;

let build: string | undefined;

async function serve(url: string): Promise<{ address: string; child: ChildProcess }> {
  build ??= buildElsewhere(
    makeFolder({ "atp.config.json": '{ "setup": "setup.sql" }', "setup.sql": setup, "transfer.atp": transfer }),
  );
  const child = spawn(process.execPath, ["index.mjs"], {
    cwd: build,
    env: { PORT: "0", ATP_DATABASE_URL: url },
    stdio: ["ignore", "pipe", "ignore"],
  });
  return { child, address: (await printed(child, /http:\S+\//))[0] };
}

for (const { name, skip, createDatabase } of ENGINES) {
  describe(`money on ${name}`, { skip }, () => {
    test("is exact after concurrent transfers through two servers, a kill and a restart", async (t) => {
      const url = await createDatabase();
      // Both meet an empty database at once, and one sets it up.
      const servers = [serve(url), serve(url)];
      t.after(async () => {
        for (const server of servers) (await server).child.kill("SIGKILL");
      });
      const answers = new Map<number, string>();
      const underWay = [0, 0];
      let sent = 0;
      let isKilled = false;
      let restart: Promise<void> | undefined;
      async function client(): Promise<void> {
        while (sent < TRANSFERS) {
          const id = sent++;
          if (id === 1300 && name === "PostgreSQL") restart = postgres().then((cluster) => cluster.restart());
          const source = id % ACCOUNTS;
          const target = (source + 1 + ((id * 7) % (ACCOUNTS - 1))) % ACCOUNTS;
          const which = (id >> 2) % 2;
          const { address, child } = await servers[which];
          underWay[which]++;
          // Not at a fixed transfer, when every client might be waiting for the other server.
          if (id >= 700 && which === 0 && underWay[0] >= 4 && !isKilled) {
            isKilled = child.kill("SIGKILL");
            servers[0] = serve(url);
          }
          const answer = await fetch(
            `${address}transfer.atp?id=${id}&source=${source}&target=${target}&amount=${id}.0${id % 10}`,
          )
            .then((response) => response.text())
            .catch(() => "no answer");
          underWay[which]--;
          answers.set(id, answer);
          if (answer !== "committed") await restart;
        }
      }
      await Promise.all(Array.from({ length: CLIENTS }, client));
      await restart;

      await using database = openDatabase(url);
      assert.equal(await database.ask("select sum(balance) from account"), "40000000000000000.40");
      const flow = (side: string) => `coalesce((select sum(amount) from journal where ${side} = a.id), 0)`;
      assert.equal(
        await database.ask(
          `select id from account a where balance <> ${OPENING} - ${flow("source")} + ${flow("target")}`,
        ),
        "",
      );
      const journal = new Set(
        String(await database.ask("select id from journal"))
          .split("; ")
          .map(Number),
      );
      const counts: Record<string, number> = {};
      for (const [id, answer] of answers) {
        counts[answer] = (counts[answer] ?? 0) + 1;
        if (answer !== "hung" && answer !== "no answer")
          assert.equal(journal.has(id), answer === "committed", `${id} was ${answer}`);
      }
      t.diagnostic(JSON.stringify(counts));
      assert.ok(counts.committed >= TRANSFERS - 4 * CLIENTS && counts["no answer"] > 0, JSON.stringify(counts));
    });

    test("is untouched by pages that throw, quit or time out, and they leave no lock or connection", async () => {
      const url = await createDatabase();
      const start = 'tx = new atp.transaction(); new atp.SQL("update account set balance = 0").execute(tx);';
      const pages = {
        "throw.atp": `${start} throw "stop"`,
        "quit.atp": `${start} atp.quit()`,
        "loop.atp": `${start} for (;;) new atp.SQL("select id from account").execute(tx)`,
        "wait.atp": `new atp.SQL("control table * timeout -1").execute(); new atp.SQL("update account set balance = 0").execute()`,
        "check.atp": `new atp.SQL("control table * timeout 20").execute(); print(new atp.SQL("update account set balance = balance").execute())`,
        "hold.atp": `tx = new atp.transaction(); new atp.SQL("select id from account repeatable access").execute(tx); hold(); tx.rollback()`,
      };
      const files = Object.fromEntries(Object.entries(pages).map(([file, code]) => [file, `<SERVER>${code}</SERVER>`]));
      const env = { ATP_DATABASE_URL: url, ATP_DATABASE_POOL_SIZE: "2" };
      await using database = openDatabase(url, { setup });
      await database.ask("select id from account");
      const globals = "export const hold = () => new Promise((resolve) => (globalThis as any).whileHolding(resolve));";
      await using hasty = await openSite(files, { mode: "compiled", env, config: { limits: { pageSeconds: 0.5 } } });
      await using patient = await openSite(
        { ...files, "globals.ts": globals },
        { mode: "compiled", env, config: { globals: "globals.ts" } },
      );

      for (const page of ["throw.atp", "quit.atp", "throw.atp"]) await patient.request(page);
      assert.equal((await hasty.request("loop.atp")).status, 500);
      const held = new Promise<() => void>((resolve) => Object.assign(globalThis, { whileHolding: resolve }));
      const holding = patient.request("hold.atp");
      const release = await held;
      for (const { log } of await Promise.all([1, 2, 3].map(() => hasty.request("wait.atp"))))
        assert.match(log.join(), /pageSeconds/);
      release();
      await holding;

      assert.equal((await patient.request("check.atp")).text, "true");
      assert.doesNotMatch((await hasty.request("quit.atp")).log.join(), /while /);
      assert.equal(await database.ask("select sum(balance) from account"), "40000000000000000.40");
      if (name !== "PostgreSQL") return;
      const busy =
        "select 1 from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid() and state <> 'idle'";
      const cluster = await postgres();
      for (let tries = 0; (await cluster.query(url, busy)).length > 0; await pause(50))
        assert.ok(++tries < 200, "a connection is still at work");
    });
  });
}
