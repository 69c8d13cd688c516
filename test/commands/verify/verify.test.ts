import assert from "node:assert/strict";
import { once } from "node:events";
import net from "node:net";
import { test } from "node:test";
import { compareReplies } from "../../../compiler/commands/verify/compare.ts";
import { makeFolder, readFolder } from "../../support/folders.ts";
import { atpc } from "../../support/processes.ts";

test("verify follows links, forms and cookies, with the clock and randomness pinned in pages and globals alike", () => {
  const site = makeFolder({
    "atp.config.json": '{ "globals": "globals.ts" }',
    "globals.ts": `import { randomBytes } from "node:crypto"; let n = 0;
      const secrets = () => [crypto.randomUUID(), crypto.getRandomValues(new Uint32Array(2)), randomBytes(4).toString("hex")];
      export async function draw() { return [n++, Math.random(), Date.now(), secrets()].join(); }`,
    "index.atp": `<SERVER>atp.response.setCookie("seen", "yes")</SERVER>\`Math.random()\` \`draw()\` \`Math.random()\`
      \`new Date().getTime()\` <a href="next.atp?n=1&amp;m=2">on</a> <a href="http://example.com/next.atp?away">away</a>
      <FORM method=POST action=next.atp><input name=n><select name=s><option>a<option selected value=b>B</select>
      <input type=submit name=go value=Pay></FORM>`,
    "next.atp": `<a href="?n=\`Number(atp.request.n || 0) + 1\`">more</a>
      <SERVER>if (atp.request.go) throw "cookie " + atp.request.HTTP_COOKIE</SERVER>`,
  });
  const { status, stdout, stderr } = atpc(site, "verify", "--verbose");
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout, /^GET \/next.atp\?n=1&m=2 agrees/m);
  assert.match(stdout, /^POST \/next.atp n=1&s=b&go=Pay fails in both modes\n {2}next.atp:2:\d+: cookie seen=yes/m);
  assert.match(stdout, /^7 requests to 2 pages: no differences; 1 failed alike in both modes\.$/m);
});

test("verify shows a difference, and a page that does not compile", () => {
  const site = makeFolder({
    "atp.config.json": '{ "globals": "globals.ts" }',
    // State outside the module is shared by the two copies of the site.
    "globals.ts": "export async function turn() { return (globalThis.turns = (globalThis.turns ?? 0) + 1); }",
    "index.atp": "<p>\nturn: `turn()`",
    "broken.atp": "<SERVER>",
  });
  const { status, stdout, stderr } = atpc(site, "verify");
  assert.equal(status, 1);
  assert.match(stdout, /differs at line 2, column 7 of the body\n +interpreted: "turn: 1"\n +compiled: +"turn: 2"/);
  assert.match(stderr, /broken.atp:1:1: error/);
});

test("replies differ by outcome, headers or bytes, but not by V8's wording", () => {
  const reply = (more: object) => ({ status: 200, headers: ["A", "1"], body: new Uint8Array([0xff]), ...more });
  const failed = (message: string) => reply({ failure: { position: "a.atp", message } });
  assert.equal(compareReplies(reply({}), reply({ status: 302 }))?.where, "the outcome");
  assert.equal(compareReplies(reply({}), reply({ headers: ["A", "2"] }))?.where, "the headers");
  assert.equal(compareReplies(reply({}), reply({ body: new Uint8Array([0xfe]) }))?.compiled, '"þ"');
  assert.equal(compareReplies(failed("one"), failed("other"))?.where, "the outcome");
  assert.equal(compareReplies(failed("TypeError: a is no function"), failed("TypeError: b is not")), undefined);
});

test("bench times the listed requests, and says which it could not", () => {
  const site = makeFolder({
    "a.atp": "<SERVER>if (atp.request.fail) throw 'no'</SERVER>hello",
    "list.txt": "\ufeff# two\r\n/a.atp\r\nPOST /a.atp fail=1\r\n",
    "wrong.txt": "/a.atp\na.atp",
  });
  const { status, stdout } = atpc(site, "bench", "--seconds", "0.05", "--requests", "list.txt");
  assert.equal(status, 0);
  assert.match(stdout, /^GET \/a.atp +5 +[\d.]+ [µm]s +[\d.]+ [µm]s +[\d.]+x/m);
  assert.match(stdout, /^POST \/a.atp fail=1 +not timed: a.atp:1:\d+: no$/m);
  assert.match(atpc(site, "bench", "--requests", "wrong.txt").stderr, /wrong.txt:2: write a request/);
});

test("each mode gets a database of its own, the site's is left alone, and no connection is made", async () => {
  const server = net.createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site = makeFolder({
    "tables.sql":
      "create table =log (n integer, stamp datetime year to fraction default current); insert into =log (n) values (1);",
    "atp.config.json": '{ "defines": { "=log": "$data.site.log" } }',
    "a.atp": `<SERVER>new atp.SQL("insert into =log (n) values (2)").execute();
      s = new atp.SQL("select count(*) from =log"); s.execute(); s.next();
      throw s.column_value[0] + " rows, error " + new atp.socket("127.0.0.1", ${server.address().port}).error</SERVER>`,
  });
  try {
    assert.equal(atpc(site, "sql", ".", "tables.sql").status, 0);
    const before = readFolder(site);
    assert.match(atpc(site, "verify").stdout, /fails in both modes\n.*: 2 rows, error 4013\n.*no differences/);
    assert.deepEqual(readFolder(site), before);
    assert.match(atpc(site, "verify", "--allow-io").stdout, /: 2 rows, error 0\n/);
  } finally {
    server.close();
  }
});
