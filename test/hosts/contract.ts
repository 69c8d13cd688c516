import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { basic, largeBody, PICTURE } from "./site.ts";

interface Door {
  send(request: Request): Promise<Response>;
  origin?(): string;
  /** The platform works out `Content-Length` by itself. */
  countsLength?: boolean;
  /** How many requests to make at once. */
  crowd?: number;
}

/** What a visitor can expect of the site in `site.ts`, on any host. */
export function describeHost(
  name: string,
  { send, origin = () => "https://example.test", countsLength, crowd = 10 }: Door,
): void {
  describe(name, () => {
    const ask = (target: string, init?: RequestInit) =>
      send(new Request(origin() + target, { redirect: "manual", ...init }));
    const post = (target: string, body: RequestInit["body"], init?: RequestInit) =>
      ask(target, { method: "POST", body, ...init });
    const bodyOf = async (response: Promise<Response>) => (await response).text();

    test("a page answers at its name, and what follows is PATH_INFO", async () => {
      assert.equal(await bodyOf(ask("/echo.atp?a=1")), "GET /echo.atp  1");
      assert.equal(
        await bodyOf(post("/echo.atp/x%20y/?a=1", new URLSearchParams({ a: "é" }))),
        "POST /echo.atp /x y/ é",
      );
      assert.equal(await bodyOf(ask("/echo.atp/100%2541")), "GET /echo.atp /100%41 undefined");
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
          [response.status, countsLength ? length : response.headers.get("content-length"), await response.text()],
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

    test("static text names its charset", async () => {
      const typeOf = async (target: string) => (await ask(target, { method: "HEAD" })).headers.get("content-type");
      assert.deepEqual(
        [await typeOf("/docs/"), await typeOf("/old.html")],
        ["text/html; charset=utf-8", "text/html; charset=windows-1252"],
      );
    });

    test("sources, data and the build's own files are not served", async () => {
      const names = `atp.config.json lib/globals.js lib/gate.js lib/fails.inc lib/types.ts lib/ top.html open.atp unused.html
        layouts.txt .env env.txt site.db db/setup.sql index.mjs src/index.atp.ts constructor __proto__`;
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

    test("concurrent requests with different large outputs each get their own bytes", async () => {
      const linesOf = (id: number) => 1000 + id * 40;
      const ids = Array.from({ length: crowd }, (_, id) => id);
      // No body is read until every page has run, so a buffer that was released too soon has been written over.
      const responses = await Promise.all(ids.map((id) => ask(`/large.atp?id=${id}&lines=${linesOf(id)}`)));
      for (const id of ids) assert.ok((await responses[id].text()) === largeBody(id, linesOf(id)), `response ${id}`);
    });

    test("bytes that are no text arrive as they were written", async () => {
      assert.deepEqual([...new Uint8Array(await (await ask("/binary.atp")).arrayBuffer())], [0, 0x80, 0xff]);
    });

    test("a query keeps its escapes and repeats, and cookies reach the page", async () => {
      assert.equal(await bodyOf(ask("/echo.atp?a=0&a=%2541+%2B%C3%A9%3D,")), "GET /echo.atp  %41 +é=,");
      assert.equal(await bodyOf(ask("/cookie.atp", { headers: { cookie: "a=1; b=2" } })), "a=1; b=2");
    });

    test("all beneath a protected path needs the password, however it is spelt", async () => {
      for (const target of ["/admin", "/admin/", "/%61dmin/index.atp/x", "/admin%2Fplan.txt", "/ADMIN//none"]) {
        const response = await ask(target);
        assert.equal(response.status, 401, target);
        assert.equal(response.headers.get("www-authenticate"), 'Basic realm="The \\"back\\" office", charset="UTF-8"');
      }
      assert.equal(await bodyOf(ask("/admin/plan.txt", basic("ada", "pä:ss"))), "plan");
      const wrong = [
        basic("ada", "pä:ss!"),
        basic("ada", ""),
        basic("nobody", "pä:ss"),
        basic("broken", ""),
        basic("constructor", "x"),
      ];
      for (const init of [...wrong, { headers: { authorization: "Basic !" } }])
        assert.equal((await ask("/admin/", init)).status, 401);
      assert.equal((await ask("/reports/", basic("ada", "pä:ss"))).status, 401);
    });

    test("every rule that fits applies, and no field replaces what it sets", async () => {
      assert.equal(await bodyOf(ask("/admin/?BRANCH=x&REMOTE_USER=x", basic("ada", "pä:ss"))), "ada,Basic,north,,");
      assert.equal((await ask("/admin/vault/", basic("ada", "pä:ss"))).status, 401);
      assert.equal(await bodyOf(ask("/admin/vault/", basic("grace", "hopper"))), "grace,Basic,north,k3y,");
      assert.equal(await bodyOf(ask("/administrator.atp", basic("a", "b"))), ",,,,Basic YTpi");
      assert.equal(await bodyOf(ask("/open.who.atp?BRANCH=x")), ",,south,,");
      assert.equal((await ask("/unset.atp?KEY=x")).status, 500);
    });
  });
}
