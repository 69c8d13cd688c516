import assert from "node:assert/strict";
import http from "node:http";
import net from "node:net";
import { test } from "node:test";
import { S } from "../../support/cases.ts";
import { runSite } from "../../support/site.ts";
import { listen } from "./peers.ts";

async function run(code: string, port: number): Promise<string> {
  const page = S(`web = new Inet.HTTP("http://127.0.0.1:${port}/"); web.timeout = 1000; ${code}`);
  return (await runSite({ "page.atp": page }, { mode: "compiled" })).text;
}

test("bytes beyond Content-Length do not spoil a reply", async () => {
  const answer = "HTTP/1.0 200 OK\r\nContent-Length: 2\r\n\r\nokay\r\n";
  await using peer = await listen(net.createServer((socket) => socket.once("data", () => socket.end(answer))));
  assert.equal(await run("web.GET(); print(web.responseText)", peer.port), "ok");
});

test("a posted document declares the encoding that it is sent in", async () => {
  await using peer = await listen(http.createServer((request, response) => request.pipe(response)));
  const code = `doc = new XML.DOMDocument; doc.loadXML('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>');
    web.POST(doc); print(web.responseXML.xml)`;
  assert.equal(await run(code, peer.port), '<?xml version="1.0" encoding="UTF-8"?><a>é</a>');
});
