import type { Cluster, Worker } from "node:cluster";
import type { AddressInfo } from "node:net";
import type { Log } from "../../support/log.ts";

/** Set for the processes that `superviseProcesses` starts. Another manager, such as PM2, may use `node:cluster` too. */
export const SUPERVISED = "ATP_SUPERVISED";

const MOST_PROCESSES = 1024;
/** Between tries to replace a process, while each fails to start. */
const FIRST_PAUSE_MILLISECONDS = 100;
const LONGEST_PAUSE_MILLISECONDS = 5000;

/** How many processes `WEB_CONCURRENCY` asks for; undefined if this one is to serve by itself. Throws if it is no count. */
export function wantedProcesses(): number | undefined {
  const given = process.env.WEB_CONCURRENCY;
  if (!given || loadCluster().isWorker) return undefined;
  if (given === "auto") return process.getBuiltinModule("node:os").availableParallelism();
  if (/^[1-9]\d*$/.test(given) && Number(given) <= MOST_PROCESSES) return Number(given);
  throw new Error(`WEB_CONCURRENCY must be "auto" or a number from 1 to ${MOST_PROCESSES}, not "${given}"`);
}

/**
 * Runs this program `count` times over on one port, replacing any process that ends, until SIGINT or SIGTERM.
 * Gives the port once all are listening. Rejects if the port cannot be had.
 */
export async function superviseProcesses(count: number, wanted: number, host: string, log: Log): Promise<number> {
  const port = await tryPort(wanted, host);
  const cluster = loadCluster();
  // Each accepts connections when it is free. By turns, one would be handed to a process that is busy.
  cluster.schedulingPolicy = cluster.SCHED_NONE;
  const alive = new Set<Worker>();
  let state: "starting" | "serving" | "stopping" = "starting";
  let status = 0;

  function start(onListening?: () => void, pause = FIRST_PAUSE_MILLISECONDS): void {
    if (state === "stopping") return;
    const worker = cluster.fork({ PORT: port, [SUPERVISED]: "1" });
    let hasListened = false;
    alive.add(worker);
    worker.on("error", (error) => log(`process ${worker.process.pid}: ${String(error)}`));
    worker.on("listening", () => {
      hasListened = true;
      onListening?.();
    });
    worker.on("exit", (code, signal) => {
      alive.delete(worker);
      if (state === "stopping") return exitIfDone();
      if (state === "starting" && !hasListened) {
        status = 1;
        return stop();
      }
      log(`process ${worker.process.pid} ended (${signal ?? `status ${code}`}); starting another`, { kind: "failure" });
      if (hasListened) start();
      else setTimeout(() => start(undefined, Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)), pause);
    });
  }

  function stop(): void {
    const signal = state === "stopping" ? "SIGKILL" : "SIGTERM";
    state = "stopping";
    for (const worker of alive) worker.process.kill(signal);
    exitIfDone();
  }

  function exitIfDone(): void {
    if (alive.size === 0) process.exit(status);
  }

  process.on("SIGINT", stop).on("SIGTERM", stop);
  await Promise.all(Array.from({ length: count }, () => new Promise<void>((resolve) => start(resolve))));
  if (state === "starting") state = "serving";
  return port;
}

/** Settles on a number for port 0, so that a later process gets the same one, and finds a taken port once for all. */
async function tryPort(port: number, host: string): Promise<number> {
  const server = process.getBuiltinModule("node:net").createServer((socket) => socket.destroy());
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(port, host, resolve));
  const found = (server.address() as AddressInfo).port;
  await new Promise((resolve) => server.close(resolve));
  return found;
}

/** Node's types give this module only as a default export. */
function loadCluster(): Cluster {
  return process.getBuiltinModule("node:cluster") as unknown as Cluster;
}
