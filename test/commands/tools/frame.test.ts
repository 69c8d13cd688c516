import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { packageRoot } from "../../../compiler/package/root.ts";
import { describeSite, TOOLS_FOLDER } from "../../../compiler/commands/dev/tools.ts";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { loadSite } from "../../../compiler/site/load-site.ts";
import { hashPassword } from "../../../runtime/site/password.ts";
import { makeFolder } from "../../support/folders.ts";
import { atpc, node, printed } from "../../support/processes.ts";
import { withoutBrowser } from "../../support/browser.ts";
import { checkScreen, serveTools } from "./frame.ts";

const ATPC = path.join(packageRoot, "compiler/cli/atpc.js");
const basic = (pair: string) => ({ authorization: `Basic ${btoa(pair)}` });
const tokenIn = async (response: Response) => /name="token" value="([^"]+)"/.exec(await response.text())![1];
const post = (fields: Record<string, string>, headers = {}) => ({
  method: "POST",
  body: new URLSearchParams(fields),
  headers,
});
const scriptOf = (name: string) =>
  fs.readFileSync(path.join(TOOLS_FOLDER, "includes", name), "utf8").replace(/<\/?(server|script)>/gi, "");
const siteWith = (config: object) => ({
  "atp.config.json": JSON.stringify({ setup: "setup.sql", ...config }),
  "setup.sql": "create table t (n int); insert into t values (7);",
  "index.atp": "mine",
});

test("atpc dev --tools prints a password that it made, and only that lets one in", async (t) => {
  const env = { ...process.env, ATP_TOOLS_USERS: "" };
  const child = spawn(process.execPath, [ATPC, "dev", "--tools", "--port", "0"], {
    cwd: makeFolder(siteWith({})),
    env,
  });
  t.after(() => child.kill() && once(child, "exit"));
  const [, url, password] = await printed(child, /Tools on (\S+) as user tools, password (\S{16})\n/);
  const status = async (target: string, headers = {}) => (await fetch(new URL(target, url), { headers })).status;
  const signedIn = basic(`tools:${password}`);
  for (const target of ["", "style.css", "sql/query.atp", "example.atp?name=guestbook"])
    assert.equal(await status(target), 401);
  assert.equal(await status("", basic("sql:sql")), 401);
  for (const target of ["/_tools", "style.css", "sql/explorer.atp"]) assert.equal(await status(target, signedIn), 200);
  for (const target of ["includes/site.inc", "sample/setup.sql", "setup.sql"])
    assert.equal(await status(target, signedIn), 404);
  assert.equal(await status("/"), 200);
});

test("a change needs a POST from the tools with their token, whatever the site's own settings", async () => {
  await using tools = await serveTools(siteWith({ backquotes: false, escape: "none", extensions: [".page"] }));
  const token = await tokenIn(await tools.fetch("sql/query.atp"));
  const sql = "delete from t";
  const send = (init: RequestInit) => tools.fetch("sql/query.atp", init);
  assert.match(await (await tools.fetch(`sql/query.atp?sql=${sql}&token=${token}`)).text(), /has not been run/);
  assert.equal((await send(post({ sql }))).status, 403);
  assert.equal((await send(post({ sql, token: "stale" }))).status, 403);
  assert.equal((await send(post({ sql, token }, { "sec-fetch-site": "same-site" }))).status, 403);
  assert.equal((await send(post({ sql, token }, { origin: "http://localhost:1" }))).status, 403);
  assert.match(await (await send(post({ sql, token }))).text(), /1 row deleted/);
  assert.match(await (await tools.fetch("sql/query.atp?label=<b>")).text(), /<title>&lt;b&gt;/);
});

test("DO_SQL_SELECT_ONLY goes by the parsed statement, from the environment or from paths", async () => {
  const paths = { "/sql_tools": { variables: { DO_SQL_SELECT_ONLY: "" } } };
  for (const [config, env] of [
    [{}, { DO_SQL_SELECT_ONLY: "" }],
    [{ paths }, {}],
  ]) {
    await using tools = await serveTools(siteWith(config), env as Record<string, string>);
    const token = await tokenIn(await tools.fetch("sql/query.atp"));
    const run = async (sql: string) => (await tools.fetch("sql/query.atp", post({ sql, token }))).text();
    for (const sql of ["-- select\ndelete from t", "drop table t", "insert into t (select n from t)"]) {
      assert.match(await run(sql), /role="alert".*DO_SQL_SELECT_ONLY/);
    }
    assert.match(await run("select n from t; delete from t"), /role="alert".*-3015/);
    assert.match(await run("-- delete\n(select n from t)"), /Rows 1 to 1 of 1/);
  }
});

test("the home page leads to every tool and example, by keyboard too", { skip: withoutBrowser }, async () => {
  await using tools = await serveTools(siteWith({}));
  const page = await tools.open();
  await checkScreen(page, "home");
  for (const { path: target } of runInNewContext(`${scriptOf("menu.inc")}; TOOLS`)) {
    assert.equal((await tools.fetch(target)).status, 200, target);
  }
  for (const { folder } of runInNewContext(`${scriptOf("examples.inc")}; EXAMPLES`)) {
    assert.ok(fs.existsSync(path.join(TOOLS_FOLDER, "..", folder, "atp.config.json")), folder);
  }
  for (const key of ["Tab", "Enter", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.waitForURL(/query\.atp/);
  await page.goto(tools.url);
  await page.getByRole("link", { name: "Guest book" }).click();
  await page.getByText("Cupertino").waitFor();
  assert.notEqual(new URL(page.url()).port, new URL(tools.url).port);
});

test("as a site of their own, the tools pass check and verify", async () => {
  const checked = atpc(TOOLS_FOLDER, "check", "--format", "json");
  assert.deepEqual(JSON.parse(checked.stdout), []);
  const env = { ATP_TOOLS_USERS: `ada:${await hashPassword("secret", 1000)}` };
  const verified = node(TOOLS_FOLDER, [ATPC, "verify", "--user", "ada", "--verbose"], env);
  assert.match(verified.stdout, /: no differences\.\nEvery page ran to its end/);
  assert.match(verified.stdout, /POST \/sql\/query.atp.*status 303/);
  assert.doesNotMatch(verified.stdout, /status 40[13]/);
  assert.match(atpc(TOOLS_FOLDER, "run", "index.atp", "--headers").stdout, /^Status: 403/);
});

test("site.inc tells of the sample site as --tools would", () => {
  const globals = { atp: { request: {} }, toolsTokenFor() {}, isSelectOnlySet() {} };
  const written = JSON.parse(runInNewContext(`${scriptOf("site.inc")}; JSON.stringify(toolsSite)`, globals));
  assert.deepEqual(written, { ...describeSite(loadSite(TOOLS_FOLDER, new Report())), name: "Sample site" });
});

test("isMoney and isPositiveInteger", () => {
  const { isMoney, isPositiveInteger } = runInNewContext(`${scriptOf("util_client.inc")}; this`);
  const texts = ["12", "12.50", "$1,234.50", "007", "0", "12.5", "1,23", "-1", "", "1e3"];
  assert.deepEqual(texts.filter(isMoney), ["12", "12.50", "$1,234.50", "007", "0"]);
  assert.deepEqual(texts.filter(isPositiveInteger), ["12", "007"]);
});
