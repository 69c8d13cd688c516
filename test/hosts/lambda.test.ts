import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, mock, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { GatewayEvent } from "../../runtime/hosts/lambda/event.ts";
import type { LambdaHandler } from "../../runtime/hosts/lambda/handler.ts";
import { buildFor } from "./builds.ts";
import { describeHost } from "./contract.ts";
import { API_DOMAIN, type Front, FRONTS, fromResult, toEvent } from "./gateway.ts";
import { ENV, writeSite } from "./site.ts";

let out: string;
let handler: LambdaHandler;
const log: string[] = [];

before(async () => {
  out = await buildFor("lambda", writeSite());
  Object.assign(process.env, ENV);
  mock.method(console, "error", (line: string) => log.push(line));
  ({ handler } = await import(pathToFileURL(path.join(out, "index.mjs")).href));
});

async function call(front: Front, target: string, millisecondsLeft = 60_000) {
  const event = await toEvent(front, new Request(`https://example.test${target}`));
  return handler(event, { getRemainingTimeInMillis: () => millisecondsLeft });
}

for (const front of FRONTS) {
  describeHost(front, {
    send: async (request) => fromResult(front, await handler(await toEvent(front, request))),
    countsLength: true,
  });
  test(`${front}: the visitor's address is the one that AWS saw`, async () => {
    assert.equal((await call(front, "/address.atp")).body, "192.0.2.7 443 ON");
  });
}

function second(rawPath: string, domainName = API_DOMAIN): GatewayEvent {
  return { version: "2.0", rawPath, requestContext: { stage: "prod", domainName, http: { method: "GET" } } };
}

function first(path: string, whole: string, more: GatewayEvent = {}, domainName = API_DOMAIN): GatewayEvent {
  return { httpMethod: "GET", path, requestContext: { stage: "prod", path: whole, domainName }, ...more };
}

test("SCRIPT_NAME is the path that the browser sees", async (t) => {
  const proxy = { resource: "/{proxy+}", pathParameters: { proxy: "echo.atp/prod" } };
  for (const [event, expected] of [
    [second("/prod/echo.atp/prod"), "/prod/echo.atp"],
    [second("/prod/echo.atp/prod", "shop.example"), "/echo.atp"],
    [first("/echo.atp/prod", "/prod/echo.atp/prod", proxy), "/prod/echo.atp"],
    [first("/prod/echo.atp/prod", "/prod/echo.atp/prod", { version: "1.0" }), "/prod/echo.atp"],
    [first("/v1/shop/echo.atp/prod", "/v1/shop/echo.atp/prod", proxy, "shop.example"), "/v1/shop/echo.atp"],
  ] as const) {
    assert.equal((await handler(event)).body, `GET ${expected} /prod undefined`);
  }
  t.after(() => delete process.env.ATP_BASE_PATH);
  process.env.ATP_BASE_PATH = "shop/";
  assert.match((await handler(second("/prod/echo.atp", "shop.example"))).body, /^GET \/shop\/echo\.atp/);
  assert.match((await call("balancer", "/shop/echo.atp")).body, /^GET \/shop\/echo\.atp/);
});

test("a stage alone gets its slash, and a stage does not hide a protected path", async () => {
  for (const event of [second("/prod"), first("/", "/prod")])
    assert.equal((await handler(event)).headers!.location, "prod/");
  for (const event of [second("/prod/"), first("/", "/prod/")]) assert.equal((await handler(event)).body, "home é");
  assert.equal((await handler(second("/prod/admin/"))).statusCode, 401);
});

test("a load balancer gets a status line", async () => {
  assert.equal((await call("balancer", "/none")).statusDescription, "404 Not Found");
});

test("a response past the front's limit is a failure that names it", async () => {
  assert.equal((await call("function URL", "/large.atp?id=2&lines=100000")).statusCode, 200);
  assert.equal((await call("function URL", "/large.atp?id=2&lines=130000")).statusCode, 500);
  assert.match(log.at(-1)!, /^\/large\.atp: .*6291456 bytes/);
  assert.equal((await call("balancer", "/large.atp?id=2&lines=22000")).statusCode, 500);
  assert.match(log.at(-1)!, /1048576 bytes/);
});

test("a page ends before the function's time does", async () => {
  for (const page of ["loops.atp", "waits.atp"]) {
    assert.equal((await call("REST API", `/${page}`, 100)).statusCode, 500);
    assert.match(log.at(-1)!, new RegExp(`^${page}.*the function's timeout left 0\\.05 s`));
  }
});

test("a failure is logged at the include's line", async () => {
  assert.equal((await call("REST API", "/fails.atp")).body, "Internal Server Error\n");
  assert.match(log.at(-1)!, /^lib\/fails\.inc:3:\d+: TypeError/);
});

test("an event of another kind is refused plainly", async () => {
  for (const event of [{}, null, { Records: [] }])
    await assert.rejects(handler(event as GatewayEvent), /no HTTP request/);
});

test("the SAM template asks for each secret that the site names", () => {
  const template = fs.readFileSync(path.join(out, "template.yaml"), "utf8");
  assert.match(
    template,
    /^ {2}EnvVAULTKEY:\n {4}Type: String\n {4}NoEcho: true$[^]*^ {10}VAULT_KEY: !Ref EnvVAULTKEY$/m,
  );
  assert.doesNotMatch(template, /SITE_/);
});
