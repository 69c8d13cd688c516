import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../compiler/package/root.ts";
import { createContext } from "../../runtime/site/context.ts";
import { locateDatabase } from "../../runtime/families/sql/location.ts";
import { makeFolder } from "../support/folders.ts";
import { node, printed } from "../support/processes.ts";
import { buildFor } from "./builds.ts";

const built = await buildFor(
  "node",
  makeFolder({
    "atp.config.json": JSON.stringify({ setup: "setup.sql" }),
    "setup.sql": "create table t (n int); insert into t values (0)",
    "index.atp": `<SERVER>new atp.SQL("update t set n = n + 1").execute();
      s = new atp.SQL("select n from t"); s.execute(); s.next(); print(s.column_value)</SERVER>`,
  }),
);

function deploy(folder = makeFolder()): string {
  fs.rmSync(folder, { recursive: true });
  fs.cpSync(built, folder, { recursive: true });
  return fs.realpathSync(folder);
}

/** Starts the server, counts one visit, and stops it. */
async function visit(folder: string, env: Record<string, string> = {}) {
  const child = spawn(process.execPath, ["index.mjs"], { cwd: folder, env: { PORT: "0", ...env } });
  const closed = once(child, "close");
  const seen = { count: "", log: "" };
  child.stderr.on("data", (chunk) => (seen.log += chunk));
  try {
    const [, url] = await printed(child, /^Listening on (\S+)\n/);
    seen.count = await (await fetch(url)).text();
  } finally {
    child.kill();
    await closed;
  }
  seen.log = seen.log.replace(/^\(.*\n/gm, "");
  return seen;
}

test("a database under ATP_DATA_DIR outlasts the build", async () => {
  const env = { ATP_DATA_DIR: makeFolder() };
  const line = `Database: SQLite at ${path.join(env.ATP_DATA_DIR, ".atp/site.db")}`;
  const folder = deploy();
  assert.deepEqual(await visit(folder, env), {
    count: "1",
    log: `${line} (new)\nThe database has no tables: running setup.sql\n`,
  });
  assert.deepEqual(await visit(deploy(folder), env), { count: "2", log: `${line}\n` });
});

test("a database inside the build is warned of, and is used until it is moved", async () => {
  const folder = deploy();
  assert.match((await visit(folder)).log, /^warning: the database is inside the build.*Set ATP_DATA_DIR/m);
  const env = { ATP_DATA_DIR: makeFolder() };
  const { count, log } = await visit(folder, env);
  assert.equal(count, "2");
  const [, advised] = /^warning: .*ATP_DATA_DIR.* to (.+)$/m.exec(log)!;
  fs.cpSync(path.join(folder, ".atp"), path.dirname(advised), { recursive: true });
  assert.match((await visit(folder, env)).log, /site\.db, under ATP_DATA_DIR, is not used while/);
  assert.equal((await visit(deploy(folder), env)).count, "3");
});

test("a malformed URL stops the server at start, and its password is not shown", () => {
  for (const url of ["postgres://me:hun#ter@localhost/a", "postgres://me:12/hunter@localhost/a", "pg://me:hunter@a"]) {
    const { status, stdout, stderr } = node(built, ["index.mjs"], { PORT: "0", ATP_DATABASE_URL: url });
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, /^ATP_DATABASE_URL is malformed: .*\n$/);
    assert.doesNotMatch(stderr, /hun/);
  }
});

test("the database is named where only a server module uses it", async () => {
  const build = await buildFor("node", path.join(packageRoot, "examples/pathway"));
  assert.match(node(build, ["index.mjs"], { PORT: "0", ATP_DATABASE_URL: "nowhere" }).stderr, /is malformed/);
});

function logOf(folder: string, database: string, env: Record<string, string> = {}): string {
  const lines: string[] = [];
  const log = (line: string) => lines.push(line);
  locateDatabase(createContext({ settings: undefined as never, env, folder, deployment: { folder }, log }), database);
  return lines.join("\n");
}

test("only a path within the site's folder follows ATP_DATA_DIR", () => {
  const root = makeFolder({ "build/index.mjs": "" });
  const [build, env] = [path.join(root, "build"), { ATP_DATA_DIR: "../data" }];
  const at = (file: string) => `Database: SQLite at ${path.join(root, file)} (new)`;
  assert.equal(logOf(build, "sqlite:db/bank.db", env), at("data/.atp/db/bank.db"));
  assert.equal(logOf(build, "sqlite:../bank.db", env), at("bank.db"));
  assert.equal(logOf(build, `sqlite:${root}/build2/bank.db`, env), at("build2/bank.db"));
  assert.match(logOf(build, "sqlite:bank.db", { ATP_DATA_DIR: "data" }), /inside the build/);
  fs.symlinkSync(makeFolder(), path.join(build, "volume"));
  assert.equal(logOf(build, "sqlite:volume/bank.db"), at("build/volume/bank.db"));
});

test("a PostgreSQL server is named without its password", () => {
  const logFor = (url: string) => logOf("/", url);
  assert.equal(logFor("postgres://me:hunter@db:5432/bank?password=hunter"), "Database: PostgreSQL at db:5432/bank");
  assert.equal(logFor("postgres://me:a@hun/ter@db/bank"), "Database: PostgreSQL");
});
