import { execFile, execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { reservePort } from "./ports.ts";

const DEBIAN = "/usr/lib/postgresql";
const versions = fs.existsSync(DEBIAN) ? fs.readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
const programs = [
  ...(process.env.PATH ?? "").split(path.delimiter),
  ...versions.map((version) => path.join(DEBIAN, version, "bin")),
].find((folder) => fs.existsSync(path.join(folder, "initdb")));

/** For a test's `skip` option. */
export const withoutPostgres = programs ? false : "no PostgreSQL is installed";

export interface Postgres extends AsyncDisposable {
  port: number;
  /** With `hasTls`, the file of the private authority that signed its certificate, which names 127.0.0.1 alone. */
  authority: string;
  /** Makes an empty database and gives its URL. */
  createDatabase(): Promise<string>;
  /** Runs PostgreSQL's own SQL on a connection of its own. */
  query(url: string, text: string): Promise<pg.QueryResultRow[]>;
  /** Stops the server as a crash would, and starts it again on the same port. */
  restart(): Promise<void>;
  stop(): Promise<void>;
}

/**
 * A throwaway cluster on a free port of the loopback address. It is also removed when the process ends.
 * @example await using postgres = await startPostgres(); const url = await postgres.createDatabase();
 */
export async function startPostgres({ hasTls = false } = {}): Promise<Postgres> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-pg-"));
  const options = asServer(folder);
  const data = path.join(folder, "data");
  const reserved = await reservePort();
  const { port } = reserved;
  const run = (program: string, ...args: string[]) =>
    promisify(execFile)(path.join(programs!, program), ["-D", data, ...args], options);
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c ssl=${hasTls}`;
  const start = () => run("pg_ctl", "start", "-w", "-l", path.join(folder, "log"), "-o", settings);
  const remove = (): void => {
    process.off("exit", remove);
    spawnSync(path.join(programs!, "pg_ctl"), ["-D", data, "stop", "-m", "immediate"], options);
    reserved[Symbol.dispose]();
    fs.rmSync(folder, { recursive: true, force: true });
  };
  process.on("exit", remove);
  await run("initdb", "--no-sync", "--auth=trust", "--username=atp", "--encoding=UTF8", "--locale=C");
  const authority = path.join(data, "authority.crt");
  if (hasTls) {
    const inData = { ...options, cwd: data };
    await makeCertificate(inData, "authority");
    const signed = "-CA authority.crt -CAkey authority.key -addext subjectAltName=IP:127.0.0.1";
    await makeCertificate(inData, "server", ...signed.split(" "));
    fs.writeFileSync(path.join(data, "pg_hba.conf"), "hostssl all all 127.0.0.1/32 trust\n");
  }
  await start();

  const tls = hasTls ? `?sslmode=verify-full&sslrootcert=${encodeURIComponent(authority)}` : "";
  const urlOf = (database: string): string => `postgres://atp@127.0.0.1:${port}/${database}${tls}`;
  let databases = 0;
  return {
    port,
    authority,
    query,
    async createDatabase() {
      const name = `site${++databases}`;
      await query(urlOf("postgres"), `create database ${name}`);
      return urlOf(name);
    },
    async restart() {
      await run("pg_ctl", "stop", "-m", "immediate");
      await start();
    },
    stop: async () => remove(),
    [Symbol.asyncDispose]: async () => remove(),
  };
}

/** Writes NAME.crt and NAME.key. With no more arguments, it is an authority's. */
export async function makeCertificate(options: ProcessOptions, name: string, ...args: string[]): Promise<void> {
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -out ${name}.crt -keyout ${name}.key`;
  await promisify(execFile)("openssl", [...request.split(" "), ...args], options);
}

interface ProcessOptions {
  cwd: string;
  uid?: number;
  gid?: number;
}

/** Neither PostgreSQL nor PgBouncer runs as root. */
export function asServer(folder: string): ProcessOptions {
  if (process.getuid?.() !== 0) return { cwd: folder };
  const [uid, gid] = ["-u", "-g"].map(idOfPostgres);
  fs.chownSync(folder, uid, gid);
  return { cwd: folder, uid, gid };
}

async function query(url: string, text: string): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

function idOfPostgres(flag: string): number {
  return Number(execFileSync("id", [flag, "postgres"], { encoding: "utf8" }));
}
