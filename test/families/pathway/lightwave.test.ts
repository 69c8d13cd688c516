// Against a stand-in that follows LightWave Server's documented exchanges. No live gateway has been tried.
import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { S } from "../../support/cases.ts";
import { MODES, openSite } from "../../support/site.ts";

const ddl = `DEF reserve-rq. 02 request-code TYPE BINARY. 02 shelf-no TYPE BINARY 64. 02 part PIC X(8). 02 price PIC 9(3)V99. END.
DEF stock. 02 reply-code TYPE BINARY. 02 bin-count TYPE BINARY. 02 bin OCCURS 0 TO 4 TIMES DEPENDING ON bin-count. 03 on-hand TYPE BINARY 64. END.
DEF refusal. 02 reply-code TYPE BINARY. 02 error-message PIC X(12). END.`;
const operations = [
  {
    requestCode: 1,
    path: "/stock/v1/reserve",
    request: "RESERVE-RQ",
    replies: [{ layout: "stock" }, { status: 440, layout: "refusal", replyCode: 9 }],
  },
  {
    requestCode: 2,
    method: "GET",
    path: "/stock/v1/parts/{part}?shelf={shelf-no}",
    request: "reserve_rq",
    replies: [{ layout: "stock", body: "bin" }],
  },
];
const page =
  S(`var e = new atp.dictionary("a.ddl").element, r = atp.request, b = new atp.buffer("c"), tx = r.end ? new atp.transaction() : null;
  with (e.reserve_rq) { b.setData(r.code || 1, request_code); b.setData("9007199254740993", shelf_no); b.setData(r.part, part); b.setData("1.5", price) }
  if (r.part == "slow") b.pathsend_timeout = 10;
  b.send("$stock", r.to || "STOCK", tx); if (r.twice) b.send("$stock", r.twice, tx);
  if (b.error) print(b.error, "/", b.error_detail);
  else with (b.reply) print(getData(e.stock.reply_code), " ", getData(e.stock.reply_code) == 0 ? getData(e.stock.bin_count) + " " + getData(e.stock.bin.on_hand) : getData(e.refusal.error_message));
  if (tx && r.end != "open") { tx[r.end](); print(" ", tx.status, tx.error) }`);

async function openStandIn() {
  const seen: string[] = [];
  let lastPart = "";
  const server = http.createServer(async (request, response) => {
    const body = await text(request);
    const id = request.headers["lw-transaction-id"];
    seen.push([request.method, request.url, id, body].filter(Boolean).join(" "));
    const answer = (status: number, headers = {}, json = "") => void response.writeHead(status, headers).end(json);
    const refuse = (status: number, source: string, code: number, subcode = 0) =>
      answer(status, {
        "lw-error-source": source,
        "lw-error-code": code,
        "lw-error-subcode": subcode,
        "lw-error-message": "refused",
      });
    if (request.headers.authorization !== "Basic secret") return answer(401);
    if (request.url === "/lightwave/api/v1/transaction")
      return answer(200, { "lw-transaction-id": "T1", "lw-transaction-state": "suspended" });
    if (request.url === "/lightwave/api/v1/transaction/T1") {
      if (lastPart === "lost") return void request.socket.destroy();
      if (lastPart === "stale") return refuse(400, "nsk", 78);
      return answer(200, { "lw-transaction-state": request.method === "POST" ? "committed" : "aborted" });
    }
    if (request.method === "GET") return answer(200, {}, '[{"onHand":1},{"onHand":2}]');
    lastPart = JSON.parse(body).part;
    if (lastPart === "none") answer(440, {}, '{"errorMessage":"no part 12"}');
    else if (lastPart === "frozen") refuse(500, "pathway", 913);
    else if (lastPart === "junk") answer(200, {}, "<html>");
    else if (lastPart === "moved") answer(307, { location: "/stock/v1/reserve" });
    else if (lastPart === "cut") request.socket.destroy();
    else if (lastPart !== "slow") answer(200, {}, '{"replyCode":0,"bin":[{"onHand":9007199254740995}],"added":true}');
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => (server.close(), server.closeAllConnections());
  return { seen, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close, [Symbol.dispose]: close };
}

for (const mode of MODES) {
  test(`sends go through a LightWave gateway (${mode})`, async () => {
    using gateway = await openStandIn();
    const stock = { gateway: "main", dictionary: "a.ddl", operations };
    const config = {
      lightwave: { main: `${gateway.url}/replaced`, other: gateway.url },
      pathway: { $stock: { STOCK: stock, OTHER: { ...stock, gateway: "other" } } },
    };
    const env = { ATP_LIGHTWAVE_MAIN_URL: gateway.url, ATP_LIGHTWAVE_MAIN_AUTHORIZATION: "Basic secret" };
    await using site = await openSite({ "page.atp": page, "a.ddl": ddl }, { mode, config, env });
    const ask = async (query: string) => {
      const result = await site.request("page.atp", { args: query.split(" ") });
      assert.doesNotMatch(result.log.join(), /secret/);
      return [result.text, ...gateway.seen.splice(0)];
    };
    const reserve = (part: string, id = "") =>
      `POST /stock/v1/reserve ${id}{"requestCode":1,"shelfNo":9007199254740993,"part":"${part}","price":1.50}`;
    const [begin, commit, abort] = [
      "POST /lightwave/api/v1/transaction",
      "POST /lightwave/api/v1/transaction/T1",
      "DELETE /lightwave/api/v1/transaction/T1",
    ];
    const done = "0 1 9007199254740995";
    const exchanges = {
      "part=nut": [done, reserve("nut")],
      "part=none": ["9 no part 12", reserve("none")],
      "part=a/b?&c code=2": ["0 2 1", "GET /stock/v1/parts/a%2Fb%3F%26c?shelf=9007199254740993"],
      "part=.. code=2": ["912/0"],
      "part=nut code=3": ["914/0"],
      "part=nut to=OTHER": ["902/48", reserve("nut")],
      "part=junk": ["903/0", reserve("junk")],
      "part=moved": ["903/0", reserve("moved")],
      "part=nut end=commit twice=STOCK": [
        `${done} committed0`,
        begin,
        reserve("nut", "T1 "),
        reserve("nut", "T1 "),
        commit,
      ],
      "part=nut end=rollback": [`${done} aborted0`, begin, reserve("nut", "T1 "), abort],
      "part=nut end=open": [done, begin, reserve("nut", "T1 "), abort],
      "part=nut end=commit twice=OTHER": ["918/2 aborted97", begin, reserve("nut", "T1 "), abort],
      "part=frozen end=commit": ["913/0 committed0", begin, reserve("frozen", "T1 "), commit],
      "part=cut end=commit": ["904/201 aborted97", begin, reserve("cut", "T1 "), abort],
      "part=stale end=commit": [`${done} aborted78`, begin, reserve("stale", "T1 "), commit],
    };
    for (const [query, expected] of Object.entries(exchanges)) assert.deepEqual(await ask(query), expected, query);
    assert.match((await ask("part=lost end=commit"))[0], / hung\d+$/);
    assert.equal((await ask("part=slow"))[0], "918/40");
    gateway.close();
    // A connection that was kept alive may be tried once more, and then nobody knows whether the request arrived.
    await ask("part=nut");
    assert.deepEqual(await ask("part=nut"), ["902/14"]);
  });
}
