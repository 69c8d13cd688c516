import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { reservePort } from "./ports.ts";
import { asServer, type Postgres } from "./postgres.ts";

const program = [...(process.env.PATH ?? "").split(path.delimiter), "/usr/sbin"]
  .map((folder) => path.join(folder, "pgbouncer"))
  .find((file) => fs.existsSync(file));

/** For a test's `skip` option. */
export const withoutPgBouncer = program ? false : "no PgBouncer is installed";

/** Sessions for each database: fewer than one process of a site asks for. */
export const POOL_SIZE = 4;

export interface PgBouncer {
  /** Makes an empty database and gives its URL through the pooler. */
  createDatabase(): Promise<string>;
  /** The same database without the pooler. */
  direct(url: string): string;
  stop(): void;
}

/** In transaction mode, on a free port of the loopback address. It is also stopped when the process ends. */
export async function startPgBouncer(postgres: Postgres): Promise<PgBouncer> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-pgbouncer-"));
  const reserved = await reservePort();
  const settings = `[databases]
* = host=127.0.0.1 port=${postgres.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${reserved.port}
unix_socket_dir =
auth_type = trust
auth_file = users.txt
pool_mode = transaction
default_pool_size = ${POOL_SIZE}
; So that the databases of tests that are over do not use up the cluster's connections.
server_idle_timeout = 2
`;
  fs.writeFileSync(path.join(folder, "pgbouncer.ini"), settings);
  fs.writeFileSync(path.join(folder, "users.txt"), '"atp" ""\n');
  const child = spawn(program!, ["pgbouncer.ini"], { ...asServer(folder), stdio: ["ignore", "ignore", "pipe"] });
  const stop = (): void => {
    process.off("exit", stop);
    child.kill("SIGKILL");
    reserved[Symbol.dispose]();
    fs.rmSync(folder, { recursive: true, force: true });
  };
  process.on("exit", stop);
  await new Promise<void>((resolve, reject) => {
    let log = "";
    child.on("error", reject).on("close", () => reject(new Error(`PgBouncer ended: ${log}`)));
    child.stderr.on("data", (chunk) => {
      log = (log + chunk).slice(-10_000);
      if (log.includes("process up")) resolve();
    });
  });
  return {
    createDatabase: async () => (await postgres.createDatabase()).replace(`:${postgres.port}/`, `:${reserved.port}/`),
    direct: (url) => url.replace(`:${reserved.port}/`, `:${postgres.port}/`),
    stop,
  };
}
