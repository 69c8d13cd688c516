import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../../../compiler/package/root.ts";
import { makeFolder, writeFiles } from "../../support/folders.ts";
import { debugServer } from "../../support/inspector.ts";
import { buildElsewhere } from "../../support/processes.ts";

const PAGE = `<!-- #include file="parts/send it.inc" -->
<SERVER>
var amount = Number(atp.request.amount);
var doubled = send(amount);
</SERVER><p>\`doubled\`</p>`;
const FILES = {
  "atp.config.json": JSON.stringify({
    pathway: { $bank: { TWICE: { module: "my servers/é twice.ts", dictionary: "bank.ddl" } } },
  }),
  "bank.ddl": "DEF rq.\n 02 amount TYPE BINARY 32.\nEND.\n",
  "index.atp": PAGE,
  "parts/send it.inc": `<SERVER>
function send(value) {
  var rq = new atp.dictionary("bank.ddl").element.rq, buffer = new atp.buffer();
  buffer.setData(value, rq.amount);
  buffer.send("$bank", "TWICE");
  return buffer.reply.getData(rq.amount);
}
</SERVER>`,
  "my servers/é twice.ts": `export default function twice({ read, reply }: any) {
  const { amount } = read("rq");
  return reply("rq", { amount: 2 * amount });
}`,
};
const BREAKPOINTS: Record<string, [number, string]> = {
  "index.atp": [4, "amount"],
  "it.inc": [4, "value"],
  "twice.ts": [3, "amount"],
};
const STOPS = [
  [4, "var doubled = send(amount);", 21],
  [4, "buffer.setData(value, rq.amount);", 21],
  [3, 'return reply("rq", { amount: 2 * amount });', 21],
];

test("under dev, breakpoints stop in a page, an include and a server module, also after a save", async (t) => {
  const site = makeFolder(FILES);
  const { url, stops } = await debugServer(
    t,
    [path.join(packageRoot, "compiler/cli/atpc.js"), "dev", site],
    BREAKPOINTS,
  );
  assert.match(await (await fetch(`${url}?amount=21`)).text(), /<p>42</);
  assert.deepEqual(
    stops.map(({ line, text, value }) => [line, text, value]),
    STOPS,
  );
  assert.deepEqual(
    stops.map(({ source }) => source),
    ["index.atp", "parts/send it.inc", "my servers/é twice.ts"].map(
      (name) => pathToFileURL(path.join(site, name)).href,
    ),
  );
  writeFiles(site, { "index.atp": PAGE.replace("send(amount)", "send(amount + 1)") });
  assert.match(await (await fetch(`${url}?amount=1`)).text(), /<p>4</);
  assert.equal(stops[3].text, "var doubled = send(amount + 1);");
});

test("in a build that is far from its site, they stop and show the same text", async (t) => {
  const build = buildElsewhere(makeFolder(FILES));
  const { url, stops } = await debugServer(t, [path.join(build, "index.mjs")], BREAKPOINTS);
  assert.match(await (await fetch(`${url}?amount=21`)).text(), /<p>42</);
  assert.deepEqual(
    stops.map(({ line, text, value }) => [line, text, value]),
    STOPS,
  );
});

test("under dev, a page may stand at a breakpoint for longer than its time limit", async (t) => {
  const site = makeFolder({
    "atp.config.json": '{ "limits": { "pageSeconds": 0.05 } }',
    "index.atp": "<SERVER>\nfor (var i = 0; i < 2e5; i++)\n  if (i == 1e5)\n    atp.print('half');\n</SERVER> done",
  });
  const wait = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200)";
  const args = [path.join(packageRoot, "compiler/cli/atpc.js"), "dev", site];
  const { url, stops } = await debugServer(t, args, { "index.atp": [4, wait] });
  assert.match(await (await fetch(url)).text(), /^half done/);
  assert.deepEqual(
    stops.map(({ value }) => value),
    ["timed-out"],
  );
});
