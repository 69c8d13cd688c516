import assert from "node:assert/strict";
import net from "node:net";
import { describe, test } from "node:test";
import { reservePort } from "../../support/ports.ts";
import { S } from "../../support/cases.ts";
import { MODES, runSite, type SiteOptions } from "../../support/site.ts";
import { allHungUp, listen } from "./peers.ts";

const echo = () => listen(net.createServer((socket) => socket.pipe(socket)));

for (const mode of MODES) {
  describe(`atp.socket (${mode})`, () => {
    async function run(port: number, code: string, options?: Partial<SiteOptions>) {
      const start = `var port = ${port};
        function connect() { return new atp.socket("127.0.0.1", port, null, null, 0) }
        function take(s, n) { var all = ""; while (all.length < n) all += s.read(n - all.length); return all }`;
      return runSite({ "page.atp": S(`${start}\n${code}`) }, { mode, ...options });
    }

    test("carries every byte, keeps what was not asked for, and outlives a timeout", async () => {
      await using peer = await echo();
      const { text, log } = await run(
        peer.port,
        `var s = connect(), bytes = "";
        println(s, s.error, s.error_text, " ", s.timeout);
        s.setSoKeepAlive(); s.setTcpNoDelay();
        for (var i = 0; i < 256; i++) bytes += String.fromCharCode(i);
        s.write(bytes); println(take(s, 256) == bytes);
        s.write("abc"); println(s.read(1), "|", s.read(0), "|", take(s, 2));
        s.setSoTimeout(2); println(s.read(), " ", s.error, " ", s.error_text, " ", s.timeout);
        s.setSoTimeout(0); s.write("\u20ac"); println(s.error, " ", s.read().charCodeAt(0));
        s.write("\u65e5"); println(s.error, " ", s.error_text.substring(0, 18));
        s.read(-1); s.error = s.timeout = 1; println(s.error, " ", s.timeout);
        with (s) { write("with"); println(take(s, 4), error) }
        s.close(); s.close(); println(s.error, " ", s.read(), " ", s.error);`,
      );
      assert.deepEqual(log, []);
      assert.deepEqual(text.trimEnd().split("\n"), [
        "[object socket]0 3000",
        "true",
        "a||bc",
        "null 4126 timed out 2",
        "0 128",
        "4022 U+65E5 has no byte",
        "4022 0",
        "with0",
        "0 null 4009",
      ]);
    });

    test("reads a long stream in pieces of at most 15000 bytes, to its end", async () => {
      await using peer = await listen(net.createServer((socket) => socket.end("x".repeat(1_000_000))));
      const { text } = await run(
        peer.port,
        `var s = connect(), total = 0, most = 0, part;
        while ((part = s.read(99999)) != null) { total += part.length; most = Math.max(most, part.length) }
        print(total, " ", most, " ", s.error, " ", s.read());`,
      );
      assert.equal(text, "1000000 15000 0 null");
    });

    test("a failure is a number, which close keeps", async () => {
      await using rude = await listen(net.createServer((socket) => socket.on("data", () => socket.resetAndDestroy())));
      using gone = await reservePort();
      const { text } = await run(
        rude.port,
        `var s = connect(); s.write("x"); print(s.read(), " ", s.error, " "); s.write("y"); println(s.error);
        s = new atp.socket("127.0.0.1", ${gone.port}); s.setSoTimeout(5); s.write("x"); s.close(); println(s.error, " ", s.error_text);
        var bad = [new atp.socket("", port), new atp.socket("127.0.0.1/x", port), new atp.socket("127.0.0.1", "smtp"),
          new atp.socket("127.0.0.1", port, null, "here"), new atp.socket("127.0.0.1", port, null, null, -1)];
        for (var i in bad) print(bad[i].error, " ");`,
      );
      assert.equal(text, "null 4120 4120\n4127 connection refused\n4022 4022 4022 4022 4022 ");
    });

    test("a peer that never reads makes a write time out", async () => {
      await using peer = await listen(net.createServer({ pauseOnConnect: true }));
      const { text } = await run(
        peer.port,
        `var s = connect(), block = "x".repeat(1 << 20); s.setSoTimeout(20);
        while (!s.error) s.write(block);
        print(s.error);`,
      );
      assert.equal(text, "4126");
    });

    test("sockets close with the page, also one that runs out of time in a read", async () => {
      await using peer = await echo();
      const { log } = await run(peer.port, `connect(); connect().read();`, { config: { limits: { pageSeconds: 2 } } });
      assert.match(log.join(), /pageSeconds/);
      assert.equal(peer.sockets.length, 2);
      await allHungUp(peer);
    });

    test("allowHosts and the limit on connections refuse without connecting", async () => {
      await using peer = await echo();
      await using other = await echo();
      const { text, log } = await run(
        peer.port,
        `println(new atp.socket("127.0.0.1", ${other.port}).error, " ", new atp.socket("localhost", port).error);
        var a = new atp.socket("127.0.0.1", "" + port, "$ztc1", "127.0.0.1"), b = connect();
        println(a.error, " ", b.error, " ", b.error_text); a.close(); print(connect().error);`,
        { config: { allowHosts: [`127.0.0.1:${peer.port}`], network: { connections: 1 } } },
      );
      assert.equal(text, "4013 4013\n0 4024 the page has 1 connections open (network.connections)\n0");
      assert.match(log[0], /127\.0\.0\.1:\d+, which is not in allowHosts/);
      assert.equal(other.sockets.length, 0);
    });

    test("nothing connects where outside I/O is refused", async () => {
      await using peer = await echo();
      const { text } = await run(
        peer.port,
        `print(connect().error); try { new Inet.HTTP("127.0.0.1:" + port).GET() } catch (e) { print(" ", e.code, " ", e.description) }`,
        { env: { ATP_REFUSE_OUTSIDE_IO: "1" } },
      );
      assert.equal(text, "4013 5 outside I/O is refused (ATP_REFUSE_OUTSIDE_IO)");
      assert.equal(peer.sockets.length, 0);
    });
  });
}
