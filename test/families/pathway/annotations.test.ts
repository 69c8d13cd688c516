// Against a stand-in that answers with the JSON in its URL. No live gateway has been tried.
import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { after, test } from "node:test";
import { S } from "../../support/cases.ts";
import { openSite } from "../../support/site.ts";
import { tryDdl } from "./compile-ddl.ts";

const requests: string[] = [];
const server = http.createServer(async (request, response) => {
  requests.push(await text(request));
  response.setHeader("Connection", "close").end(decodeURIComponent(request.url!.slice(1)) || requests.at(-1));
});
await once(server.listen(0, "127.0.0.1"), "listening");
after(() => server.close());

/** `@(...)` stands for an annotation's line. */
const annotated = (ddl: string) => `?COMMENTS\n${ddl.replace(/@(\([^)]*\))/g, "\n* @LightWaveAttribute$1\n")}`;

/** Sends the layout `m` with these fields set. Without an `answer` the stand-in echoes the request. */
async function send(ddl: string, fields: Record<string, string>, { answer = "", ...operation } = {}) {
  const operations = [
    { path: `/${encodeURIComponent(answer)}`, request: "m", replies: [{ layout: "m" }], ...operation },
  ];
  const config = {
    lightwave: { main: `http://127.0.0.1:${(server.address() as AddressInfo).port}` },
    pathway: { $pm: { SVR: { gateway: "main", dictionary: "a.ddl", operations } } },
  };
  const page = S(`var m = new atp.dictionary("a.ddl").element.m, b = new atp.buffer("c");
    ${Object.entries(fields)
      .map(([field, value]) => `b.setData("${value}", m.${field});`)
      .join("")}
    b.send("$pm", "SVR"); print(b.error || [${Object.keys(fields).map((field) => `b.reply.getData(m.${field})`)}].join());`);
  await using site = await openSite({ "page.atp": page, "a.ddl": annotated(ddl) }, { config });
  const { text: read, log } = await site.request("page.atp");
  return { sent: requests.pop(), read, log: log.join("\n") };
}

const roundTrips: Record<string, [string, Record<string, string>, string]> = {
  "a scale replaces the item's own, and passes through TYPE": [
    `@(scale="2") DEF money TYPE BINARY 64. DEF m. 02 a TYPE money. @(scale="3") 02 b PIC 9(3)V9.
     @(scale="1", name="N") 02 c TYPE money SQLNULLABLE OCCURS 1. END`,
    { a: "-900719925474099301", b: "12.5", c: "7" },
    '{"a":-9007199254740993.01,"b":0.125,"N":[0.7]}',
  ],
  "booleans and other types": [
    `DEF m. @(type="boolean") 02 a TYPE BINARY 32. @(type="boolean") 02 b PIC 9. @(type="string") 02 c PIC 999.
     @(type="unsignedShort") 02 d TYPE BINARY. @(type="hexBinary") 02 e PIC XX. END`,
    { a: "1", b: "0", c: "7", d: "-1", e: "Az" },
    '{"a":true,"b":false,"c":"007","d":65535,"e":"417A"}',
  ],
  "a hidden count, also after its array": [
    `DEF m. 02 g OCCURS 2. @(dependsOn="skuCount") 03 sku PIC X OCCURS 3. @(hide="1") 03 sku-count TYPE BINARY. END`,
    { "g.sku, 1, 1": "B", "g.sku_count, 1": "2" },
    '{"g":[{"sku":[]},{"sku":["","B"]}]}',
  ],
  "sizes and optional items": [
    `DEF m. @(hide="1") 02 n TYPE BINARY. @(type="base64Binary",sizeIs="n") 02 raw PIC X(9). @(hide="1") 02 has TYPE BINARY.
     @(isSet="has") 02 a PIC X. @(isSet="n") 02 FILLER PIC X. @(hideIfEmpty="1") 02 b PIC X. @(hideIfEmpty="1") 02 c TYPE BINARY. END`,
    { n: "2", raw: "hi", has: "1", a: "y", c: "32" },
    '{"raw":"aGk=","a":"y","c":32}',
  ],
  timestamps: [
    `DEF m. @(type="timestamp") 02 a TYPE BINARY 64. @(type="timestamp",timestampFormat="RFC2822") 02 b TYPE BINARY 64. END`,
    { a: "210866846400000001", b: "210866760000000000" },
    '{"a":"1970-01-02T00:00:00.000001Z","b":"Thu, 01 Jan 1970 00:00:00 +0000"}',
  ],
};
for (const [name, [ddl, fields, json]] of Object.entries(roundTrips))
  test(name, async () =>
    assert.deepEqual(await send(ddl, fields), { sent: json, read: Object.values(fields).join(), log: "" }),
  );

test("an operation renames fields, and keys that no field takes are logged", async () => {
  const ddl = `DEF m. @(name="x") 02 a-b PIC X. 02 g. 03 c TYPE BINARY. END`;
  const settings = {
    rename: { "A-B": "first", "g.c": "second" },
    replies: [{ layout: "m", rename: { g: "G" } }],
    answer: '{"first":"z","G":{"second":true,"more":1},"extra":"secret"}',
  };
  const { sent, read, log } = await send(ddl, { a_b: "a", "g.c": "5" }, settings);
  assert.deepEqual([sent, read], ['{"first":"a","g":{"second":5}}', "z,1"]);
  assert.match(log, /no field of m takes "extra","G.more"/);
});

test("a long reply is cut, and a value in the wrong notation is refused", async () => {
  const long = await send(
    "DEF m. 02 a PIC XX. 02 b PIC X(40000). 02 c PIC X. END",
    { a: "" },
    { answer: '{"a":"ok","b":"b","c":"c"}' },
  );
  assert.equal(long.read, "ok");
  assert.match(long.log, /40003 bytes is cut/);
  const wrong = await send(
    'DEF m. @(type="timestamp") 02 a TYPE BINARY 64. END',
    { a: "0" },
    { answer: '{"a":"soon"}' },
  );
  assert.equal(wrong.read, "903");
});

test("an annotation that cannot be followed is a warning at its place", () => {
  const warnings = {
    [annotated('DEF m. @(scael="2") 02 a PIC 9. END')]: /^a.ddl:3:23 .*scael.* Did you mean scale/,
    [annotated('DEF m. @(scale="2") 02 a PIC X. END')]: /has a scale/,
    [annotated('DEF m. @(type="blob") 02 a PIC X. END')]: /type="blob" is ignored/,
    [annotated('DEF m. @(type="int") 02 a PIC X. END')]: /cannot have that type/,
    [annotated('DEF m. @(dependsOn="n") 02 a PIC X OCCURS 2. END')]: /Name a numeric item/,
    [annotated("DEF m. @(hide) 02 a PIC X. END")]: /not understood/,
    [annotated('DEF m. 02 a PIC X. @(hide="1") END')]: /before no item/,
    'DEF m.\n* @LightWaveAttribute(hide="1")\n02 a PIC X. END': /only under \?COMMENTS/,
  };
  for (const [source, expected] of Object.entries(warnings)) {
    const { data, said, report } = tryDdl(source);
    assert.deepEqual([Boolean(data), said.length], [true, 1], source);
    assert.match(`${said[0]} ${report.all[0].hint}`, expected);
  }
});
