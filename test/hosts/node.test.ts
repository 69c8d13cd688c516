import assert from "node:assert/strict";
import http from "node:http";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { text } from "node:stream/consumers";
import { after, before, mock, test } from "node:test";
import { pathToFileURL } from "node:url";
import express from "express";
import { Hono } from "hono";
import type { SiteLibrary } from "../../runtime/hosts/node/library.ts";
import type declared from "../../templates/hosts/node/site.d.mts";
import { node, rawGet, type Server, startServer } from "../support/processes.ts";
import { buildFor } from "./builds.ts";
import { describeHost } from "./contract.ts";
import { ENV, largeBody, writeSite } from "./site.ts";

let build: string;
let server: Server;
let library: typeof declared;

before(async () => {
  build = await buildFor("node", writeSite());
  Object.assign(process.env, ENV);
  mock.method(console, "error", () => {});
  server = await startServer(
    build,
    "--import",
    `data:text/javascript,Object.assign(process.env, ${JSON.stringify(ENV)})`,
  );
  library = (await import(pathToFileURL(path.join(build, "site.mjs")).href)).default as SiteLibrary;
});
after(() => server.stop());

describeHost("server", { send: (request) => fetch(request), origin: () => server.url, crowd: 200 });
describeHost("site.fetch", { send: (request) => library.fetch(request), crowd: 200 });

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

test("site.render gives bytes to keep, and throws for a page that is missing or fails", async () => {
  const bodies = [await library.render("/echo.atp?a=1"), await library.render("echo.atp", { a: 2 })];
  assert.deepEqual(
    bodies.map((body) => Buffer.from(body).toString()),
    ["GET /echo.atp  1", "GET /echo.atp  2"],
  );
  await assert.rejects(library.render("/none.atp"), /no page at \/none\.atp/);
  await assert.rejects(library.render("/fails.atp"), /lib\/fails\.inc:3:/);
});

test("site.render asks for no password, and gets the path's variables", async () => {
  assert.equal(Buffer.from(await library.render("/admin/vault/")).toString(), ",,north,k3y,");
});

test("a site mounts in Express, under a prefix", async (t) => {
  const logged = t.mock.method(console, "error", () => {});
  const app = express().set("trust proxy", "loopback");
  app.use((_request, response, next) => (response.cookie("mine", "0"), next()));
  app.use("/old", library.middleware({ variables: () => ({ REMOTE_USER: "ada" }) }));
  app.use("/raw", express.raw({ type: "*/*" }), library.middleware());
  app.use("/parsed", express.urlencoded(), library.middleware());
  app.get("/old/new", (_request, response) => void response.send("from Express"));
  const listener = http.createServer(app).listen(0, "127.0.0.1");
  t.after(() => listener.close().closeAllConnections());
  await once(listener, "listening");
  const ask = (target: string, init?: RequestInit) =>
    fetch(`http://127.0.0.1:${(listener.address() as AddressInfo).port}${target}`, { redirect: "manual", ...init });
  const bodyOf = async (target: string, init?: RequestInit) => (await ask(target, init)).text();
  const form = { method: "POST", body: new URLSearchParams({ a: "é" }) };

  assert.equal(await bodyOf("/old/echo.atp/x", form), "POST /old/echo.atp /x é");
  assert.equal(await bodyOf("/raw/echo.atp", form), "POST /raw/echo.atp  é");
  assert.equal((await ask("/old?a=1")).headers.get("location"), "old/?a=1");
  assert.equal(await bodyOf("/old/docs/"), "<p>docs");
  assert.equal(await bodyOf("/old/new"), "from Express");
  assert.equal(await bodyOf("/old/administrator.atp"), "ada,,,,");
  assert.equal((await ask("/old/admin/")).status, 401);
  assert.deepEqual((await ask("/old/cookies.atp")).headers.getSetCookie(), [
    "mine=0; Path=/",
    "a=1; Path=/",
    "b=2; Path=/",
  ]);
  const headers = { "X-Forwarded-For": "192.0.2.7", "X-Forwarded-Proto": "https" };
  assert.match(await bodyOf("/old/address.atp", { headers }), /^192\.0\.2\.7 \d+ ON$/);
  assert.equal((await ask("/parsed/echo.atp", form)).status, 500);
  assert.match(logged.mock.calls.at(-1)!.arguments[0], /before any body parser/);
});

test("a site mounts in Hono, under a prefix", async () => {
  const app = new Hono();
  app.all("/old/*", (c) => library.fetch(c.req.raw, { base: "/old", variables: { REMOTE_ADDR: "192.0.2.7" } }));
  app.mount("/mounted", library.fetch);
  const bodyOf = async (target: string) => (await app.request(target, {}, {})).text();
  assert.equal(await bodyOf("/old/echo.atp/x?a=1"), "GET /old/echo.atp /x 1");
  assert.equal(await bodyOf("/old/address.atp"), "192.0.2.7 80 OFF");
  assert.equal((await app.request("/old")).headers.get("location"), "old/");
  assert.equal(await bodyOf("/mounted/"), "home é");
});
