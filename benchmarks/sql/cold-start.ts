// A Lambda page with one constant query on PostgreSQL: what it loads, and how long a new process takes to answer.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build as bundle } from "esbuild";
import { nodeOptions } from "../../compiler/build/bundle/bundle.ts";
import { build } from "../../compiler/index.ts";
import { packageRoot } from "../../compiler/package/root.ts";
import { startPostgres, withoutPostgres } from "../../test/support/postgres.ts";
import { takeTurns } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import type { Result } from "../result.ts";

const ROUNDS = 41;

const SITE = {
  "atp.config.json": JSON.stringify({ setup: "setup.sql" }),
  "setup.sql": `create table account (id int no default not null, owner varchar(30), balance numeric(12,2), key id);
    insert into account values (1, "Ada", 12.50);`,
  "index.atp": `<SERVER>
    var s = new atp.SQL("select owner, balance from account where id = ?id");
    s.execute(atp.request.id);
    while (s.next()) {</SERVER><p>\`s.column_value[0]\`: \`s.column_value[1]\`</p><SERVER>}</SERVER>`,
};

const HAND_WRITTEN = `import pg from "pg";
  const escape = (text) => text.replace(/[&<>"']/g, (mark) => "&#" + mark.charCodeAt(0) + ";");
  const pool = new pg.Pool({ connectionString: process.env.ATP_DATABASE_URL });
  export async function handler({ rawQueryString }) {
    const id = new URLSearchParams(rawQueryString).get("id");
    const { rows } = await pool.query("select owner, balance from account where id = $1", [id]);
    return { statusCode: 200, body: rows.map((row) => "<p>" + escape(row.owner) + ": " + row.balance + "</p>").join("") };
  }`;

const EVENT = { version: "2.0", rawPath: "/", rawQueryString: "id=1", requestContext: { http: { method: "GET" } } };
/** Stands in for Lambda's own bootstrap, which does more and so would lower the ratio. */
const BOOTSTRAP = `const { handler } = await import(process.argv[2]); console.log((await handler(${JSON.stringify(EVENT)})).body);`;

/** The same handler as a team might deploy it: beside `node_modules`, or bundled and minified. */
async function writeHandWritten(): Promise<{ installed: string; bundled: string }> {
  const [installed, bundled] = [scratchFolder({ "index.mjs": HAND_WRITTEN }), scratchFolder()];
  fs.symlinkSync(path.join(packageRoot, "node_modules"), path.join(installed, "node_modules"));
  const [entry, outfile] = [installed, bundled].map((folder) => path.join(folder, "index.mjs"));
  await bundle({ ...nodeOptions(), entryPoints: [entry], outfile, bundle: true, minify: true, format: "esm" });
  return { installed, bundled };
}

async function start(bootstrap: string, folder: string, env: Record<string, string>): Promise<number> {
  const started = performance.now();
  const child = spawn(process.execPath, [bootstrap, `${folder}/index.mjs`], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exit = once(child, "exit");
  try {
    const body = String((await Promise.race([once(child.stdout, "data"), exit]))[0]);
    if (!body.includes("<p>Ada: 12.50</p>")) throw new Error(`the response is wrong: ${body}`);
    return performance.now() - started;
  } finally {
    child.kill("SIGKILL");
    await exit;
  }
}

/** The build's scripts that V8 has seen by the time of the answer, less the driver. */
async function bytesLoaded(out: string, env: Record<string, string>): Promise<number> {
  const coverage = scratchFolder();
  const bootstrap = `${scratchFolder({ "bootstrap.mjs": `${BOOTSTRAP} process.exit();` })}/bootstrap.mjs`;
  const options = { env: { ...env, NODE_V8_COVERAGE: coverage }, stdio: "ignore" } as const;
  await once(spawn(process.execPath, [bootstrap, `${out}/index.mjs`], options), "exit");
  const { result } = JSON.parse(fs.readFileSync(path.join(coverage, fs.readdirSync(coverage)[0]), "utf8"));
  const files = (result as { url: string }[]).flatMap(({ url }) =>
    url.includes("/dist/") ? [fileURLToPath(url)] : [],
  );
  const scripts = files.map((file) => fs.readFileSync(file)).filter((script) => !script.includes("SCRAM-SHA-256"));
  return scripts.reduce((sum, { length }) => sum + length, 0);
}

export async function measureColdStart(): Promise<Result[]> {
  if (withoutPostgres) return (console.log(`The cold start with SQL is skipped: ${withoutPostgres}`), []);
  const site = scratchFolder(SITE);
  const { summary, diagnostics } = await build(site, { target: "lambda" });
  if (!summary) throw new Error(diagnostics[0].text);
  const out = path.join(site, "dist");
  const { installed, bundled } = await writeHandWritten();
  const bootstrap = `${scratchFolder({ "bootstrap.mjs": BOOTSTRAP })}/bootstrap.mjs`;
  await using postgres = await startPostgres();
  const env = { ATP_DATABASE_URL: await postgres.createDatabase() };
  // The first start sets the database up.
  await start(bootstrap, out, env);
  const kilobytes = (await bytesLoaded(out, env)) / 1000;
  const [ours, whenBundled, whenInstalled] = await takeTurns([out, bundled, installed], ROUNDS, (folder) =>
    start(bootstrap, folder, env),
  );
  return [
    {
      measure: "A Lambda page with SQL loads, besides the driver",
      value: kilobytes,
      unit: " KB",
      target: { most: 70 },
    },
    {
      measure: "Its cold start, against a bundled handler on pg",
      value: ours.median / whenBundled.median,
      unit: "x",
      target: { most: 1.08 },
    },
    { measure: "The same, against one with node_modules", value: ours.median / whenInstalled.median, unit: "x" },
  ];
}
