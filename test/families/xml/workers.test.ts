import assert from "node:assert/strict";
import { test } from "node:test";
import { buildFor, startWorker } from "../../hosts/builds.ts";
import { writeSite } from "../../support/site.ts";

test("in workerd a page loads a file and a request, and save says that it has no folder", async (context) => {
  using site = writeSite({
    "a.xml": Buffer.from(
      '<?xml version="1.0" encoding="windows-1252"?><!DOCTYPE a SYSTEM "a.dtd"><a>\x80&e;</a>',
      "latin1",
    ),
    "a.dtd": '<!ELEMENT a ANY><!ENTITY e "5">',
    "page.atp": `<SERVER>var doc = new XML.DOMDocument;
      doc.load(atp.request); println(doc.xml);
      doc.validateOnParse = true; doc.load("a.xml"); println(doc.text);
      try { doc.save("b.xml") } catch (e) { print(e.code, " ", e.description) }</SERVER>`,
  });
  const worker = await startWorker(await buildFor("workers", site.root));
  context.after(() => worker.stop());
  const response = await fetch(`${worker.url}/page.atp`, {
    method: "POST",
    body: Buffer.from("\ufeff<é/>", "utf16le"),
  });
  assert.equal(await response.text(), '<é/>\n€5\n5 "b.xml" was not written: this host has no data folder');
});
