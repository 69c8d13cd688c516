// The site that every host is asked about.
import fs from "node:fs";
import path from "node:path";
import { hashPassword } from "../../runtime/site/password.ts";
import { makeFolder } from "../support/folders.ts";

export const ENV = { STAFF: `grace:${await hashPassword("hopper", 1000)}, broken`, VAULT_KEY: "k3y" };

const WHO =
  "<SERVER>atp.print([atp.request.REMOTE_USER, atp.request.AUTH_TYPE, atp.request.BRANCH, atp.request.KEY, atp.request.HTTP_AUTHORIZATION].join())</SERVER>";

export const PICTURE = Uint8Array.from({ length: 300_000 }, (_, i) => i * 7);

const FILES = {
  "atp.config.json": JSON.stringify({
    globals: "lib/globals.js",
    limits: { requestBytes: 2000, requestFields: 5 },
    paths: {
      "/admin": {
        realm: 'The "back" office',
        users: { ada: await hashPassword("pä:ss", 1000) },
        usersFrom: "STAFF",
        variables: { BRANCH: "north" },
      },
      "/admin/vault/*": { usersFrom: "STAFF", variablesFrom: { KEY: "VAULT_KEY" } },
      "/report*/index.atp": { realm: "Closed" },
      "/open.who.atp": { variables: { BRANCH: "south" } },
      "/unset.atp": { variablesFrom: { KEY: "NOT_SET" } },
    },
  }),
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
  "admin/index.atp": WHO,
  "admin/vault/index.atp": WHO,
  "admin/plan.txt": "plan",
  "administrator.atp": WHO,
  "reports/index.atp": "closed",
  "open.who.atp": WHO,
  "unset.atp": "",
  "binary.atp": '<META HTTP-EQUIV="Content-Type" CONTENT="image/gif"><SERVER>atp.print("\\x00\\x80\\xff")</SERVER>',
  "cookie.atp": "`atp.request.HTTP_COOKIE`",
  "loops.atp": "<SERVER>while (true) {}</SERVER>",
  "waits.atp": "<SERVER>pause(5000)</SERVER>",
  "bank.ddl": "?SOURCE layouts.txt",
  "layouts.txt": "",
  ".env": "x",
  "site.db": "x",
  "db/setup.sql": "x",
  "lib/types.ts": "",
};

export function writeSite(): string {
  const site = makeFolder(FILES);
  fs.symlinkSync(".env", path.join(site, "env.txt"));
  return site;
}

export function basic(name: string, password: string): { headers: { authorization: string } } {
  return { headers: { authorization: `Basic ${Buffer.from(`${name}:${password}`).toString("base64")}` } };
}

export function largeBody(id: number, lines: number): string {
  return Array.from({ length: lines }, (_, i) => `${id}:${i} ${".".repeat(40)}\n`).join("");
}
