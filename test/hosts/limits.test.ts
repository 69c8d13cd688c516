// Each limit at its default, through a built server. Only time is set lower.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { compile } from "../../compiler/index.ts";
import { makeFolder } from "../support/folders.ts";
import { type Server, startServer } from "../support/processes.ts";
import { buildFor } from "./builds.ts";

const MB = 1024 * 1024;
let server: Server;

before(async () => {
  const site = makeFolder({
    "index.atp": "`atp.request.a`",
    "writes.atp":
      '<SERVER>var mb = "x".repeat(1 << 20); for (var i = 0; i < 64; i++) atp.print(mb); atp.print(atp.request.more)</SERVER>',
  });
  server = await startServer(await buildFor("node", site));
});
after(() => server.stop());

async function post(body: string): Promise<string> {
  const headers = { "Content-Type": "application/x-www-form-urlencoded" };
  const response = await fetch(server.url, { method: "POST", body, headers });
  return `${response.status} ${await response.text()}`;
}

test("a request may have 10 MB and 10,000 fields", async () => {
  assert.equal(await post("a=1&b=".padEnd(10 * MB, "x")), "200 1");
  assert.match(await post("a=1&b=".padEnd(10 * MB + 1, "x")), /^413 .*limits\.requestBytes/);
  assert.equal(await post(`a=1${"&b".repeat(9999)}`), "200 1");
  assert.match(await post(`a=1${"&b".repeat(10_000)}`), /^413 .*limits\.requestFields/);
});

test("a page may write 64 MB", async () => {
  const head = (query: string) => fetch(`${server.url}/writes.atp?${query}`, { method: "HEAD" });
  assert.equal((await head("more=")).headers.get("content-length"), String(64 * MB));
  assert.equal((await head("more=x")).status, 500);
  await server.logged(/^writes\.atp.*limits\.outputBytes/m);
  assert.equal(await post("a=1"), "200 1");
});

test("a page that loops, recurses or waits too long fails, and the server goes on", async (t) => {
  const pages = {
    "loops.atp": "<SERVER>for (;;) try { while (true) {} } catch (e) {}</SERVER>",
    "recurses.atp": "<SERVER>function f(n) { return n ? f(n - 1) + f(n - 1) : 1 } f(99)</SERVER>",
    "waits.atp": "<SERVER>never()</SERVER>",
  };
  const site = makeFolder({
    ...pages,
    "atp.config.json": '{ "globals": "g.ts", "limits": { "pageSeconds": 0.1 } }',
    "g.ts": "export const never = () => new Promise(() => {});",
    "index.atp": "up",
  });
  const own = await startServer(await buildFor("node", site));
  t.after(() => own.stop());
  for (const page of Object.keys(pages)) {
    assert.equal((await fetch(`${own.url}/${page}`)).status, 500);
    await own.logged(new RegExp(`^${page}.*limits\\.pageSeconds`, "m"));
  }
  assert.equal(await (await fetch(own.url)).text(), "up");
});

test("includes may nest 64 deep, and a page with them may have 16 MB", () => {
  const chain = Array.from({ length: 65 }, (_, i) => [`${i}.atp`, `<!--#include file="${i + 1}.atp"-->`]);
  const site = makeFolder({
    ...Object.fromEntries(chain),
    "65.atp": "end",
    "large.atp": '<!--#include file="mb.inc"-->'.repeat(17),
    "mb.inc": "x".repeat(MB),
  });
  const faultsOf = (page: string) =>
    compile(`${site}/${page}`)
      .diagnostics.map(({ text }) => text.slice(0, 20_000))
      .join();
  assert.equal(faultsOf("1.atp"), "");
  assert.match(faultsOf("0.atp"), /includeDepth/);
  assert.match(faultsOf("large.atp"), /pageBytes/);
});
