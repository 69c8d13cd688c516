import assert from "node:assert/strict";
import http from "node:http";
import net from "node:net";
import { describe, test } from "node:test";
import { reservePort } from "../../support/ports.ts";
import { S } from "../../support/cases.ts";
import { MODES, runSite } from "../../support/site.ts";
import { allHungUp, listen } from "./peers.ts";
import { webPeer } from "./web-peer.ts";

for (const mode of MODES) {
  describe(`Inet.HTTP (${mode})`, () => {
    async function run(port: number, code: string, config?: object) {
      const start = `var base = "http://127.0.0.1:${port}", web = new Inet.HTTP; web.timeout = 3000;
        function get(path) { web.url = base + path; web.GET(); return web }
        function fails(f) { try { f(); println("fine") } catch (e) { println(e.method, " ", e.code, "/", e.detail) } }`;
      const { text, log } = await runSite({ "page.atp": S(`${start}\n${code}`) }, { mode, config });
      return (text || log.join("\n")).trimEnd().split("\n");
    }

    test("a URL and its parts follow one another", async () => {
      const lines = await run(
        1,
        `var w = new Inet.HTTP();
        with (w) println([w, url, host, port, path, queryString, timeout, status, statusText, responseText, responseHeaderNames.length]);
        w.url = "HTTPS://Shop.test/a b?x=1#top"; with (w) println([host, port, path, queryString]);
        w.port = "8443"; w.path = "c"; w.queryString = "?y=\u00e9 #"; w.status = 1; println(w.url, " ", w.status);
        println(new Inet.HTTP("shop.test:81/a").url);
        fails(function () { w.url = "file:///a" }); fails(function () { new Inet.HTTP("/a") }); fails(function () { web.GET() });
        fails(function () { w.setRequestHeader("A", "b\\r\\nC: d") }); fails(function () { w.setRequestHeader("A:", "b") });
        try { web.open() } catch (e) { print(e instanceof ATPException, " ", e.module, ": ", e.description) }`,
      );
      assert.deepEqual(lines, [
        "[object HTTP],,,80,/,,100,0,,,0",
        "shop.test,443,/a%20b,x=1",
        "https://shop.test:8443/c?y=%C3%A9%20%23 0",
        "http://shop.test:81/a",
        "url 1/0",
        "HTTP 1/0",
        "GET 1/0",
        "setRequestHeader 1/0",
        "setRequestHeader 1/0",
        "true Inet.HTTP: there is no server to call: set url or host first",
      ]);
    });

    test("sends requests and reads replies", async () => {
      await using peer = await listen(http.createServer(webPeer));
      const lines = await run(
        peer.port,
        `web.open(base + "/a"); web.queryString = "q=1\\r\\nX-Key: no"; web.GET(); println(web.status, " ", web.responseText);
        web.queryString = ""; web.setRequestHeader("X-Key", 7); web.setRequestHeader("Content-Length", 1);
        web.POST("n=\u00e9"); println(web.responseText);
        web.setRequestHeader("x-key", null); web.POST("<a/>", "text/xml"); println(web.responseText);
        with (get("/missing")) println([status, statusText, responseText, responseHeaderNames[0], getResponseHeader("x-tag"), getResponseHeader("no") === null]);
        web.close(); println([web.status, web.responseText, web.responseHeaderNames.length]);
        println(get("/moved").status, " ", escape(get("/bytes").responseBinary), " ", web.responseText.substring(1), get("/sjis").responseText);
        web.path = "/length"; web.POST("x".repeat(200000)); println(web.responseText);
        web.url = base.replace("//", "//ann:p%40ss@"); web.GET(); println(web.responseText);
        web.open();`,
      );
      assert.deepEqual(lines, [
        "200 GET /a?q=1%0D%0AX-Key:%20no",
        "POST /a application/x-www-form-urlencoded 7 n=é",
        "POST /a text/xml <a/>",
        "404,Not Here,nö,X-Tag,a, b,true",
        "0,,0",
        "302 %00%80%E9 €é日",
        "200000",
        `GET / Basic ${btoa("ann:p@ss")}`,
      ]);
      await allHungUp(peer);
    });

    test("each failure has its code, and leaves the object usable", async () => {
      await using peer = await listen(http.createServer(webPeer));
      await using babbler = await listen(net.createServer((socket) => socket.resume().end("220 no web server\r\n")));
      await using barred = await listen(net.createServer());
      using gone = await reservePort();
      const lines = await run(
        peer.port,
        `fails(function () { get("/cut") }); fails(function () { get("/long") });
        fails(function () { web.open("127.0.0.1:${gone.port}") }); fails(function () { web.open("127.0.0.1:${barred.port}") });
        fails(function () { web.url = "127.0.0.1:${babbler.port}"; web.GET() });
        web.open(base + "/silent"); web.timeout = 5; fails(function () { web.GET() });
        web.timeout = 3000; web.open(base + "/stalls"); web.timeout = 20; fails(function () { web.GET() });
        web.timeout = 0; print(web.status, " ", get("/").status);`,
        {
          allowHosts: [peer, babbler, gone].map(({ port }) => `127.0.0.1:${port}`),
          network: { responseBytes: 300_000 },
        },
      );
      const codes = [
        "GET 4/4120",
        "GET 6/4106",
        "open 2/4127",
        "open 5/4013",
        "GET 4/4005",
        "GET 3/4126",
        "GET 3/4126",
      ];
      assert.deepEqual(lines, [...codes, "0 200"]);
      assert.equal(barred.sockets.length, 0);
    });

    test("connects again if the server hung up between open and the request", async () => {
      const server = http.createServer(webPeer);
      const hungUp = new Promise<void>((resolve) => server.once("connection", (socket) => socket.end(resolve)));
      await using peer = await listen(server);
      // The page waits on this, so that it has seen the other connection end.
      await using pause = await listen(net.createServer((socket) => void hungUp.then(() => socket.write("."))));
      const code = `web.open(base); var s = new atp.socket("127.0.0.1", ${pause.port}); s.read();
        web.POST("once"); print(web.responseText)`;
      assert.deepEqual(await run(peer.port, code), ["POST / application/x-www-form-urlencoded once"]);
    });

    test("reads an old server, whose lines end in LF and whose body ends with the connection", async () => {
      const reply = "HTTP/1.0 200 OK\nServer: old\n\nhello";
      await using peer = await listen(net.createServer((socket) => socket.once("data", () => socket.end(reply))));
      assert.deepEqual(await run(peer.port, `print(get("/").responseText, web.responseHeaderNames)`), ["helloServer"]);
    });
  });
}
