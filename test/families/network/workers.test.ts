import assert from "node:assert/strict";
import http from "node:http";
import net from "node:net";
import { after, before, test } from "node:test";
import { makeFolder } from "../../support/folders.ts";
import { reservePort } from "../../support/ports.ts";
import { buildFor, startWorker, type Worker } from "../../hosts/builds.ts";
import { S } from "../../support/cases.ts";
import { FILLED, shopFiles } from "../tuxedo/shop.ts";
import { restincl } from "../tuxedo/stand-ins.ts";
import { allHungUp, listen } from "./peers.ts";
import { webPeer } from "./web-peer.ts";

const echo = await listen(net.createServer((socket) => socket.pipe(socket)));
const talker = await listen(net.createServer((socket) => socket.end("x".repeat(300_000))));
const web = await listen(http.createServer(webPeer));
const barred = await listen(net.createServer());
const gateway = await restincl();
const gone = await reservePort();
let worker: Worker;

before(async () => {
  const site = makeFolder({
    ...shopFiles(
      `fill(); show("MODULE"); var tx = new atp.transaction(); show("ECHO", tx); tx.commit(); println(tx.status); show("silent");`,
    ),
    "echo.ts": "export default (request) => request;",
    "atp.config.json": JSON.stringify({
      allowHosts: [echo, talker, web, gone].map(({ port }) => `127.0.0.1:${port}`),
      network: { responseBytes: 300_000 },
      tuxedo: {
        gateways: { shop: { kind: "endurox", url: gateway.url, transactionPath: "/tx" } },
        services: {
          MODULE: { module: "echo.ts" },
          ECHO: { gateway: "shop" },
          silent: { gateway: "shop", timeoutSeconds: 0.1 },
        },
      },
    }),
    "socket.atp": S(`
      var s = new atp.socket("127.0.0.1", ${echo.port}); s.setSoKeepAlive(); s.setTcpNoDelay();
      s.write("a\\0\\xff"); println(s.error, " ", escape(s.read(1) + s.read(1) + s.read(1)));
      s.setSoTimeout(2); println(s.read(), " ", s.error); s.setSoTimeout(3000); s.write("b"); println(s.read());
      var long = new atp.socket("127.0.0.1", ${talker.port}), total = 0, part;
      while ((part = long.read()) != null) total += part.length;
      println(total, " ", long.error); long.close();
      println(new atp.socket("127.0.0.1", ${gone.port}).error, " ", new atp.socket("127.0.0.1", ${barred.port}).error);
      s = new atp.socket("127.0.0.1", ${echo.port}, null, "127.0.0.1", 0); println(s.error);`),
    "http.atp": S(`
      var web = new Inet.HTTP(); web.timeout = 3000;
      function get(path, port) {
        try { web.open("127.0.0.1:" + (port || ${web.port}) + path); web.GET(); println(web.status, " ", web.responseText) }
        catch (e) { println(e.code, "/", e.detail) }
      }
      get("/missing"); println(web.statusText, " ", web.getResponseHeader("X-Tag")); get("/moved"); get("/sjis"); get("/bytes");
      web.path = "/a"; web.setRequestHeader("X-Key", 7); web.POST("n=\u00e9"); println(web.responseText);
      get("/long"); get("/cut"); get("/", ${gone.port}); get("/", ${barred.port}); web.timeout = 20; get("/silent"); get("/stalls");`),
  });
  worker = await startWorker(await buildFor("workers", site));
});

after(async () => {
  await worker.stop();
  gone[Symbol.dispose]();
  for (const peer of [echo, talker, web, barred, gateway]) await peer[Symbol.asyncDispose]();
});

const linesOf = async (page: string) => (await (await fetch(`${worker.url}/${page}`)).text()).trimEnd().split("\n");

test("atp.socket works in workerd, request after request", async () => {
  for (let i = 0; i < 2; i++) {
    assert.deepEqual(await linesOf("socket.atp"), ["0 a%00%FF", "null 4126", "b", "300000 0", "4127 4013", "4022"]);
  }
  await allHungUp(echo);
});

test("Inet.HTTP works in workerd", async () => {
  const replies = [
    "404 nö",
    "Not Here a, b",
    "302 ",
    "200 日",
    "200 \0€é",
    "POST /a application/x-www-form-urlencoded 7 n=é",
  ];
  const failures = ["6/4106", "4/4120", "2/4127", "5/4013", "3/4126", "3/4126"];
  assert.deepEqual(await linesOf("http.atp"), [...replies, ...failures]);
  assert.equal(barred.sockets.length, 0);
});

test("TUXEDO modules and gateways work in workerd", async () => {
  assert.deepEqual(await linesOf("page.atp"), [`true 0 ${FILLED}`, `true 0 ${FILLED}`, "committed", "false 13 none"]);
});
