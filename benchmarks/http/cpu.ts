import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import { nextMessage } from "../render.ts";
import { type Spread, takeTurns } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";

export interface Server {
  child: ChildProcess;
  port: number;
}

/** What is asked again and again, and the text that each answer ends with. */
export interface Load {
  head: string;
  end: string;
}

const CONNECTIONS = 8;
const REQUESTS_EACH = 300;
const WARM_UP_ROUNDS = 8;
const PROBE = 'process.on("message", () => process.send(process.cpuUsage())).on("disconnect", () => process.exit());';

/** The program prints its URL when it is ready. */
export async function startServer(file: string | URL, args: string[] = [], env: object = {}): Promise<Server> {
  const probe = ["--require", path.join(scratchFolder({ "probe.cjs": PROBE }), "probe.cjs")];
  const child = fork(file, args, {
    env: { ...process.env, ...env, PORT: "0", HOST: "127.0.0.1", NODE_ENV: "production" },
    silent: true,
    execArgv: String(file).endsWith(".ts") ? [...process.execArgv, ...probe] : probe,
  });
  return { child, port: Number(/:(\d+)\//.exec(`${await once(child.stdout!, "data")}`)![1]) };
}

/**
 * Microseconds of each server's CPU for a request on loopback. CPU time, as the client shares the machine and would
 * otherwise be what is measured.
 */
export async function measureCpu(servers: readonly Server[], load: Load, rounds: number): Promise<Spread[]> {
  const measure = async ({ child, port }: Server): Promise<number> => {
    const before = await cpuOf(child);
    await Promise.all(Array.from({ length: CONNECTIONS }, () => askRepeatedly(port, load)));
    return ((await cpuOf(child)) - before) / (CONNECTIONS * REQUESTS_EACH);
  };
  try {
    await takeTurns(servers, WARM_UP_ROUNDS, measure);
    return await takeTurns(servers, rounds, measure);
  } finally {
    for (const { child } of servers) if (child.connected) child.disconnect();
  }
}

async function cpuOf(server: ChildProcess): Promise<number> {
  server.send("");
  const { user, system } = await nextMessage<NodeJS.CpuUsage>(server);
  return user + system;
}

async function askRepeatedly(port: number, { head, end }: Load): Promise<void> {
  const request = `${head}\r\nHost: localhost\r\nUser-Agent: bench\r\nAccept: */*\r\n\r\n`;
  const socket = net.connect(port, "127.0.0.1").setTimeout(10_000);
  let [left, tail] = [REQUESTS_EACH, ""];
  socket.on("timeout", () => socket.destroy(new Error("the page's end never came"))).write(request);
  socket.on("data", (chunk: Buffer) => {
    // Svelte ends with a comment of its own.
    tail = (tail + chunk.subarray(-32)).slice(-32);
    if (!tail.includes(end)) return;
    tail = "";
    if (--left > 0) socket.write(request);
    else socket.destroy();
  });
  await once(socket, "close");
}
