import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import { buildWorkload } from "../engines/compiled.ts";
import { nextMessage } from "../render.ts";
import { type Spread, takeTurns } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import type { Workload } from "../workloads/index.ts";

const CONNECTIONS = 8;
const REQUESTS_EACH = 300;
const WARM_UP_ROUNDS = 8;
const REQUEST = "GET /page.atp HTTP/1.1\r\nHost: localhost\r\nUser-Agent: bench\r\nAccept: */*\r\n\r\n";
const END = "</main>";
const PROBE = 'process.on("message", () => process.send(process.cpuUsage())).on("disconnect", () => process.exit());';

/**
 * Microseconds of the server's CPU for a request on loopback: for the built site's own server, and then for each
 * rival. CPU time, as the client shares the machine and would otherwise be what is measured.
 */
export async function measureHttp(workload: Workload, rivals: readonly string[], rounds: number): Promise<Spread[]> {
  const probe = ["--require", path.join(scratchFolder({ "probe.cjs": PROBE }), "probe.cjs")];
  const options = { env: { ...process.env, PORT: "0", HOST: "127.0.0.1", NODE_ENV: "production" }, silent: true };
  const servers = [
    fork(path.join(await buildWorkload(workload), "index.mjs"), { ...options, execArgv: probe }),
    ...rivals.map((label) =>
      fork(new URL("server-process.ts", import.meta.url), [label, workload.name], {
        ...options,
        execArgv: [...process.execArgv, ...probe],
      }),
    ),
  ];
  try {
    const ports = await Promise.all(
      servers.map(async ({ stdout }) => Number(/:(\d+)\//.exec(`${await once(stdout!, "data")}`)![1])),
    );
    const measure = async (server: ChildProcess): Promise<number> => {
      const before = await cpuOf(server);
      await Promise.all(Array.from({ length: CONNECTIONS }, () => askRepeatedly(ports[servers.indexOf(server)])));
      return ((await cpuOf(server)) - before) / (CONNECTIONS * REQUESTS_EACH);
    };
    await takeTurns(servers, WARM_UP_ROUNDS, measure);
    return await takeTurns(servers, rounds, measure);
  } finally {
    for (const server of servers) if (server.connected) server.disconnect();
  }
}

async function cpuOf(server: ChildProcess): Promise<number> {
  server.send("");
  const { user, system } = await nextMessage<NodeJS.CpuUsage>(server);
  return user + system;
}

async function askRepeatedly(port: number): Promise<void> {
  const socket = net.connect(port, "127.0.0.1").setTimeout(10_000);
  let [left, tail] = [REQUESTS_EACH, ""];
  socket.on("timeout", () => socket.destroy(new Error("the page's end never came"))).write(REQUEST);
  socket.on("data", (chunk: Buffer) => {
    // Svelte ends with a comment of its own.
    tail = (tail + chunk.subarray(-32)).slice(-32);
    if (!tail.includes(END)) return;
    tail = "";
    if (--left > 0) socket.write(REQUEST);
    else socket.destroy();
  });
  await once(socket, "close");
}
