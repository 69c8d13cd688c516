import assert from "node:assert/strict";
import http from "node:http";
import { test } from "node:test";
import { makeFolder, readFolder } from "../../support/folders.ts";
import { buildFor } from "../../hosts/builds.ts";
import { S } from "../../support/cases.ts";
import { MODES, runSite } from "../../support/site.ts";
import { listen } from "./peers.ts";
import { webPeer } from "./web-peer.ts";

for (const mode of MODES) {
  test(`responseXML is the reply as a document, which loads nothing (${mode})`, async () => {
    await using peer = await listen(http.createServer(webPeer));
    const url = `http://127.0.0.1:${peer.port}/mirror`;
    const page = S(`var web = new Inet.HTTP("${url}"); web.timeout = 3000; println(web, web.responseXML);
      var doc = new XML.DOMDocument(); doc.load("secret" + atp.request.x);
      doc.loadXML("<a>\u00e9</a>"); web.POST(doc);
      with (web) println(getResponseHeader("content-type"), " ", responseXML.documentElement.firstChild.nodeValue, responseXML == responseXML);
      web.POST("no XML"); println(web.responseXML.documentElement, web.responseXML.parseError.errorCode != 0);
      for (var source of ["secret.xml", "${url}"]) {
        web.POST('<!DOCTYPE a SYSTEM "' + source + '" [<!ENTITY e SYSTEM "' + source + '">]><a>&e;</a>', "text/xml");
        println(/hidden/.test(web.responseXML.xml));
      }
      web.close(); print(web.responseXML);`);
    const { text, log } = await runSite(
      { "page.atp": page, "secret.xml": "<b>hidden</b>" },
      { mode, args: ["x=.xml"] },
    );
    assert.equal(text, "[object HTTP]null\ntext/xml; charset=utf-8 étrue\nnulltrue\nfalse\nfalse\nnull", log.join());
    assert.equal(peer.sockets.length, 4);
  });
}

test("only a site that names responseXML carries the parser", async () => {
  const carriesParser = async (member: string) => {
    const out = await buildFor("lambda", makeFolder({ "page.atp": S(`print(new Inet.HTTP().${member})`) }));
    return Object.entries(readFolder(out)).some(([name, code]) => name.endsWith(".mjs") && code.includes("DOCTYPE"));
  };
  assert.deepEqual([await carriesParser("responseText"), await carriesParser("responseXML")], [false, true]);
});
