import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { MODES } from "../../support/site.ts";
import { FILLED, runShop } from "./shop.ts";

const MODULE = `
  export default (request) => request;
  export const TYPES = (request) => ({ ITEM_NAME: Object.values(request).map(([value]) => value.constructor.name) });
  export async function NEXT({ ITEM_NO }, call) {
    call.returnCode = 7;
    return { ITEM_NO: ITEM_NO[0] + 1n, STATLIN: call.service + " for " + call.env.TUXEDO_TPINIT_USRNAME, PRICE: null, EXTRA: 1 };
  }
  export const REFUSE = (request, call) => call.fail({ STATLIN: "sold out" }, 3);
  export const THROW = () => { throw new Error("a secret") };
  export const HANG = (request, call) => new Promise(() => call.signal);
  export const HUGE = () => ({ QTY: 70000 });
  export const RECEIPT = ({ names }, call) => ((call.view = "receipt"), { note: names.join("+"), count: [0, 2, 0] });
  export const PLAIN = ({ item }, call) => ((call.view = ""), { ITEM_NO: item });`;

const PROGRAM = `
  let held = Buffer.alloc(0);
  process.stdin.on("data", (chunk) => {
    held = Buffer.concat([held, chunk]);
    if (held.length < 4 || held.length < 4 + held.readUInt32BE()) return;
    const request = held.toString("latin1", 4);
    held = Buffer.alloc(0);
    const service = /^#service\\t(.*)/.exec(request)[1];
    if (service === "DIE") process.exit(3);
    if (service === "HANG") return;
    if (service === "ECHO") console.error(JSON.stringify(request));
    const reply = Buffer.from({ ECHO: request, REFUSE: "#fail\\n#rcode\\t3\\nSTATLIN\\tsold out\\n", BABBLE: "hello" }[service]);
    const length = Buffer.alloc(4);
    length.writeUInt32BE(reply.length);
    process.stdout.write(Buffer.concat([length, reply]));
  });`;

const each = (names: string, service: object) => Object.fromEntries(names.split(" ").map((name) => [name, service]));
const IN_TRANSACTION = `function inTransaction(service) {
  var tx = new atp.transaction(); show(service, tx); tx.commit(); println(tx.status, " ", b.user_return_code) }`;

for (const mode of MODES) {
  describe(`TUXEDO services (${mode})`, () => {
    test("a module answers, fails, breaks or hangs", async () => {
      const services = {
        ...each("ECHO TYPES NEXT REFUSE THROW HUGE RECEIPT PLAIN", { module: "shop.ts" }),
        HANG: { module: "shop.ts", timeoutSeconds: 0.05 },
        MIRROR: { loopback: true },
      };
      const { lines, log } = await runShop(
        `${IN_TRANSACTION} fill(); show("ECHO"); show("MIRROR"); show("TYPES");
        for (var name of ["=next", "REFUSE", "THROW", "HANG", "HUGE", "NOSUCH"]) inTransaction(name);
        b.tpcall("THROW"); println(b.error_text);
        b.view = "order"; show("RECEIPT"); println(b.view); b.view = "order"; show("PLAIN"); println("[", b.view, "]");`,
        {
          mode,
          config: { defines: { "=next": "NEXT" }, tuxedo: { services, viewFiles: ["tuxedo/shop.v"] } },
          env: { TUXEDO_TPINIT_USRNAME: "web" },
        },
        { "shop.ts": MODULE },
      );
      assert.deepEqual(lines, [
        `true 0 ${FILLED}`,
        `true 0 ${FILLED}`,
        "true 0 ITEM_NAME=Number,BigInt,String,Number,String,Uint8Array",
        "true 0 ITEM_NO=9007199254740994 STATLIN=NEXT for web",
        "committed 7",
        "false 11 STATLIN=sold out",
        "aborted 3",
        "false 10 none",
        "aborted 0",
        "false 13 none",
        "aborted 0",
        "false 18 none",
        "aborted 0",
        "false 6 none",
        "committed 0",
        "TPESVCERR - the service broke",
        "true 0 QTY=0,2 STATLIN=nut+böl",
        "receipt",
        "true 0 ITEM_NO=9007199254740993",
        "[]",
      ]);
      assert.match(log, /service NEXT: the reply's "EXTRA" is in no field table/);
      assert.match(log, /service THROW: it threw Error: a secret/);
    });

    test("a program that dies or hangs aborts the transaction, and is replaced", async () => {
      const program = { program: [process.execPath, "-e", PROGRAM], maxServers: 1 };
      const services = {
        ...each("ECHO REFUSE DIE BABBLE", program),
        HANG: { ...program, timeoutSeconds: 0.2 },
        ABSENT: { program: ["./no-such-program"] },
      };
      const { lines, log } = await runShop(
        `${IN_TRANSACTION} fill(); b.setData("\\ta\\\\41\\nQTY\\t9", t.STATLIN);
        for (var name of ["REFUSE", "DIE", "HANG", "BABBLE", "ABSENT"]) inTransaction(name);
        b.tpcall("ECHO"); println(b.reply.getData(t.STATLIN) == b.getData(t.STATLIN));
        b.setData(null, t.STATLIN); show("ECHO");`,
        { mode, config: { tuxedo: { services } } },
      );
      assert.deepEqual(lines, [
        "false 11 STATLIN=sold out",
        "aborted 3",
        "false 10 none",
        "aborted 0",
        "false 13 none",
        "aborted 0",
        "false 10 none",
        "aborted 0",
        "false 6 none",
        "committed 0",
        "true",
        `true 0 ${FILLED}`,
      ]);
      assert.match(log, /service DIE: it ended with status 3/);
      assert.ok(
        log.includes(String.raw`ITEM_NAME\tnut\nITEM_NAME\tb\\c3\\b6lt\nSTATLIN\t\\09a\\\\41\\0aQTY\\099\n`),
        log,
      );
    });
  });
}
