import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import zlib from "node:zlib";
import { S } from "../../support/cases.ts";
import { MODES, runSite } from "../../support/site.ts";

const REPLIES: Record<string, [coding: string, body: Uint8Array]> = {
  gzip: ["gzip", zlib.gzipSync("é")],
  deflate: ["deflate", zlib.deflateSync("é")],
  bare: ["deflate", zlib.deflateRawSync("é")],
  twice: ["gzip, BR", zlib.brotliCompressSync(zlib.gzipSync("é"))],
  misused: ["utf-8", Buffer.from("é")],
  empty: ["gzip", Buffer.from("")],
  broken: ["gzip", Buffer.from("plain")],
  large: ["gzip", zlib.gzipSync("x".repeat(2000))],
};

for (const mode of MODES) {
  test(`Inet.HTTP decompresses a reply, within network.responseBytes (${mode})`, async (t) => {
    const peer = http.createServer((request, response) => {
      const [coding, body] = REPLIES[request.url!.slice(1)];
      response.writeHead(200, { "Content-Type": "text/plain; charset=utf-8", "Content-Encoding": coding }).end(body);
    });
    t.after(() => peer.close());
    await once(peer.listen(0, "127.0.0.1"), "listening");
    const page = S(`for (name of ${JSON.stringify(Object.keys(REPLIES))}) {
      web = new Inet.HTTP("http://127.0.0.1:${(peer.address() as AddressInfo).port}/" + name); web.timeout = 0;
      try { web.GET(); println(web.responseText) } catch (e) { println(e.description) } }`);
    const { text } = await runSite({ "page.atp": page }, { mode, config: { network: { responseBytes: 1000 } } });
    assert.match(text, /^é\né\né\né\né\n\n.*not in gzip.*\n.*network\.responseBytes.*\n$/);
  });
}
