import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../../compiler/package/root.ts";
import { atpc, node } from "../../support/processes.ts";
import { type Case, S, script, testCases } from "../../support/cases.ts";
import { MODES, openSite, writeSite } from "../../support/site.ts";

const ddl = `DEF ask. 02 code TYPE BINARY. 02 who PIC X(6). 02 amount TYPE BINARY 64,2. 02 digits REDEFINES amount PIC 9(8). END.
DEF told. 02 code TYPE BINARY VALUE 7. 02 note PIC X(6). 02 used TYPE BINARY.
  02 line OCCURS 0 TO 9 TIMES DEPENDING ON used. 03 amount PIC S9(15)V99. END.`;
const server = `import type { Server } from "./a.ddl.d.ts";
const serve: Server = ({ code, read, reply, signal, hasTransaction }) => {
  const { who, amount } = read("ask");
  if (code === 1) throw new Error("broken on purpose");
  if (code === 2) return new Promise((_, reject) => signal.addEventListener("abort", reject));
  if (code === 3) return reply("told", JSON.parse('{ "nte": 1 }'));
  if (code === 4) return new Uint8Array(40_000);
  return reply("told", { note: who + (hasTransaction ? "!" : "?"), line: [{ amount }, { amount: 2 }] });
};
export default serve;`;
const files = { "a.ddl": ddl, "server.ts": server };
const module = { module: "server.ts", dictionary: "a.ddl" };
const config = {
  defines: { "=pm": "/G/bank", "=gone": "$gone" },
  pathway: {
    $bank: {
      "A-SVR": module,
      QUICK: { ...module, timeoutSeconds: 0.05 },
      EURO: { ...module, codePage: "iso-8859-15" },
      PLAIN: { loopback: true, tmf: false },
      ABSENT: { program: ["./absent"] },
    },
    "=TANDEM_PATHMON_NAME": { "*": { loopback: true } },
  },
};
const start = `var e = new atp.dictionary("a.ddl").element, b;
  function send(pathmon, name, code, tx, timeout, who) {
    b = new atp.buffer("cobol"); b.setData(code || 0, e.ask.code); b.setData(who || "ann", e.ask.who); b.setData("900719925474099.93", e.ask.amount);
    if (timeout) b.pathsend_timeout = timeout;
    b.send(pathmon, name, tx); return b.error + "/" + b.error_detail + " " }\n`;
const sending = (code: string, out: Case["out"], more?: Partial<Case>) =>
  script(start + code, out, { files, config, ...more });

testCases("server modules", {
  "typed requests and replies": sending(
    `send("=pm", "a-svr "); with (b.reply) print([data_length, getData(e.told.code), getData(e.told.note), getData(e.told.used), getData(e.told.line.amount, 0), getData(e.told.line.amount, 1)])`,
    "46,7,ann?  ,2,900719925474099.93,2.00",
  ),
  "error numbers": sending(
    `print(send("$BANK", "A-SVR"), send(null, "ANY"), send("=pm", "NONE"), send("=gone", "A"), send("=undefined", "A"), send("bank", "A"), send("=pm", ""), "| ",
       send("=pm", "A-SVR", 1), send("=pm", "A-SVR", 2, null, 5), send("=pm", "QUICK", 2), send("=pm", "A-SVR", 3), send("=pm", "ABSENT"), "| ",
       send("=pm", "PLAIN", 0, new atp.transaction()), send("=pm", "A-SVR", 0, null, -2), b.reply, " ", send("=pm", "A-SVR", 4, null, -1), b.reply.data_length)`,
    "0/0 0/0 914/0 902/14 902/14 901/2 900/2 | 904/201 918/40 904/40 904/201 916/0 | 917/0 919/2 null 0/0 31000",
    { warns: /broken on purpose[^]*told has no field nte[^]*ENOENT[^]*cut to 31000/ },
  ),
  "a failure in doubt aborts the transaction": sending(
    `var good = new atp.transaction(), bad = new atp.transaction();
     print(send("=pm", "NONE", 0, good), send("=pm", "A-SVR", 0, good), b.reply.getData(e.told.note), send("=pm", "A-SVR", 1, bad), send("=pm", "A-SVR", 0, bad));
     good.commit(); bad.commit(); print(good.status, " ", bad.status, bad.error, " ", send("=pm", "A-SVR", 0, good), b.pathsend_error_text)`,
    "914/0 0/0 ann!  904/201 918/97 committed aborted97 918/78 The send was aborted: the transaction has ended",
  ),
  "a server's code page": sending(
    `send("=pm", "EURO", 0, null, 0, "5\\u20ac\\xe9"); print(b.getData(e.ask.who), b.reply.getData(e.told.note), escape(b.reply.getBinary(e.told.note)));
     try { b.send("=pm", "A-SVR") } catch (error) { print(" ", error.message) }
     b.setData("ok", e.ask.who); b.send("=pm", "A-SVR"); print(" ", b.error)`,
    "5€é   5€é?  5%A4%E9%3F%20%20 the character U+20AC has no byte in the code page of A-SVR 0",
  ),
  "verify starts no program": sending('print(send("=pm", "ABSENT"))', "916/0 ", {
    env: { ATP_REFUSE_OUTSIDE_IO: "1" },
    warns: /outside I\/O is refused/,
    compiled: true,
  }),
});

const ledger = `export default async ({ code, sql, reply }) => {
  if (code > 0) await sql.run("insert into entries values (?)", code);
  if (code === 3) throw new Error("broken after its insert");
  if (code === 4) await new Promise(() => {});
  return reply("told", { note: (await sql.run("select id from entries order by id")).rows.join("") });
};`;

testCases("a server's SQL", {
  "commits and rolls back with the page's transaction": sending(
    `var ends = ["", "commit", "rollback", "commit", "commit"];
     send("$bank", "LEDGER", 0);
     for (var code = 1; code < ends.length; code++) { var tx = new atp.transaction(); print(send("$bank", "LEDGER", code, tx, code == 4 ? 20 : 0)); tx[ends[code]](); print(tx.status, " ") }
     tx = new atp.transaction(); send("$bank", "LEDGER", 5, tx);
     new atp.SQL("insert into entries values (6)").execute(tx); send("$bank", "LEDGER", 0, tx); print(b.reply.getData(e.told.note)); tx.rollback();
     send("$bank", "LEDGER", 7); print(b.reply.getData(e.told.note))`,
    "0/0 committed 0/0 aborted 904/201 aborted 918/40 aborted 156   17    ",
    {
      files: {
        "a.ddl": ddl,
        "ledger.ts": ledger,
        "setup.sql": "create table entries (id int not null, primary key (id));",
      },
      config: { setup: "setup.sql", pathway: { $bank: { LEDGER: { module: "ledger.ts", dictionary: "a.ddl" } } } },
    },
  ),
});

test("a server's author gets types from the layouts, and the bundle only what the site uses", () => {
  const wrong = server.replace("{ who, amount }", "{ who, amount, whom }").replace("{ amount: 2 }", "{ amuont: 2 }");
  using site = writeSite(
    { ...files, "wrong.ts": wrong, "page.atp": S(`${start} send("=pm", "A-SVR")`) },
    { ...config, pathway: { $bank: { A: module } } },
  );
  assert.equal(atpc(site.root, "build").status, 0);
  const tsc = path.join(packageRoot, "node_modules/typescript/bin/tsc");
  const { stdout } = node(site.root, [
    tsc,
    "--noEmit",
    "--strict",
    "--target",
    "esnext",
    "--module",
    "preserve",
    "server.ts",
    "wrong.ts",
  ]);
  assert.match(stdout, /^wrong.ts.*'whom'.*\nwrong.ts.*'amuont'.*\n$/);
  const built = fs
    .readdirSync(`${site.root}/dist`, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.mjs(\.map)?$/.test(name));
  const bundle = built.map((name) => fs.readFileSync(`${site.root}/dist/${name}`, "utf8")).join();
  assert.match(bundle, /broken on purpose/);
  for (const absent of ["child_process", "lw-transaction", "sqlite", path.basename(site.root)])
    assert.ok(!bundle.includes(absent), absent);
});

test("wrong settings are reported in the configuration", () => {
  const operations = [{ path: "/a/{whom}", request: "ask", replies: [{ layout: "tolt" }] }, { path: "/b" }];
  const classes = {
    A: {},
    B: { ...module, dictionary: "b.ddl" },
    C: { loopback: true, codePage: "utf-8" },
    D: { gateway: "g", dictionary: "a.ddl", operations },
    E: { program: ["x"] },
  };
  using site = writeSite({ ...files, "page.atp": S("new atp.buffer('c')") }, { pathway: { $bank: classes } });
  const { status, stderr } = atpc(site.root, "build", "--target", "workers");
  assert.equal(status, 1);
  assert.match(
    stderr,
    /atp.config.json:1:\d+.*A must be of one kind[^]*Did you mean a.ddl[^]*no single-byte[^]*gateway g[^]*field whom[^]*Did you mean told[^]*not complete[^]*Worker cannot start/,
  );
});

/** Answers with its process id, in two writes, unless the request's first byte says otherwise. */
const program = `process.stdin.on("data", (message) => {
  const reply = Buffer.from("\\0\\0\\0\\x08" + String(process.pid).padEnd(8));
  const what = String.fromCharCode(message[4]);
  if (what === "t") console.log("hello");
  else if (what === "x") process.stdout.write(Buffer.concat([reply, reply]));
  else if (what !== "h") process.stdout.write(reply.subarray(0, 2), () => setTimeout(() => process.stdout.write(reply.subarray(2)), 10));
  if (what === "e") console.error("a remark");
});`;

test("programs are pooled, and one that breaks the protocol is replaced", async () => {
  const page = S(`var f = new atp.field("f", 1, "", 0, 0, 8), b = new atp.buffer("c"); b.setData(atp.request.what, f);
    b.pathsend_timeout = atp.request.wait || 6000; b.send("$pm", atp.request.to || "TWO"); print(b.error ? b.error + "/" + b.error_detail : b.reply.getData(f))`);
  const command = [process.execPath, "program.cjs"];
  const pathway = { $pm: { TWO: { program: command, maxServers: 2 }, ONE: { program: command, maxServers: 1 } } };
  const pids = new Set<string>();
  {
    await using site = await openSite(
      { "page.atp": page, "program.cjs": program },
      { mode: MODES[0], config: { pathway } },
    );
    const ask = async (...args: string[]) => (await site.request("page.atp", { args })).text.trim();
    for (const pid of await Promise.all(Array.from({ length: 8 }, () => ask("what=e")))) pids.add(pid);
    assert.equal(pids.size, 2);
    assert.deepEqual([await ask("what=t"), await ask("what=x")], ["904/201", "904/201"]);
    const { text, log } = await site.request("page.atp", { args: ["what=a"] });
    assert.equal(pids.add(text.trim()).size, 3);
    assert.match(log.join("\n"), /a remark[^]*no reply: "hello/);
    const queue = [ask("to=ONE", "what=h", "wait=30"), ask("to=ONE", "what=a", "wait=5"), ask("to=ONE", "what=a")];
    assert.match((await Promise.all(queue)).join(), /^918\/40,918\/40,\d+$/);
  }
  for (const pid of pids)
    assert.throws(() => process.kill(Number(pid), 0), /ESRCH/, "closing the site stops its programs");
});

const withoutCobol = spawnSync("cobc", ["--version"]).error ? "GnuCOBOL (cobc) is not installed" : false;

for (const mode of MODES) {
  test(`a COBOL server answers, and is replaced when it dies or hangs (${mode})`, { skip: withoutCobol }, async () => {
    const layout = `DEF interest-msg. 02 command PIC X(5). 02 served PIC S9(4) COMP. 02 balance PIC S9(15)V99 COMP.
      02 rate PIC S9V9(4) COMP-3. 02 earned PIC S9(15)V99. 02 holder PIC X(8). END.`;
    const page = S(`var tx = new atp.transaction(), b = new atp.buffer("cobol");
      with (new atp.dictionary("interest.ddl").element.interest_msg) {
        b.setData(atp.request.command, command); b.setData("-900719925474099.93", balance); b.setData("0.0125", rate); b.setData("0", earned); b.setData("ann", holder);
        if (atp.request.command == "HANG") b.pathsend_timeout = 20;
        b.send("$bank", "INTEREST", tx); tx.commit(); print(b.error, " ", tx.status);
        if (!b.error) with (b.reply) print(" ", [getData(served), getData(balance), getData(earned), getData(holder)]);
      }`);
    const pathway = { $bank: { INTEREST: { program: ["./interest"] } } };
    await using site = await openSite({ "page.atp": page, "interest.ddl": layout }, { mode, config: { pathway } });
    const source = path.join(import.meta.dirname, "interest.cob");
    const built = spawnSync("cobc", ["-x", "-free", "-fbinary-size=2-4-8", source], {
      cwd: site.root,
      encoding: "utf8",
    });
    assert.equal(built.status, 0, built.stderr);
    const answers = [];
    for (const command of ["ADD", "ADD", "DIE", "ADD", "HANG", "ADD"]) {
      answers.push((await site.request("page.atp", { args: [`command=${command}`] })).text);
    }
    const served = (count: number) => `0 committed ${count},-911978924542526.18,-11258999068426.25,ANN     `;
    assert.deepEqual(answers, [served(1), served(2), "904 aborted", served(1), "918 aborted", served(1)]);
  });
}
