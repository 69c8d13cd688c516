// atpc db load against each engine's own loader, on the same rows and the same table. Needs sqlite3 and psql.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { packageRoot } from "../../compiler/package/root.ts";
import { startPostgres } from "../../test/support/postgres.ts";

const ROWS = Number(process.env.ROWS ?? 1_000_000);
const ROUNDS = 3;
const TABLE = `create table t (id int no default not null, code char(8) not null, name varchar(30), amount numeric(12,2), day date, key id)`;
const PEAK = `data:text/javascript,process.on("exit",()=>console.log("peak",process.resourceUsage().maxRSS))`;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-load-"));
process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
fs.writeFileSync(path.join(folder, "atp.config.json"), '{ "setup": "setup.sql" }');
fs.writeFileSync(path.join(folder, "setup.sql"), TABLE);
writeRows("many.csv", ROWS, ".");
writeRows("few.csv", ROWS / 10, ".");
// sqlite3 converts nothing, so it gets each amount as the count of cents that is stored.
writeRows("stored.csv", ROWS, "");

await using postgres = await startPostgres();
let files = 0;
const engines = [
  {
    name: "SQLite",
    create: async () => `sqlite:${path.join(folder, `${++files}.db`)}`,
    own: (url: string) => time("sqlite3", [url.slice("sqlite:".length), ".import --csv --skip 1 stored.csv t"]),
  },
  {
    name: "PostgreSQL",
    create: () => postgres.createDatabase(),
    own: (url: string) => time("psql", [url, "-c", "\\copy t from many.csv csv header"]),
  },
];

for (const { name, create, own } of engines.filter((engine) => engine.name.includes(process.env.ENGINE ?? ""))) {
  const fresh = async (): Promise<string> => {
    const url = await create();
    atpc(url, "db", "schema");
    return url;
  };
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push({ theirs: own(await fresh()), ours: atpc(await fresh(), "db", "load", "t", "many.csv") });
  const { ours, theirs } = rounds.toSorted(
    (a, b) => a.ours.seconds / a.theirs.seconds - b.ours.seconds / b.theirs.seconds,
  )[ROUNDS >> 1];
  const few = atpc(await fresh(), "db", "load", "t", "few.csv");
  console.log(
    `${name}: ${ROWS} rows in ${ours.seconds.toFixed(1)} s, ${(ours.seconds / theirs.seconds).toFixed(2)} times its own loader's time;`,
    `${ours.megabytes} MB, ${(ours.megabytes / few.megabytes).toFixed(2)} times that for a tenth of the rows`,
  );
}

function writeRows(file: string, count: number, point: string): void {
  const descriptor = fs.openSync(path.join(folder, file), "w");
  const two = (number: number): string => String(number).padStart(2, "0");
  const write = (id: number): string =>
    `${id},C${String(id % 9_999_991).padStart(7, "0")},${id % 10 ? `Customer ${id}` : `"Firm ${id}, Ltd"`},${1 + (id % 9973)}${point}${two(id % 100)},${1990 + (id % 35)}-${two(1 + (id % 12))}-${two(1 + (id % 28))}\n`;
  fs.writeSync(descriptor, "id,code,name,amount,day\n");
  for (let from = 0; from < count; from += 1000)
    fs.writeSync(descriptor, Array.from({ length: 1000 }, (_, index) => write(from + index)).join(""));
  fs.closeSync(descriptor);
}

function atpc(url: string, ...args: string[]): ReturnType<typeof time> {
  return time(process.execPath, [`--import=${PEAK}`, path.join(packageRoot, "compiler/cli/atpc.js"), ...args], {
    ATP_DATABASE_URL: url,
  });
}

function time(
  program: string,
  args: string[],
  env: Record<string, string> = {},
): { seconds: number; megabytes: number } {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw error ?? new Error(stderr);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Math.round(Number(/peak (\d+)/.exec(stdout)?.[1]) / 1024),
  };
}
