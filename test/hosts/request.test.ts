import assert from "node:assert/strict";
import { test } from "node:test";
import vm from "node:vm";
import fc from "fast-check";
import type { Incoming } from "../../runtime/request/incoming.ts";
import { readRequest } from "../../runtime/request/request.ts";

function requestOf(parts: Partial<Incoming>) {
  const body = new Uint8Array();
  return readRequest({
    method: "GET",
    scriptName: "/a.atp",
    pathInfo: "",
    query: "",
    headers: [],
    body,
    variables: {},
    ...parts,
  });
}

test("a form beats the query, and the last of a name wins", () => {
  const headers = ["Content-Type", "application/x-www-form-urlencoded; charset=UTF-8"];
  const request = requestOf({ query: "a=q&b=1&b=2&flag&&c=x=y", headers, body: Buffer.from("a=f") });
  assert.deepEqual([request.a, request.b, request.flag, request.c, request.CONTENT_LENGTH], ["f", "2", "", "x=y", "3"]);
  assert.deepEqual(request.variables.slice(-4), ["a", "b", "flag", "c"]);
});

test("a body of another type has no fields", () => {
  assert.equal(requestOf({ headers: ["Content-Type", "text/plain"], body: Buffer.from("a=1") }).a, undefined);
});

test("no field sets a CGI variable, sent or not", () => {
  const query = "REQUEST_METHOD=PUT&REMOTE_USER=root&HTTP_X=1&REGION=x&TUXEDO_TPINIT_PASSWD=x&variables=x";
  const request = requestOf({ query, variables: { REGION: "eu" } });
  assert.deepEqual([request.REQUEST_METHOD, request.REGION], ["GET", "eu"]);
  for (const name of ["REMOTE_USER", "HTTP_X", "TUXEDO_TPINIT_PASSWD"]) {
    assert.deepEqual([request[name], request.variables.includes(name)], [undefined, false]);
  }
});

test("headers become HTTP_ variables", () => {
  const request = requestOf({
    headers: ["Host", "[::1]:81", "Cookie", "a=1", "cookie", "b=2", "X-User", "me", "X_User", "root"],
  });
  assert.deepEqual([request.SERVER_NAME, request.HTTP_COOKIE, request.HTTP_X_USER], ["[::1]", "a=1; b=2", "me"]);
});

test("escapes are UTF-8, else windows-1252; %u is read; a stray % stays", () => {
  const request = requestOf({ query: "a=%C3%A9+%2B&b=caf%E9%80&c=%u20AC%uD83D%uDE00&d=100%&e=%zz%41" });
  assert.deepEqual([request.a, request.b, request.c, request.d, request.e], ["é +", "café€", "€😀", "100%", "%zzA"]);
});

test("any text that a browser encodes comes back", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (a) => requestOf({ query: String(new URLSearchParams({ a })) }).a === a),
    { seed: 1 },
  );
});

test("names of Object.prototype are ordinary fields", () => {
  const sent = requestOf({ query: "__proto__=p&constructor=c&toString=t" });
  assert.deepEqual([sent["__proto__"], sent.constructor, sent.toString], ["p", "c", "t"]);
  const unsent = requestOf({ query: "a=" });
  assert.deepEqual(
    [unsent["__proto__"], unsent.constructor, String(unsent)],
    [undefined, undefined, "[object Object]"],
  );
  assert.deepEqual([vm.runInNewContext("r.hasOwnProperty('a')", { r: unsent }), "b" in unsent], [true, false]);
  assert.deepEqual(Object.keys(unsent), [...unsent.variables]);
});

test("a write throws, in sloppy script too", () => {
  for (const script of ["r.a = 2", "r.fresh = 2", "delete r.a", "r.variables = []", "r.variables[0] = 'x'"]) {
    assert.throws(() => vm.runInNewContext(script, { r: requestOf({ query: "a=1" }) }), /read-only/, script);
  }
});

test("a blob's string has one character for each byte", () => {
  const bytes = Uint8Array.from({ length: 200_000 }, (_, i) => i);
  const { file } = requestOf({ fields: [["file", { filename: "a.bin", type: "x/y", bytes }]] });
  assert.deepEqual([file.length, file.filename, file.type], [200_000, "a.bin", "x/y"]);
  assert.equal(String(file), Buffer.from(bytes).toString("latin1"));
});
