// atpc db load against each engine's own loader, on the same rows and the same table. Needs sqlite3 and psql.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../../compiler/package/root.ts";
import { takeTurns } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import type { Result } from "../result.ts";
import { databases } from "./site.ts";

interface Cost {
  seconds: number;
  megabytes: number;
}

const ROWS = Number(process.env.ROWS ?? 1_000_000);
const ROUNDS = 3;
const TABLE = `create table t (id int no default not null, code char(8) not null, name varchar(30), amount numeric(12,2), day date, key id)`;
const PEAK = `data:text/javascript,process.on("exit",()=>console.log("peak",process.resourceUsage().maxRSS))`;

const folder = scratchFolder({ "atp.config.json": '{ "setup": "setup.sql" }', "setup.sql": TABLE });

const OWN_LOADERS: Record<string, (url: string) => [program: string, args: string[]]> = {
  SQLite: (url) => ["sqlite3", [url.slice("sqlite:".length), ".import --csv --skip 1 stored.csv t"]],
  PostgreSQL: (url) => ["psql", [url, "-c", "\\copy t from many.csv csv header"]],
};

export async function measureLoads(): Promise<Result[]> {
  writeRows("many.csv", ROWS, ".");
  writeRows("few.csv", ROWS / 10, ".");
  // sqlite3 converts nothing, so it gets each amount as the count of cents that is stored.
  writeRows("stored.csv", ROWS, "");
  const results: Result[] = [];
  for await (const { engine, create } of databases()) {
    const fresh = async (): Promise<string> => {
      const url = await create();
      atpc(url, "db", "schema");
      return url;
    };
    const [program] = OWN_LOADERS[engine]("");
    if (spawnSync(program, ["--version"]).error) {
      console.log(`Loading into ${engine} is skipped: ${program} is not installed`);
      continue;
    }
    let many!: Cost;
    const loaders = [
      (url: string) => (many = atpc(url, "db", "load", "t", "many.csv")),
      (url: string) => time(...OWN_LOADERS[engine](url)),
    ];
    const [ours, theirs] = await takeTurns(loaders, ROUNDS, async (loader) => loader(await fresh()).seconds);
    const few = atpc(await fresh(), "db", "load", "t", "few.csv");
    console.log(`${engine}: ${ROWS} rows in ${ours.median.toFixed(1)} s and ${many.megabytes} MB\n`);
    results.push(
      {
        measure: `Time to load into ${engine}, against its own loader`,
        value: ours.median / theirs.median,
        unit: "x",
        target: { most: 3 },
      },
      {
        measure: `Memory to load 10 times the rows into ${engine}`,
        value: many.megabytes / few.megabytes,
        unit: "x",
        target: { most: 1.5 },
      },
    );
  }
  return results;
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

function atpc(url: string, ...args: string[]): Cost {
  return time(process.execPath, [`--import=${PEAK}`, path.join(packageRoot, "compiler/cli/atpc.js"), ...args], {
    ATP_DATABASE_URL: url,
  });
}

function time(program: string, args: string[], env: Record<string, string> = {}): Cost {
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
