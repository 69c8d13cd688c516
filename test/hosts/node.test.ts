// One built site, asked the same things through its server and through `site.mjs`.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { SiteLibrary } from "../../runtime/hosts/node/library.ts";
import { makeFolder } from "../harness/folders.ts";
import { buildElsewhere, node, rawGet, type Server, startServer } from "../harness/processes.ts";

const PICTURE = Uint8Array.from({ length: 300_000 }, (_, i) => i * 7);

const FILES = {
  "atp.config.json": JSON.stringify({ globals: "lib/globals.js", limits: { requestBytes: 2000, requestFields: 5 } }),
  "lib/globals.js": `export * from "./gate.js";
    export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    export function forget() { Promise.reject(new Error("forgotten")); }`,
  "lib/gate.js": `export async function untilShutdown() {
      console.error("waiting");
      await new Promise((resolve) => process.once("SIGTERM", resolve));
    }`,
  "index.atp": "home é",
  "echo.atp": "`atp.request.REQUEST_METHOD` `atp.request.SCRIPT_NAME` `atp.request.PATH_INFO` `atp.request.a`",
  "address.atp": "`atp.request.REMOTE_ADDR` `atp.request.SERVER_PORT` `atp.request.HTTPS`",
  "upload.atp": "<SERVER>f = atp.request.f</SERVER>`atp.request.a` `f.filename` `f.type` `f.length` `escape(f)`",
  "cookies.atp": '<SERVER>atp.response.setCookie("a", 1); atp.response.setCookie("b", 2)</SERVER>',
  "empty.atp": "<SERVER>atp.response.status = 204</SERVER>dropped",
  "fails.atp": 'secret\n<!--#include file="lib/fails.inc"-->',
  "lib/fails.inc": "<SERVER>\nvar none = null;\n  none.x;\n</SERVER>",
  "forgets.atp": "<SERVER>forget()</SERVER>ok",
  "gate.atp": "<SERVER>untilShutdown()</SERVER>finished",
  "large.atp": `<SERVER>
    var id = atp.request.id, lines = Number(atp.request.lines);
    for (var i = 0; i < lines; i++) {
      if (i == 100 && id % 2) pause(id % 7);
      atp.println(id, ":", i, " ........................................");
    }</SERVER>`,
  "docs/index.html": "<p>docs",
  "über uns/index.atp": "about",
  "a #1.png": PICTURE,
  "old.html": Buffer.from("caf\xe9", "latin1"),
  "framed.atp": '<!--#include file="top.html"--><!--#include file="open.atp"--><SERVER>}</SERVER>',
  "top.html": "top",
  "open.atp": "<SERVER>if (true) {</SERVER>",
  "unused.html": "<SERVER>password = 1</SERVER>",
  ".env": "x",
  "site.db": "x",
  "db/setup.sql": "x",
  "lib/types.ts": "",
};

let build: string;
let server: Server;
let library: SiteLibrary;

before(async () => {
  const site = makeFolder(FILES);
  fs.symlinkSync(".env", path.join(site, "env.txt"));
  build = buildElsewhere(site);
  server = await startServer(build);
  library = (await import(pathToFileURL(path.join(build, "site.mjs")).href)).default;
});
after(() => server.stop());

function largeBody(id: number, lines: number): string {
  return Array.from({ length: lines }, (_, i) => `${id}:${i} ${".".repeat(40)}\n`).join("");
}

for (const [door, send] of Object.entries({
  server: (request: Request) => fetch(request),
  "site.fetch": (request: Request) => library.fetch(request),
})) {
  describe(door, () => {
    const ask = (target: string, init?: RequestInit) =>
      send(new Request(server.url + target, { redirect: "manual", ...init }));
    const post = (target: string, body: RequestInit["body"], init?: RequestInit) =>
      ask(target, { method: "POST", body, ...init });
    const bodyOf = async (response: Promise<Response>) => (await response).text();

    test("a page answers at its name, and what follows is PATH_INFO", async () => {
      assert.equal(await bodyOf(ask("/echo.atp?a=1")), "GET /echo.atp  1");
      assert.equal(
        await bodyOf(post("/echo.atp/x%20y/?a=1", new URLSearchParams({ a: "é" }))),
        "POST /echo.atp /x y/ é",
      );
      assert.equal(await bodyOf(ask("/echo.atp/")), "GET /echo.atp / undefined");
    });

    test("a folder answers with its index, after a redirect to the slash", async () => {
      assert.equal(await bodyOf(ask("/")), "home é");
      assert.equal(await bodyOf(ask("/docs/")), "<p>docs");
      assert.equal(await bodyOf(ask("/über uns/")), "about");
      const moved = await ask("/über uns?a=1");
      assert.deepEqual([moved.status, moved.headers.get("location")], [301, "%C3%BCber%20uns/?a=1"]);
      assert.equal((await post("/über uns", "x")).status, 308);
    });

    test("HEAD has the length and no body", async () => {
      for (const [target, length] of [
        ["/", "7"],
        ["/a%20%231.png", "300000"],
      ]) {
        const response = await ask(target, { method: "HEAD" });
        assert.deepEqual(
          [response.status, response.headers.get("content-length"), await response.text()],
          [200, length, ""],
        );
      }
    });

    test("a static file has its type and an ETag, and takes no POST", async () => {
      const response = await ask("/a%20%231.png");
      assert.equal(response.headers.get("content-type"), "image/png");
      assert.deepEqual(new Uint8Array(await response.arrayBuffer()), PICTURE);
      const headers = { "If-None-Match": `"other", W/${response.headers.get("etag")}` };
      assert.equal((await ask("/a%20%231.png", { headers })).status, 304);
      assert.equal(await bodyOf(ask("/docs/", { headers })), "<p>docs");
      const refused = await post("/docs/", "x");
      assert.deepEqual([refused.status, refused.headers.get("allow")], [405, "GET, HEAD"]);
    });

    test("static text is called UTF-8 only if it is", async () => {
      const typeOf = async (target: string) => (await ask(target, { method: "HEAD" })).headers.get("content-type");
      assert.deepEqual([await typeOf("/docs/"), await typeOf("/old.html")], ["text/html; charset=utf-8", "text/html"]);
    });

    test("sources, data and the build's own files are not served", async () => {
      const names = `atp.config.json lib/globals.js lib/gate.js lib/fails.inc lib/types.ts lib/ top.html open.atp unused.html
        .env env.txt site.db db/setup.sql index.mjs src/index.atp.ts constructor __proto__`;
      for (const name of names.split(/\s+/)) assert.equal((await ask(`/${name}`)).status, 404, name);
      assert.equal(await bodyOf(ask("/framed.atp")), "top");
    });

    test("an upload is a blob", async () => {
      const form = new FormData();
      form.set("a", "é");
      form.set("f", new File([Uint8Array.of(0, 0x80, 0xff, 13, 10)], "ü.bin", { type: "image/gif" }));
      assert.equal(await bodyOf(post("/upload.atp", form)), "é ü.bin image/gif 5 %00%80%FF%0D%0A");
    });

    test("an old browser's path is cut from a file's name, and a broken form is refused", async () => {
      const headers = { "Content-Type": "multipart/form-data; boundary=b" };
      const part = '--b\r\nContent-Disposition: form-data; name="f"; filename="C:\\My Files\\new.txt"\r\n\r\nx';
      assert.match(
        await bodyOf(post("/upload.atp", `${part}\r\n--b--\r\n`, { headers })),
        /^undefined new\.txt \S+ 1 x$/,
      );
      assert.equal((await post("/upload.atp", part, { headers })).status, 400);
    });

    test("a body past the limit is refused by name, with or without a length", async () => {
      assert.equal((await post("/echo.atp", "x".repeat(2000))).status, 200);
      for (const body of ["x".repeat(2001), new Blob(["x".repeat(500_000)]).stream()]) {
        const response = await post("/echo.atp", body, { duplex: "half" });
        assert.equal(response.status, 413);
        assert.match(await response.text(), /limits\.requestBytes/);
      }
    });

    test("the query and the form count together against the limit on fields", async () => {
      const multipart = new FormData();
      for (const name of "def") multipart.set(name, "");
      for (const form of [new URLSearchParams("d&e&f"), multipart]) {
        assert.equal((await post("/echo.atp?a&b", form)).status, 200);
        assert.match(await bodyOf(post("/echo.atp?a&b&c", form)), /limits\.requestFields/);
      }
      assert.equal((await ask("/echo.atp?a&b&c&d&e&f")).status, 413);
    });

    test("cookies stay apart, and status 204 has no body", async () => {
      assert.deepEqual((await ask("/cookies.atp")).headers.getSetCookie(), ["a=1; Path=/", "b=2; Path=/"]);
      const empty = await ask("/empty.atp");
      assert.deepEqual([empty.status, empty.headers.get("content-length"), await empty.text()], [204, null, ""]);
    });

    test("200 concurrent requests with different large outputs each get their own bytes", async () => {
      const linesOf = (id: number) => 1000 + id * 40;
      const ids = Array.from({ length: 200 }, (_, id) => id);
      // No body is read until every page has run, so a buffer that was released too soon has been written over.
      const responses = await Promise.all(ids.map((id) => ask(`/large.atp?id=${id}&lines=${linesOf(id)}`)));
      for (const id of ids) assert.ok((await responses[id].text()) === largeBody(id, linesOf(id)), `response ${id}`);
    });
  });
}

test("a slow reader keeps its buffer while others come, go and drop their connections", async () => {
  const slow = await rawGet(server, "/large.atp?id=2&lines=400000");
  (await rawGet(server, "/large.atp?id=4&lines=400000")).destroy();
  for (const id of [6, 8]) {
    assert.ok((await text(await rawGet(server, `/large.atp?id=${id}&lines=400000`))) === largeBody(id, 400_000));
  }
  assert.ok((await text(slow)) === largeBody(2, 400_000));
});

test("no spelling of a path leaves the site", async () => {
  for (const target of [
    "/../site.mjs",
    "/%2e%2e/site.mjs",
    "/docs/..%2f..%2fsite.mjs",
    "/..\\site.mjs",
    "/docs/%00",
    "*",
  ]) {
    assert.equal((await rawGet(server, target)).resume().statusCode, 400, target);
  }
  assert.equal((await rawGet(server, "//docs")).resume().statusCode, 404);
  assert.equal(await text(await rawGet(server, `${server.url}/docs/`)), "<p>docs");
});

test("the server knows the connection", async () => {
  assert.equal(await text(await rawGet(server, "/address.atp")), `127.0.0.1 ${new URL(server.url).port} OFF`);
});

for (const flags of [[], ["--enable-source-maps"]]) {
  test(`a failure shows the visitor nothing and logs the include's line ${flags}`, async (t) => {
    const own = await startServer(build, ...flags);
    t.after(() => own.stop());
    const response = await fetch(`${own.url}/fails.atp`);
    assert.deepEqual([response.status, await response.text()], [500, "Internal Server Error\n"]);
    await own.logged(/^lib\/fails\.inc:3:\d+: TypeError/);
  });
}

test("a forgotten promise does not end the server", async () => {
  await rawGet(server, "/forgets.atp");
  await server.logged(/nothing waited for it: Error: forgotten/);
  assert.equal(await text(await rawGet(server, "/")), "home é");
});

test("a shutdown lets a running page and an unflushed response finish", async () => {
  const own = await startServer(build);
  await (await fetch(own.url)).text();
  const unflushed = await rawGet(own, "/large.atp?id=2&lines=400000");
  const running = fetch(`${own.url}/gate.atp`);
  await own.logged(/waiting/);
  const stopped = own.stop();
  assert.equal(await (await running).text(), "finished");
  await assert.rejects(rawGet(own, "/"), /ECONNREFUSED/);
  assert.ok((await text(unflushed)) === largeBody(2, 400_000));
  assert.equal(await stopped, 0);
});

test("a port that is taken or is no number gets a plain message", () => {
  for (const PORT of [new URL(server.url).port, "http"]) {
    const { status, stderr } = node(build, ["index.mjs"], { PORT, HOST: "127.0.0.1" });
    assert.equal(status, 1);
    assert.match(stderr, /^.*PORT.*\n$/);
  }
});

test("site.render gives bytes to keep, and throws for a page that is missing or fails", async (t) => {
  t.mock.method(console, "error", () => {});
  const bodies = [await library.render("/echo.atp?a=1"), await library.render("echo.atp", { a: 2 })];
  assert.deepEqual(
    bodies.map((body) => Buffer.from(body).toString()),
    ["GET /echo.atp  1", "GET /echo.atp  2"],
  );
  await assert.rejects(library.render("/none.atp"), /no page at \/none\.atp/);
  await assert.rejects(library.render("/fails.atp"), /lib\/fails\.inc:3:/);
});
