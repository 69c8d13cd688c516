import assert from "node:assert/strict";
import fs from "node:fs";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { after, describe, test } from "node:test";
import soap from "soap";
import { TOOLS_FOLDER } from "../../../compiler/commands/dev/tools.ts";
import { makeFolder } from "../../support/folders.ts";
import { withoutBrowser } from "../../support/browser.ts";
import { checkScreen, follow, press, serveTools, typeAtAutofocus } from "./frame.ts";
import { rowsOf, SAMPLE_SITE } from "./message-site.ts";
import { ENCODED, SPLIT } from "./wsdl-documents.ts";

const ORDERS = { service: "Orders", namespace: "urn:example:orders", address: "https://example.com/orders.atp" };
const squeezed = (xml: string | null) => xml!.trim().replace(/\s*\n\s*/g, "");
const fileOf = (wsdl: string) => path.join(makeFolder({ "service.wsdl": wsdl }), "service.wsdl");

describe("the WSDL tools", { skip: withoutBrowser }, async () => {
  const tools = await serveTools({ ...SAMPLE_SITE, ...SPLIT, "private.xml": ENCODED });
  after(tools.close);

  async function generate(choices: Record<string, string>) {
    return (
      await tools.fetch(`wsdl/wizard.atp?${new URLSearchParams({ ...ORDERS, ...choices, do: "download" })}`)
    ).text();
  }

  test("the package soap serves and calls the Wizard's WSDL, and answers the Viewer's sample", async () => {
    const page = await tools.open("wsdl/wizard.atp?dictionary==orders_ddl");
    await page.getByLabel("Service name").fill(ORDERS.service);
    await page.getByLabel("Namespace").fill(ORDERS.namespace);
    await page.getByLabel("Address").fill(ORDERS.address);
    await page.getByLabel("Name of operation 1").fill("priceOrder");
    await page.getByLabel("Request of operation 1").selectOption("order_request");
    await page.getByLabel("Reply of operation 1").selectOption("order_reply");
    await page.getByLabel("Fault of operation 1").selectOption("error_reply");
    await press(page, "Add an operation");
    await typeAtAutofocus(page, "setShipping");
    await page.getByLabel("Request of operation 2").selectOption("shipping");
    await checkScreen(page, "wizard-choices");
    await press(page, "Generate");
    await checkScreen(page, "wizard-wsdl");
    const wsdl = (await page.locator("#wsdl").textContent())!;
    const sample = path.join(TOOLS_FOLDER, "sample/orders.wsdl");
    if (process.env.UPDATE) fs.writeFileSync(sample, wsdl);
    assert.equal(wsdl, fs.readFileSync(sample, "utf8"));

    await press(page, "Open in the Viewer");
    await checkScreen(page, "viewer-document");
    assert.equal(await page.locator(".notice").count(), 0);
    assert.ok((await rowsOf(page, ".shapes")).includes("order_line||0 to 4|"));

    const received: object[] = [];
    const priceOrder = (order: object) => (received.push(order), { reply_code: 0, total: "3.50" });
    const server = createServer();
    await once(server.listen(0, "127.0.0.1"), "listening");
    try {
      await new Promise((ready) =>
        soap.listen(server, "/orders", { Orders: { OrdersPort: { priceOrder } } }, wsdl, ready),
      );
      const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}/orders`;
      const client = await soap.createClientAsync(fileOf(wsdl), { endpoint });
      assert.deepEqual(Object.keys(client.describe().Orders.OrdersPort), ["priceOrder", "setShipping"]);
      const order = { request_code: 1, customer: { name: "A & B" }, is_gift: true, order_line: [{ sku: "BOLT" }] };
      const [reply] = await client.priceOrderAsync(order, { proxy: false });
      assert.deepEqual(received, [order]);
      assert.equal(Number(reply.total), 3.5);

      const body = await page.locator("pre.code").first().textContent();
      const lines = (await page.locator("pre.headers").first().innerText()).split("\n");
      const headers = Object.fromEntries(lines.map((line) => line.split(": ")));
      assert.match(await (await fetch(endpoint, { method: "POST", headers, body })).text(), /<total>3.50</);
      assert.deepEqual((received[1] as typeof order).customer, { name: "text", postcode: "text" });
    } finally {
      server.close().closeAllConnections();
    }
  });

  test("the Wizard gives each kind of item its type and range, and refuses what is no WSDL", async () => {
    const operation = { dictionary: "everything.ddl", "name.1": "echo", "request.1": "everything" };
    const wsdl = await generate(operation);
    const declared = (name: string) =>
      new RegExp(`name="${name}"(.*?)(<xsd:element|</xsd:sequence)`)
        .exec(squeezed(wsdl))![1]
        .match(/(?<==")[^"]*/g)!
        .join(" ");
    assert.deepEqual(
      ["length", "big", "leading", "embedded", "packed", "high", "remark", "maybe", "bin"].map(declared),
      [
        "xsd:decimal 2 -21474836.48 21474836.47",
        "xsd:long",
        "xsd:decimal 1 -999.9 999.9",
        "xsd:int -999 999",
        "xsd:int -9999 9999",
        "xsd:int -16 15",
        "xsd:string 9",
        "true xsd:int 0 9999",
        "xsd:short 3 3",
      ],
    );
    assert.doesNotMatch(wsdl, /name="parts"/);
    assert.ok((await soap.createClientAsync(fileOf(wsdl))).describe().Orders.OrdersPort.echo.input["shelf[]"]);

    const refused = await generate({
      ...operation,
      service: "a b",
      namespace: "x",
      "name.2": "echo",
      "request.2": "note",
    });
    assert.match(refused, /The service needs a name[^]*must be a URI[^]*Two messages would be named echo/);
  });

  test("the Viewer follows imports within the site, and reads headers, choices and recursion", async () => {
    const page = await tools.open("wsdl/viewer.atp");
    await checkScreen(page, "viewer-start");
    await follow(page, "api/tree.wsdl");
    await checkScreen(page, "viewer-split");
    assert.match(await page.locator(".notice").innerText(), /far.xsd is not read/);
    assert.deepEqual(await rowsOf(page, ".shapes"), [
      "Header: key|hexBinary|1|",
      "tree|Node|1|",
      "@kind|Kind (string)|1|one of oak, ash",
      "age|int|1|",
      "born|date|1|another choice",
      "child|Node|0 to any|as above",
    ]);
    assert.equal(
      squeezed(await page.locator("pre.code").textContent()),
      '<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope" xmlns:ns1="urn:t">' +
        "<soap:Header><ns1:key>00</ns1:key></soap:Header>" +
        '<soap:Body><ns1:tree kind="oak"><age>0</age></ns1:tree></soap:Body></soap:Envelope>',
    );
    assert.match(await (await tools.fetch("wsdl/viewer.atp?file=private.xml")).text(), /cannot be read/);
  });

  test("the Viewer takes an upload in the encoded style, and says what is wrong with pasted text", async () => {
    const page = await tools.open("wsdl/viewer.atp");
    for (const [text, problem] of [
      ["<definitions>\n<a></b>", /cannot be read: .*line 2/],
      ['<description xmlns="http://www.w3.org/ns/wsdl"/>', /is not WSDL 1.1/],
    ] as const) {
      await page.getByLabel("Or paste").fill(text);
      await press(page, "View");
      assert.match(await page.getByRole("alert").innerText(), problem);
    }
    await checkScreen(page, "viewer-problem");
    await page.getByLabel("Choose a file").setInputFiles(fileOf(ENCODED));
    await press(page, "View");
    assert.match(await page.locator("main").innerText(), /"q:Gone" is not defined[^]*In no service[^]*Gives <b>prices/);
    assert.match(
      squeezed(await page.locator("pre.code").textContent()),
      /<ns1:quote soap:encodingStyle="[^"]+"><symbols xsi:type="ns2:Symbols" enc:arrayType="xsd:string\[1\]"><item xsi:type="xsd:string">text<\/item><\/symbols><days xsi:type="xsd:int">0</,
    );
  });
});
