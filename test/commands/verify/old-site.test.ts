// We have no NonStop. The old site here is a build of the bank, or a server that answers as an old one would.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../../../compiler/package/root.ts";
import { openBrowser, withoutBrowser } from "../../support/browser.ts";
import { makeFolder } from "../../support/folders.ts";
import { atpc, buildElsewhere, startServer } from "../../support/processes.ts";

test(
  "Chromium's recording of the bank verifies clean, and a changed page is found at its line",
  { skip: withoutBrowser },
  async (t) => {
    const [bank, work] = [makeFolder(), makeFolder()];
    fs.cpSync(path.join(packageRoot, "examples/homebank"), bank, {
      recursive: true,
      filter: (name) => !/homebank.(dist|\.atp)$/.test(name),
    });
    const server = await startServer(buildElsewhere(bank));
    t.after(() => server.stop());
    const browser = await openBrowser();
    t.after(() => browser.close());
    const har = path.join(work, "bank.har");
    const context = await browser.newContext({ recordHar: { path: har } });
    const page = await context.newPage();
    page.setDefaultTimeout(120_000);
    const submit = async (fields: Record<string, string>, button: string) => {
      for (const [name, value] of Object.entries(fields)) await page.fill(`[name=${name}]`, value);
      await Promise.all([page.waitForEvent("load"), page.click(`button:text("${button}")`)]);
      // The recording gets a body only while its page is open.
      await page.waitForLoadState("networkidle");
    };
    const go = (name: string) => page.goto(`${server.url}/${name}`, { waitUntil: "networkidle" });
    await go("");
    await submit({ customer: "1001", password: "homebank" }, "Sign in");
    await go("transfer.atp");
    for (const amount of ["12.50", "3"]) await submit({ target: "10020001", amount, note: "Café <b>" }, "Pay");
    await go("statement.atp?account=10010001");
    await go("address.atp");
    await submit({}, "Sign out");
    await context.close();

    const flags = ["--har", har, "--mask", "[0-9a-f]{32,}"];
    const clean = atpc(bank, "verify", ...flags);
    assert.match(
      clean.stdout,
      /^13 requests to 6 pages: no differences\.\nEvery page ran to its end\.\n$/,
      clean.stdout + clean.stderr,
    );
    assert.equal(clean.status, 0);

    const { requests } = JSON.parse(atpc(bank, "bench", "--har", har, "--seconds", "0.01", "--format", "json").stdout);
    assert.ok(
      requests.some((row: { page: string; outcome: string }) => row.page === "statement.atp" && row.outcome === "page"),
    );

    const file = path.join(bank, "index.atp");
    const source = fs.readFileSync(file, "utf8");
    fs.writeFileSync(file, source.replace("Make a transfer", "Make a payment"));
    const line = source.split("\n").findIndex((text) => text.includes("Make a transfer")) + 1;
    const report = path.join(work, "report.html");
    const changed = atpc(bank, "verify", ...flags, "--report", report);
    assert.equal(changed.status, 1);
    assert.match(changed.stdout, new RegExp(`written at: index.atp:${line}\n.*: 1 difference\\.`));
    const reader = await browser.newPage();
    await reader.goto(pathToFileURL(report).href);
    assert.deepEqual(await reader.locator("del, ins").allTextContents(), ["transfer", "payment"]);
    assert.equal(await reader.frameLocator("[title=compiled]").locator("a.button").textContent(), "Make a payment");
  },
);

const FORM = `<SERVER>
if (atp.request.REQUEST_METHOD == "POST") print(atp.request.HTTP_COOKIE == "key=" + atp.request.key ? "paid" : "refused");
else { key = Math.random(); atp.response.setCookie("key", key);
</SERVER><form method=post action=\`atp.request.SCRIPT_NAME\`>café<input type=hidden name=key value=\`key\`></form><SERVER>}</SERVER>`;
const OLD_FORM = '<FORM METHOD=post ACTION="/app/pay.atp">caf\xe9<INPUT TYPE=hidden NAME=key VALUE=old></FORM>';

test("--against asks the old site, by GET only unless allowed, and each side gets its own tokens back", async (t) => {
  const asked: string[] = [];
  const server = http.createServer(async (request, response) => {
    const body = (await request.toArray()).join("");
    asked.push(`${request.method} ${request.url} ${body} ${request.headers.cookie} ${request.headers.authorization}`);
    if (request.method === "GET") response.setHeader("Set-Cookie", "key=old");
    response
      .setHeader("Content-Type", "text/html")
      .end(request.method === "GET" ? Buffer.from(OLD_FORM, "latin1") : "paid");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  const site = makeFolder({ "pay.atp": FORM });
  const url = `http://ann:pw@127.0.0.1:${(server.address() as AddressInfo).port}/app`;
  const verify = (...flags: string[]) =>
    new Promise<string>((resolve) => {
      const args = [path.join(packageRoot, "compiler/cli/atpc.js"), "verify", site, "--against", url, ...flags];
      execFile(process.execPath, args, (error, stdout, stderr) => resolve(`${error?.code ?? 0} ${stdout}${stderr}`));
    });
  assert.match(
    await verify(),
    /^1 [^]*written at: pay.atp:4\n[^]*add --mask-field key\.\nThe old site was spared 1 form/,
  );
  assert.deepEqual(asked.splice(0), ["GET /app/pay.atp  undefined Basic YW5uOnB3"]);
  assert.match(await verify("--allow-post", "--mask-field", "key"), /^0 2 requests to 1 page: no differences/);
  assert.equal(asked[1], "POST /app/pay.atp key=old key=old Basic YW5uOnB3");
});

test("a recording may have a prefix, other hosts, packed bodies, no cookies, lost pages and missing bodies", () => {
  const entry = (url: string, content: object, postData?: object) => ({
    startedDateTime: "2003-04-05T06:07:08Z",
    request: { method: postData ? "POST" : "GET", url, headers: [], postData },
    response: { status: 200, headers: [{ name: "content-type", value: "text/html" }], content },
  });
  const entries = [
    entry("https://other.example/", { text: "other" }),
    entry("https://old.example/app/pay.atp", {
      text: Buffer.from(OLD_FORM, "latin1").toString("base64"),
      encoding: "base64",
    }),
    entry(
      "https://old.example/app/pay.atp",
      { text: "paid" },
      { mimeType: "application/x-www-form-urlencoded", params: [{ name: "key", value: "old" }] },
    ),
    entry(
      "https://old.example/app/pay.atp",
      { text: "paid" },
      {
        mimeType: "multipart/form-data; boundary=b",
        text: '--b\r\nContent-Disposition: form-data; name="key"\r\n\r\nold\r\n--b--\r\n',
      },
    ),
    entry("https://old.example/app/logo.gif", {}),
    entry("https://old.example/app/year.atp", { text: "2003" }),
    entry("https://old.example/app/year.atp", { size: 4 }),
    entry("https://old.example/app/lost.atp", { text: "lost" }),
  ];
  const site = makeFolder({
    "pay.atp": FORM,
    "year.atp": "`new Date().getFullYear()`",
    "index.atp": "",
    "old.har": `\ufeff${JSON.stringify({ log: { entries } })}`,
    "cut.har": '{ "log": { "entries": [',
    "ansi.har": Buffer.from('["\xe9"]', "latin1"),
    "odd.har": '{ "log": { "entries": [null] } }',
  });
  const { stdout } = atpc(site, "verify", "--har", "old.har", "--mask-field", "key");
  assert.match(
    stdout,
    /^GET \/lost.atp differs at the outcome\n.*status 200\n.*status 404\n6 requests to 2 pages: 1 difference\./,
  );
  assert.match(stdout, /The recording has no body for 1 answer/);
  for (const [flags, message] of [
    ["cut.har", /cut.har is not a HAR file/],
    ["ansi.har", /not UTF-8/],
    ["odd.har", /entry 1 is malformed/],
    ["old.har --base https://old.example/other/", /no request for a page of this site/],
    ["old.har --mask (", /--mask takes a regular expression/],
  ] as const) {
    const { status, stderr } = atpc(site, "verify", "--har", ...flags.split(" "));
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});
