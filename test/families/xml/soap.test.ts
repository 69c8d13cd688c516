import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { after, before, test } from "node:test";
import soap from "soap";
import { packageRoot } from "../../../compiler/package/root.ts";
import { makeFolder } from "../../support/folders.ts";
import { atpc, node, type Server, startServer, typeCheck } from "../../support/processes.ts";
import { MODES, runSite } from "../../support/site.ts";

const example = path.join(packageRoot, "examples/soap");
const library = Object.fromEntries(
  fs.readdirSync(path.join(example, "soap")).map((name) => [name, fs.readFileSync(path.join(example, "soap", name))]),
);
const pageOf = (code: string) => ({
  ...library,
  "page.atp": `<SERVER>\n<!--#include file="soap.inc"-->\n${code}</SERVER>`,
});
const ENVELOPE = "http://schemas.xmlsoap.org/soap/envelope/";
const ENCODING = "http://schemas.xmlsoap.org/soap/encoding/";
const envelopeOf = (body: string, header = "") =>
  `<e:Envelope xmlns:e="${ENVELOPE}" xmlns:p="urn:example:parts">${header}<e:Body>${body}</e:Body></e:Envelope>`;

const build = makeFolder();
let server: Server;
let url: string;

before(async () => {
  const { status, stderr } = atpc(example, "build", "--out", build);
  assert.deepEqual([status, stderr], [0, ""]);
  server = await startServer(build);
  url = `${server.url}/service.atp`;
});
after(() => server.stop());

test("the example passes tsc", () => assert.equal(typeCheck(build).stdout, ""));

test("the npm package soap calls the service by its WSDL, and reads its fault", async () => {
  const client = await soap.createClientAsync(`${url}?wsdl`);
  const [{ part }] = await client.findPartsAsync({ words: "& spring" });
  assert.deepEqual(part, [{ sku: "W-8", name: "Washer & spring, Ø 8", price: 0.05, inStock: 9000 }]);
  const [quote] = await client.quoteAsync({ sku: "B-8", quantity: 41 });
  assert.deepEqual([quote.total, quote.canShip, quote.validUntil instanceof Date], [32.8, false, true]);

  const error = await client.quoteAsync({ sku: "<X>", quantity: 1 }).catch((thrown: unknown) => thrown);
  assert.equal(error.response.status, 500);
  assert.deepEqual(error.root.Envelope.Body.Fault, {
    faultcode: "soap:Client.UnknownPart",
    faultstring: "there is no part <X>",
    detail: { sku: "<X>" },
  });
});

test("a message that is wrong gets the fault that SOAP 1.1 gives it", async () => {
  const quote = (quantity: string) => `<p:quote><sku>B-4</sku>${quantity}</p:quote>`;
  for (const [body, fault] of [
    ["<a>", /Client.*not XML: &lt;a&gt; is never closed/],
    [`<!DOCTYPE a>${envelopeOf("")}`, /Client.*DOCTYPE/],
    ['<Envelope xmlns="http://www.w3.org/2003/05/soap-envelope"/>', /VersionMismatch/],
    [envelopeOf("", '<e:Header><p:key e:mustUnderstand="1"/></e:Header>'), /MustUnderstand/],
    [envelopeOf(""), /Client.*empty/],
    [envelopeOf("<p:constructor/>"), /Client.*no operation constructor/],
    [envelopeOf(quote("")), /Client.*lacks quantity/],
    [envelopeOf(quote("<quantity>1.5</quantity>")), /Client.*not a valid int/],
    [envelopeOf(quote("<quantity>2147483648</quantity>")), /Client.*not a valid int/],
    [envelopeOf(quote('<quantity href="#gone"/>')), /Client.*nothing in the message is #gone/],
  ] as const) {
    const response = await fetch(url, { method: "POST", body });
    assert.equal(response.status, 500);
    assert.match(await response.text(), new RegExp(`^<\\?xml.*<faultcode>soap:${fault.source}`));
  }
});

test("the client page shows a quote, and a fault", () => {
  const run = (...args: string[]) =>
    node(example, [path.join(packageRoot, "compiler/cli/atpc.js"), "run", "index.atp", ...args], {
      PARTS_SERVICE_URL: url,
    }).stdout;
  assert.match(run("sku=B-8", "quantity=2000"), /2000 × Hex bolt, M8 come to 1,600.00, on order/);
  assert.match(run("sku=<X>", "--interpret"), /Client.UnknownPart: there is no part &lt;X&gt;/);
});

for (const mode of MODES) {
  test(`typed values come back as they went, in each style (${mode})`, async () => {
    const { text, log } = await runSite(
      pageOf(`var type = { s: "string", i: "int", d: "double", b: "boolean", big: "long", money: "decimal", at: "dateTime",
          day: "date", bytes: "base64Binary", "none?": "int", "absent?": "int", one: ["int"], empty: ["int"], rows: [{ n: "short" }] };
        var values = { s: " <&> ", i: -1, d: -Infinity, b: false, big: "9007199254740993", money: "0.10", at: new Date(0),
          day: "1999-12-31", bytes: "AAE=", none: null, one: [1], empty: [], rows: [{ n: 1 }, { n: 2 }] };
        function across(values, type, style) {
          var sent = new SoapEnvelope(), doc = new XML.DOMDocument;
          sent.addHeader("key", "urn:h", { id: 7 }, true);
          sent.addEntry("op", "urn:t", values, type, style);
          doc.loadXML(sent);
          return new SoapEnvelope(doc);
        }
        ["literal", "unqualified", "encoded"].forEach(function (style) {
          var got = across(values, type, style), read = got.getValues(type);
          println(got.getStyle(), " ", JSON.stringify(read) == JSON.stringify(values) && read.d, " ", got.getHeader("key", "urn:h", { id: "int" }).id);
        });
        println(JSON.stringify(across({ n: 1, x: 1.5, list: [true], m: new SoapValue("decimal", "1.50") }, undefined, "encoded").getValues()));
        try { across({ day: "1999-02-30" }, { day: "date" }) } catch (e) { println(e) }
        var loop = new XML.DOMDocument;
        loop.loadXML('${envelopeOf('<p:a id="x"><b href="#x"/></p:a>')}');
        try { new SoapEnvelope(loop).getValues() } catch (e) { print(e.faultstring) }`),
      { mode },
    );
    assert.deepEqual(
      text.split("\n"),
      [
        "literal -Infinity 7",
        "unqualified -Infinity 7",
        "encoded -Infinity 7",
        '{"n":1,"x":1.5,"list":[true],"m":"1.50"}',
        "SoapException: Client: day is not a valid date: 1999-02-30",
        "the message has too many values, or they nest too deep",
      ],
      log.join("\n"),
    );
  });

  test(`an operation's own error reaches onError, and not the caller (${mode})`, async () => {
    const files = pageOf(`var service = new SoapService("S", "urn:example:parts");
      service.onError = function (error) { atp.response.setHeader("X-Seen", error.message) };
      service.addOperation("a", {}, {}, function () { throw new Error("private") });
      service.respond();`);
    const request = { method: "POST", body: Buffer.from(envelopeOf("<p:a/>")) };
    const { status, text, headers } = await runSite(files, { mode, request });
    assert.deepEqual([status, headers["x-seen"]], [500, "private"]);
    assert.match(text, /soap:Server<\/faultcode><faultstring>the service failed</);
  });

  test(`the client reads a mock rpc/encoded service, and reports a failed call (${mode})`, async (context) => {
    const answer = envelopeOf(
      `<p:rResponse><list href="#1"/></p:rResponse>` +
        `<multiRef id="1" xmlns:c="${ENCODING}" c:arrayType="xsd:int[2]"><i>1</i><i>2</i></multiRef>`,
    );
    const mock = http.createServer((request, response) => {
      if (request.url === "/drop") request.socket.destroy();
      else if (request.headers.soapaction === '"urn:t#r"') response.end(answer);
      else response.writeHead(404).end("<html>");
    });
    await once(mock.listen(0, "127.0.0.1"), "listening");
    context.after(() => mock.close());
    const { text, log } = await runSite(
      pageOf(`var client = new SoapClient("http://127.0.0.1:${(mock.address() as AddressInfo).port}/", "urn:t");
        client.style = "encoded";
        println(JSON.stringify(client.invoke("r", {})));
        try { client.invoke("other") } catch (e) { println(e) }
        client.url += "drop";
        try { client.invoke("r") } catch (e) { print(e.faultcode, " ", e.cause instanceof ATPException) }`),
      { mode },
    );
    assert.equal(
      text,
      '{"list":[1,2]}\nSoapException: Transport: the server answered 404 Not Found\nTransport true',
      log.join("\n"),
    );
  });
}

test("the drafts of XML Schema are read and written, and a literal href is data", async () => {
  const values = `<n i:null="1"/><ok i:type="s:boolean">0</ok><at i:type="s:timeInstant">1999-05-31T13:20:00-05:00</at>
    <c:int>4</c:int><link href="#top">Top</link><mark href="#none"/><to href="#top"/>`.replace("\n", "");
  for (const year of ["1999", "2000/10"]) {
    const schema = `http://www.w3.org/${year}/XMLSchema`;
    const message = envelopeOf(`<m id="top" c:root="0">far</m><p:a>${values}</p:a>`).replace(
      ">",
      ` xmlns:c="${ENCODING}" xmlns:s="${schema}" xmlns:i="${schema}-instance">`,
    );
    const { text, log } = await runSite(
      pageOf(`var doc = new XML.DOMDocument; doc.loadXML('${message}');
        var got = new SoapEnvelope(doc), answer = new SoapEnvelope(undefined, "Server", got.getSchema());
        answer.addEntry("r", "urn:t", { n: null, at: new Date(0) }, undefined, "encoded");
        print(JSON.stringify(got.getValues()), "\\n", answer);`),
      {},
    );
    const [read, written] = text.split("\n");
    const expected = '{"n":null,"ok":false,"at":"1999-05-31T18:20:00.000Z","int":4,"link":"Top","mark":"","to":"far"}';
    assert.equal(read, expected, log.join("\n"));
    assert.match(written, new RegExp(`xmlns:xsd="${schema}".*xsi:null="1".*xsd:timeInstant`));
  }
});
