import assert from "node:assert/strict";
import { once } from "node:events";
import net from "node:net";
import { test } from "node:test";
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
  assert.match(
    stdout,
    /differs at line 2, column 7 of the body\n +interpreted: "turn: 1"\n +compiled: +"turn: 2"\n +written at: +index.atp:2/,
  );
  assert.match(stderr, /broken.atp:1:1: error/);
});

test("verify says which pages did not run to their end, and fails if most did not", () => {
  const site = makeFolder({
    "guard.inc": '<SERVER>if (!atp.request.REMOTE_USER) { atp.response.redirect("in.atp?why"); atp.quit() }</SERVER>',
    "a.atp": '<!--#include file="guard.inc"-->a',
    "b.atp": '<!--#include file="guard.inc"-->b',
    "early.atp": "Who?\n<SERVER>if (!atp.request.REMOTE_USER) atp.quit()</SERVER>\nearly",
    "in.atp": "in\n<SERVER>\natp.quit();\n</SERVER>\n",
    "throws.atp": '<SERVER>throw "no"</SERVER>',
    "list.txt": "/in.atp",
  });
  const { status, stdout } = atpc(site, "verify");
  assert.equal(status, 1);
  const reach = `Only 1 of 5 pages ran to the end.
  ran to the end: in.atp
  only redirected to in.atp: a.atp, b.atp
  only quit early at early.atp:2: early.atp
  only failed with no: throws.atp
To reach the rest`;
  assert.ok(stdout.includes(reach), stdout);
  assert.equal(atpc(site, "verify", "--coverage", "0").status, 0);
  assert.equal(atpc(site, "verify", "--user", "ann").status, 0);
  const listed = atpc(site, "verify", "--requests", "list.txt");
  assert.equal(listed.status, 0);
  assert.match(listed.stdout, /not asked for: a.atp, b.atp, early.atp, throws.atp/);
});

test("--unescaped finds what escaping changes for a browser, at the line that wrote it", () => {
  const site = makeFolder({
    "index.atp": `<SERVER>name = "O'Neil & Sons"; bold = "<b>é</b>"</SERVER>
<p title="\`name\`">\`name\`<script>n = "\`name\`"</script>
<!--#include file="part.inc"-->`,
    "part.inc": "<hr>\r\n<p>`bold`",
  });
  const { status, stdout } = atpc(site, "verify", "--unescaped");
  assert.equal(status, 1);
  assert.match(
    stdout,
    /unescaped: +"<p><b>é<\/b>"\n +escaped: +"<p>&lt;b&gt;é&lt;\/b&gt;"\n +written at: part.inc:2\n/,
  );
  assert.match(stdout, /: 1 difference\./);
});

test("bench leaves redirects and errors out of its mean, and writes JSON", () => {
  const site = makeFolder({
    "away.atp": '<SERVER>atp.response.redirect("page.atp")</SERVER>',
    "gone.atp": "<SERVER>atp.response.status = 404</SERVER>",
    "page.atp": "hello",
  });
  const { ratio, requests } = JSON.parse(atpc(site, "bench", "--seconds", "0.02", "--format", "json").stdout);
  assert.deepEqual(
    requests.map(({ note }: { note?: string }) => note),
    ["only a redirect, to page.atp", "only an error, status 404", undefined],
  );
  assert.ok(Math.abs(ratio / requests[2].timing.ratio - 1) < 1e-9);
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
