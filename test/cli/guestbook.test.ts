import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import path from "node:path";
import { after, before, test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { makeFolder } from "../support/folders.ts";
import { atpc, type Server, startServer, typeCheck } from "../support/processes.ts";

const build = makeFolder();
let server: Server;

before(async () => {
  const { status, stderr } = atpc(path.join(packageRoot, "examples/guestbook"), "build", "--out", build);
  assert.deepEqual([status, stderr], [0, ""]);
  server = await startServer(build);
});
after(() => server.stop());

const post = (page: string, body: RequestInit["body"]) => fetch(`${server.url}/${page}`, { method: "POST", body });
const get = async (target: string) => (await fetch(`${server.url}/${target}`)).text();

test("the generated TypeScript passes tsc", () => assert.equal(typeCheck(build).stdout, ""));

test("an entry is signed, shown escaped, and found", async () => {
  const signed = await post("sign.atp", new URLSearchParams({ name: "<Zoë>", message: "hello" }));
  assert.equal(signed.url, `${server.url}/index.atp`);
  assert.match(await signed.text(), /4 entries[^]*<td>&lt;Zoë&gt;<\/td>\s*<td>&mdash;<\/td>/);
  assert.match(await get("?search=zoë"), /1 entry</);
});

test("a form with a gap comes back filled in", async () => {
  const refused = await post("sign.atp", new URLSearchParams({ name: 'A "B"' }));
  assert.equal(refused.status, 422);
  assert.match(await refused.text(), /Please give both[^]*value="A &quot;B&quot;"/);
});

test("an upload is described", async () => {
  const form = new FormData();
  form.set("file", new File(["ATP\n"], "a.txt"));
  const digest = createHash("sha256").update("ATP\n").digest("hex");
  assert.match(
    await (await post("upload.atp", form)).text(),
    new RegExp(`a\\.txt[^]*4 bytes[^]*41 54 50 0a[^]*${digest}`),
  );
});

test("the request's variables are listed", async () => {
  assert.match(await get("request.atp?colour=teal"), /REQUEST_METHOD<.*>GET<[^]*colour<.*>teal</);
});
