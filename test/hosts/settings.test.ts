import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { findStaticFiles } from "../../compiler/build/static-files.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { build, type TargetName } from "../../compiler/index.ts";
import { loadSite } from "../../compiler/site/load-site.ts";
import { type Files, makeFolder } from "../support/folders.ts";
import { startPostgres, withoutPostgres } from "../support/postgres.ts";
import { atpc, startServer } from "../support/processes.ts";
import { buildFor } from "./builds.ts";
import { startInWorkerd, startLambda } from "./instances.ts";
import { bytesOf, JAPAN } from "./old-site.ts";

const siteOf = (config: object, files: Files = {}): string =>
  makeFolder({ "atp.config.json": JSON.stringify(config), "index.atp": "`atp.request.REMOTE_ADDR`", ...files });
const staticFilesOf = (config: object, files: Files) =>
  findStaticFiles(loadSite(siteOf(config, files), new Report()), new Set());

async function faultsOf(target: TargetName, site: string): Promise<string[]> {
  return (await build(site, { target })).diagnostics.map(({ code, file }) => `${code} ${path.basename(file)}`);
}

const SQL_PAGE = { "sql.atp": '<SERVER>new atp.SQL("select a from t")</SERVER>' };

test("the health path follows PostgreSQL down, on every host", { skip: withoutPostgres }, async (t) => {
  await using postgres = await startPostgres();
  const env = { ATP_DATABASE_URL: await postgres.createDatabase() };
  const site = siteOf({ health: "/up" }, SQL_PAGE);
  const setting = `data:text/javascript,Object.assign(process.env, ${JSON.stringify(env)})`;
  const server = await startServer(await buildFor("node", site), "--import", setting);
  const hosts = [
    { ...server, ask: (target: string) => fetch(server.url + target) },
    startLambda(await buildFor("lambda", site), env),
    await startInWorkerd(await buildFor("workers", site), env),
  ];
  t.after(() => Promise.all(hosts.map((host) => host.stop())));
  for (const host of hosts) assert.equal(await (await host.ask("/up")).text(), "OK\n");
  await postgres.stop();
  for (const host of hosts) {
    const response = await host.ask("/up");
    assert.deepEqual([response.status, await response.text()], [503, "Service Unavailable\n"]);
    await host.logged(/\/up: the database failed/);
  }
});

test("the health path reads SQLite; X-Forwarded-For counts for nothing by default; a broken error page gives way", async (t) => {
  const site = siteOf(
    { health: "/up", errorPages: { 404: "404.atp" } },
    { ...SQL_PAGE, "404.atp": "<SERVER>null.x</SERVER>" },
  );
  const out = await buildFor("node", site);
  const server = await startServer(out);
  t.after(() => server.stop());
  assert.equal((await fetch(`${server.url}/up`)).status, 200);
  assert.ok(fs.existsSync(path.join(out, ".atp/site.db")));
  assert.equal(await (await fetch(server.url, { headers: { "x-forwarded-for": "192.0.2.1" } })).text(), "127.0.0.1");
  assert.equal(await (await fetch(`${server.url}/none`)).text(), "Not Found\n");
  await server.logged(/404\.atp:1/);
});

test("settings that cannot work are reported", async () => {
  const config = {
    redirects: { "/a": "/b?x", "/b": "/a", "/c": "/index.atp", "/d/*": "/d/e/*" },
    errorPages: { 404: "top.inc" },
    health: "/index.atp",
  };
  assert.deepEqual(
    (await faultsOf("node", siteOf(config, { "top.inc": "" }))).map((fault) => fault.split(" ")[0]).sort(),
    ["hidden-by-health", "redirect-loop", "redirect-loop", "redirect-loop", "unfit-error-page"],
  );
});

test("a file that is too large for the target is reported, and Lambda sends it in ranges", async (t) => {
  const site = siteOf({}, { "film.mp4": Buffer.alloc(26 << 20), "song.mp3": Buffer.alloc(5 << 20) });
  assert.deepEqual(await faultsOf("workers", site), ["static-file-too-large film.mp4"]);
  assert.deepEqual(await faultsOf("lambda", site), [
    "static-file-too-large film.mp4",
    "static-file-too-large song.mp3",
  ]);
  const lambda = startLambda(path.join(site, "dist"), {});
  t.after(() => lambda.stop());
  const response = await lambda.ask("/film.mp4", { headers: { range: "bytes=0-" } });
  const { byteLength } = await response.arrayBuffer();
  assert.equal(response.headers.get("content-range"), `bytes 0-${byteLength - 1}/${26 << 20}`);
});

test("the SAM template has the gateways' secrets, and a parameter for each variable", async () => {
  const config = {
    paths: { "/": { usersFrom: "A_USERS" }, "/index.atp": { usersFrom: "AUSERS" } },
    lightwave: { main: "https://example.test" },
    tuxedo: { gateways: { salt: { kind: "salt", url: "https://example.test" } } },
  };
  const template = fs.readFileSync(path.join(await buildFor("lambda", siteOf(config)), "template.yaml"), "utf8");
  assert.match(template, /A_USERS: !Ref EnvAUSERS\n +AUSERS: !Ref EnvAUSERS2\n/);
  for (const name of ["ATP_LIGHTWAVE_MAIN_AUTHORIZATION", "ATP_TUXEDO_SALT_URL", "TUXEDO_TPINIT_PASSWD"]) {
    const parameter = `Env${name.replaceAll("_", "")}`;
    const uses = [`  ${parameter}:\n`, `  Has${parameter}: !Not`, `${name}: !If [Has${parameter}, !Ref ${parameter},`];
    for (const use of uses) assert.ok(template.includes(use), use);
  }
});

test("a script for Node is not published, and one that a page loads is", () => {
  const files = staticFilesOf(
    {},
    {
      "start.js": 'const http = require("http");',
      "tools/deploy.mjs": 'import {\n  join,\n} from "node:path";',
      "mount.mjs": 'import site from "./dist/site.mjs";',
      "run.js": "#!/usr/bin/env node",
      "vite.config.js": "",
      "js/a.spec.js": "",
      "test/quiz.js": "",
      "test/quiz.htm": "<script src=quiz.js></script>",
      "js/library.js": 'if (typeof module == "object") {\n  var fs = require("fs");\n}',
      "js/bundle.js": 'load([function(require,module){\nvar util = require("util");\n}])',
      "js/app.mjs": 'import { html } from "lit";',
    },
  );
  assert.deepEqual(Object.keys(files), [
    "js/app.mjs",
    "js/bundle.js",
    "js/library.js",
    "test/quiz.htm",
    "test/quiz.js",
  ]);
});

test("a static file's charset is its own, else that of the site's pages", () => {
  const files = staticFilesOf(
    {},
    {
      "page.atp": '<meta http-equiv="Content-Type" content="text/html; charset=Shift_JIS">',
      "b.atp": "<meta charset=sjis>",
      "a.js": bytesOf(JAPAN),
      "b.css": bytesOf('@charset "iso-8859-2"; \xa3'),
      "c.htm": bytesOf("<meta charset=koi8-r>\xf1"),
      "d.js": "é",
      "e.txt": bytesOf("\xff\xfea\0"),
    },
  );
  assert.deepEqual(
    Object.values(files).map(({ type }) => type.split("=")[1]),
    ["shift_jis", "iso-8859-2", "koi8-r", "utf-8", "utf-16le"],
  );
});

test("a file behind a password is for the browser's own cache only", () => {
  const files = staticFilesOf(
    { cacheSeconds: { "/": 60, "*.css": 0 }, paths: { "/staff": { realm: "Staff" } } },
    { "a.css": "", "b.gif": "", "staff/c.gif": "" },
  );
  assert.deepEqual(
    Object.values(files).map(({ cacheControl }) => cacheControl),
    [undefined, "max-age=60", "private, max-age=60"],
  );
});

test("the build names what it leaves out", () => {
  const files = { "a.zip": "", "b.zip": "", "c.doc": "", "top.inc": "", "README.md": "", "server.mjs": "" };
  const { stdout } = atpc(siteOf({}, files), "build");
  assert.match(stdout, /^Not served: a\.zip and 1 more \.zip, c\.doc\. .*"staticTypes"/m);
  assert.match(stdout, /^Not served, as tests or programs for Node: server\.mjs\.$/m);
});
