import assert from "node:assert/strict";
import http from "node:http";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import zlib from "node:zlib";
import { startDevServer } from "../../compiler/commands/dev/server.ts";
import { openBrowser, withoutBrowser } from "../support/browser.ts";
import { startServer } from "../support/processes.ts";
import { buildFor, startWorker } from "./builds.ts";
import { startLambda } from "./instances.ts";
import { bytesOf, JAPAN, LONG, STYLE, writeOldSite } from "./old-site.ts";

type Fields = Record<string, string>;

interface Ask {
  method?: string;
  headers?: Fields;
  body?: Buffer;
}

/** A header that is null must be absent. The body is compared after one round of decompression. */
type Row = [target: string, ask: Ask, status: number, body?: string, headers?: Record<string, string | null>];

const get = (headers: Fields): Ask => ({ headers });
const post = (type: string, body: string): Ask => ({
  method: "POST",
  headers: { "content-type": type },
  body: bytesOf(body),
});
const form = (body: string, more = ""): Ask => post(`application/x-www-form-urlencoded${more}`, body);
const parts = (...each: [head: string, content: string][]): Ask =>
  post(
    "multipart/form-data; boundary=b",
    `${each.map(([head, content]) => `--b\r\nContent-Disposition: form-data;${head}\r\n\r\n${content}\r\n`).join("")}--b--`,
  );
const PAST = "Sat, 01 Jan 2000 00:00:00 GMT";

const TABLE: Record<string, Row[]> = {
  "the health path needs no password": [["/healthz", {}, 200, "OK\n", { "cache-control": "no-store" }]],
  "only the trusted proxy's word counts": [
    [
      "/who.atp",
      get({
        "x-forwarded-for": "10.0.0.1, 198.51.100.4",
        "x-forwarded-proto": "https",
        "x-forwarded-host": "shop.example",
      }),
      200,
      "198.51.100.4 ON shop.example 443",
    ],
    [
      "/who.atp",
      get({ "x-forwarded-for": "[2001:db8::1]:5", "x-forwarded-proto": "http", "x-forwarded-host": "x, a.example:81" }),
      200,
      "2001:db8::1 OFF a.example 81",
    ],
  ],
  "an old URL leads to the new, with its query": [
    ["/old.html?q=%41&b", {}, 301, undefined, { location: "/echo.atp?q=%41&b" }],
    ["/old.html", form("q=1"), 308, undefined, { location: "/echo.atp" }],
    ["/alt%20%C3%A9.atp?q", {}, 301, undefined, { location: "/neu%20%C3%A9.atp?from=alt&q#top" }],
    ["/atp/a%20b/c.atp", {}, 301, undefined, { location: "/a%20b/c.atp" }],
    ["/atp//example.test/", {}, 301, undefined, { location: "/example.test/" }],
    ["/atp/gone/x", {}, 301, undefined, { location: "https://example.test/gone" }],
  ],
  "an error has its page, unless a page wrote its own": [
    ["/none%3C", {}, 404, "404 at /none&lt;", { "content-type": "text/html; charset=utf-8" }],
    ["/bare.atp/x", {}, 404, "404 at /bare.atp/x"],
    ["/own.atp", {}, 404, "no such part"],
    ["/hidden", {}, 401, "401 at /hidden", { "www-authenticate": 'Basic realm="H", charset="UTF-8"' }],
    ["/echo.atp", form("x".repeat(2001)), 413, "413 at /echo.atp"],
  ],
  "a failure has its page": [["/fails.atp", {}, 500, "sorry 日本"]],
  ranges: [
    ["/digits.txt", {}, 200, "0123456789", { "accept-ranges": "bytes", "content-length": "10" }],
    [
      "/digits.txt",
      get({ range: "bytes=2-4" }),
      206,
      "234",
      { "content-range": "bytes 2-4/10", "content-length": "3" },
    ],
    ["/digits.txt", get({ range: "bytes=7-" }), 206, "789"],
    ["/digits.txt", get({ range: "bytes=-2" }), 206, "89"],
    ["/digits.txt", get({ range: "bytes=8-99" }), 206, "89", { "content-range": "bytes 8-9/10" }],
    ["/digits.txt", get({ range: "bytes=10-" }), 416, "", { "content-range": "bytes */10" }],
    ["/digits.txt", get({ range: "bytes=0-1,4-5" }), 200, "0123456789"],
    ["/digits.txt", get({ range: "bytes=5-2" }), 200, "0123456789"],
    ["/digits.txt", get({ range: "bytes=2-4", "if-range": '"older"' }), 200, "0123456789"],
    ["/sound.wav", get({ range: "bytes=900000-900001" }), 206, undefined, { "content-length": "2" }],
    ["/empty.txt", {}, 200, ""],
  ],
  conditions: [
    ["/digits.txt", get({ "if-modified-since": PAST }), 200, "0123456789"],
    ["/digits.txt", get({ "if-unmodified-since": PAST }), 412, ""],
    ["/digits.txt", get({ "if-match": '"older"' }), 412, ""],
    ["/digits.txt", get({ "if-match": "*", "if-unmodified-since": PAST }), 200, "0123456789"],
  ],
  "which files are served": [
    ["/forms.zip", {}, 200, "zip", { "content-type": "application/zip" }],
    ["/data.json", {}, 200, "{}"],
    ["/.well-known/security.txt", {}, 200, "Contact: mailto:security@example.test"],
    ["/.well-known/acme-challenge/token", {}, 200, "proof"],
    ["/caf%C3%A9.txt", {}, 200, "decomposed"],
    ["/cafe%CC%81.txt", {}, 200, "decomposed"],
    ["/priv%C3%A9/plan.txt", {}, 401],
    ["/prive%CC%81/plan.txt", {}, 401],
    ["/old.js", {}, 200, undefined, { "content-type": "text/javascript; charset=shift_jis" }],
    ...["atp.config.json", "package.json", ".well-known/.secret", "server.mjs", "test/x.test.mjs", "style.css.br"].map(
      (name): Row => [`/${name}`, {}, 404],
    ),
  ],
  "a build's static files are compressed, and kept as long as the site says": [
    [
      "/style.css",
      get({ "accept-encoding": "br, gzip" }),
      200,
      STYLE,
      { "content-encoding": "br", vary: "Accept-Encoding" },
    ],
    ["/style.css", get({ "accept-encoding": "br;q=0, gzip" }), 200, STYLE, { "content-encoding": "gzip" }],
    [
      "/style.css",
      get({ "accept-encoding": "identity" }),
      200,
      STYLE,
      { "content-encoding": null, vary: "Accept-Encoding" },
    ],
    ["/forms.zip", {}, 200, "zip", { "cache-control": "max-age=3600" }],
    ["/digits.txt", {}, 200, undefined, { "cache-control": "no-cache" }],
  ],
  "a page is compressed once": [
    ["/long.atp", get({ "accept-encoding": "gzip" }), 200, LONG, { "content-encoding": "gzip" }],
    ["/long.atp", get({ "accept-encoding": "br" }), 200, LONG, { "content-encoding": "br" }],
    ["/long.atp", {}, 200, LONG, { "content-encoding": null }],
    ["/packed.atp", get({ "accept-encoding": "gzip" }), 200, "packed once", { "content-encoding": "gzip" }],
  ],
  "a form is read in its own charset": [
    ["/echo.atp?q=%93%FA%96%7B", {}, 200, "日本"],
    ["/echo.atp?q=%E6%97%A5%E6%9C%AC", {}, 200, "日本"],
    ["/echo.atp", form("q=%83A%83%5C+%u20AC"), 200, "アソ €"],
    ["/echo.atp", form(`q=${JAPAN}`), 200, "日本"],
    ["/values.atp", form("q=%C3%BD&q=%93%FA"), 200, "ﾃｽ|日"],
    ["/echo.atp", form("q=%C6%FC%CB%DC", "; charset=EUC-JP"), 200, "日本"],
    ["/echo.atp", form("q=%A3%F3d%BC&_charset_=ISO-8859-2"), 200, "Łódź"],
    ["/echo.atp", form("q=%80", "; charset=iso-8859-1"), 200, "€"],
    ["/echo.atp", form("q=%C3%A9", "; charset=no-such"), 200, "é"],
    ["/echo.atp", parts([' name="q"', JAPAN]), 200, "日本"],
    ["/echo.atp", parts([' name="q"', "\xa3"], [' name="_charset_"', "iso-8859-2"]), 200, "Ł"],
    ["/echo.atp", parts([' name="q"\r\nContent-Type: text/plain; charset=koi8-r', "\xf1"]), 200, "Я"],
  ],
  "today's clients": [
    ["/values.atp?q=1&r=2&q=3", parts(['\r\n\tname="q"', "4"], [' name="q"; filename="a"', "5"]), 200, "1|3|4|5"],
    ["/json.atp", post("application/json", '\xef\xbb\xbf{"q":"\xc3\xa9"}'), 200, "é"],
    ["/cookie.atp", get({ cookie: "p=1; q=%C3%A9=; q=2" }), 200, "é= p=1; q=%C3%A9=; q=2"],
    ["/cookie.atp", get({ cookie: "q=\xc5\x81\xc3\xb3" }), 200, "Łó q=Łó"],
  ],
};

/** `atpc dev` shows the author a failure, and sends files as they are at that moment. */
const NOT_UNDER_DEV = /^(a failure has|a build's static)/;

interface Host {
  url?: string;
  send(target: string, ask: Ask): Promise<Response>;
  stop(): Promise<unknown>;
}

/** `fetch` would ask for compression, and undo it. */
function overHttp(url: string, stop: Host["stop"]): Host {
  const send: Host["send"] = (target, { method, headers, body }) =>
    new Promise((resolve, reject) => {
      const request = http.request(url, { path: target, method, headers, agent: false }, async (response) => {
        const content = await buffer(response);
        const init = { status: response.statusCode, headers: response.headers as Fields };
        resolve(new Response(content.length > 0 ? content : null, init));
      });
      request.on("error", reject).end(body);
    });
  return { url, send, stop };
}

const site = writeOldSite();

const HOSTS: Record<string, () => Promise<Host>> = {
  async Node() {
    const { url, stop } = await startServer(await buildFor("node", site));
    return overHttp(url, stop);
  },
  async "site.fetch"() {
    const { default: built } = await import(pathToFileURL(path.join(await buildFor("node", site), "site.mjs")).href);
    const send: Host["send"] = (target, ask) => built.fetch(new Request(`http://localhost${target}`, ask));
    return { send, stop: built.close };
  },
  async Lambda() {
    const { ask, stop } = startLambda(await buildFor("lambda", site), {});
    return { send: ask, stop };
  },
  async workerd() {
    const { url, stop } = await startWorker(await buildFor("workers", site));
    return overHttp(url, stop);
  },
  async "atpc dev"() {
    const { url, close } = await startDevServer(
      [{ env: {}, log() {}, onDiagnostics() {}, folder: site, prefix: "" }],
      0,
    );
    return overHttp(url.slice(0, -1), close);
  },
};

async function textOf(response: Response): Promise<string> {
  const bytes = Buffer.from(await response.arrayBuffer());
  const coding = response.headers.get("content-encoding");
  const plain = coding === "br" ? zlib.brotliDecompressSync(bytes) : coding ? zlib.gunzipSync(bytes) : bytes;
  return String(plain).replace(/<script src="\/.atpc.*\n/, "");
}

for (const [name, start] of Object.entries(HOSTS)) {
  describe(name, () => {
    let host: Host;
    before(async () => (host = await start()));
    after(() => host.stop());

    for (const [title, rows] of Object.entries(TABLE)) {
      if (name === "atpc dev" && NOT_UNDER_DEV.test(title)) continue;
      test(title, async () => {
        for (const [target, ask, status, body, headers = {}] of rows) {
          const response = await host.send(target, ask);
          const text = await textOf(response);
          const got = Object.fromEntries(Object.keys(headers).map((key) => [key, response.headers.get(key)]));
          assert.deepEqual(
            { target, ask, status: response.status, body: body === undefined ? body : text, headers: got },
            { target, ask, status, body, headers },
          );
        }
      });
    }

    test("a file's own tag and date satisfy the conditions", async () => {
      const { headers } = await host.send("/digits.txt", { method: "HEAD" });
      const [tag, date] = [headers.get("etag")!, headers.get("last-modified")!];
      const range = "bytes=1-";
      for (const [sent, status] of [
        [{ "if-none-match": tag }, 304],
        [{ "if-modified-since": date }, 304],
        [{ "if-none-match": '"older"', "if-modified-since": date }, 200],
        [{ "if-match": tag }, 200],
        [{ "if-unmodified-since": date }, 200],
        [{ range, "if-range": tag }, 206],
        [{ range, "if-range": date }, 206],
      ] as [Fields, number][])
        assert.equal((await host.send("/digits.txt", get(sent))).status, status, JSON.stringify(sent));
    });

    if (name !== "Node" && name !== "workerd") return;
    test("Chromium seeks in a sound, posts in Shift_JIS and saves a download", { skip: withoutBrowser }, async (t) => {
      const browser = await openBrowser();
      t.after(() => browser.close());
      const page = await browser.newPage();
      await page.goto(`${host.url}/player.atp`);
      assert.equal(await page.evaluate("country"), "日本");
      await page.waitForFunction("document.querySelector('audio').readyState > 0");
      const sought = `new Promise((done) => {
        const audio = document.querySelector("audio");
        audio.onseeked = () => done(audio.currentTime);
        audio.currentTime = 100;
      })`;
      assert.equal(await page.evaluate(sought), 100);
      for (const button of ["#plain", "#parts"]) {
        await page.goto(`${host.url}/form.htm`);
        assert.equal(await page.evaluate("document.characterSet"), "Shift_JIS");
        await Promise.all([page.waitForURL("**/echo.atp"), page.click(button)]);
        assert.equal(await page.textContent("body"), "日本");
      }
      await page.goto(`${host.url}/form.htm`);
      const [download] = await Promise.all([page.waitForEvent("download"), page.click("a")]);
      assert.equal(download.suggestedFilename(), "Müller.csv");
    });
  });
}
