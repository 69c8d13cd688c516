// What a request costs with no setting given, against another checkout of atpc, such as the last release.
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import type { TargetName } from "../../compiler/index.ts";
import { packageRoot } from "../../compiler/package/root.ts";
import { nextMessage } from "../render.ts";
import { type Spread, spreadOf } from "../rounds.ts";
import { scratchFolder } from "../scratch.ts";
import { HELLO } from "./sites.ts";

export interface RequestCost {
  /** Microseconds of CPU. */
  ours: Spread;
  theirs: Spread;
  /** Of each round to the other checkout's round beside it. */
  ratio: Spread;
}

const REQUESTS = 2000;
const CONNECTIONS = 8;
const WARM_UP_ROUNDS = 10;
const PAIRINGS = 4;
const HEADERS = { host: "localhost", "user-agent": "bench", accept: "*/*", "accept-encoding": "gzip, br" };

/** Answers each message with the CPU time so far. For a serverless build it first makes that many requests itself. */
const DRIVER = `const built = await import(process.argv[2]);
  const headers = ${JSON.stringify(HEADERS)};
  const requestContext = { stage: "$default", domainName: "a.execute-api.example", http: { method: "GET", sourceIp: "192.0.2.1" } };
  const ask = built.handler
    ? () => built.handler({ version: "2.0", rawPath: "/index.atp", rawQueryString: "name=Ada", headers, requestContext })
    : async () => (await built.default.fetch(new Request("https://localhost/index.atp?name=Ada", { headers }))).text();
  process.on("disconnect", () => process.exit()).on("message", async (count) => {
    for (let i = 0; i < count; i++) await ask();
    process.send(process.cpuUsage());
  });`;

/** `other` is the other checkout's folder. A Worker runs in Node here, since workerd does not tell its CPU time. */
export async function measureRequestCost(target: TargetName, other: string, rounds: number): Promise<RequestCost> {
  const builds = [packageRoot, other].map((checkout) => buildWith(checkout, target));
  const pairs: number[][] = [];
  // Two processes of one build differ by some percent for as long as they live, so no single pair is trusted.
  for (let pairing = 0; pairing < PAIRINGS; pairing++) {
    const servers = [await start(builds[0], target), await start(builds[1], target)];
    for (let round = -WARM_UP_ROUNDS; round < rounds / PAIRINGS; round++) {
      const pair: number[] = [];
      for (const index of round % 2 ? [0, 1] : [1, 0]) pair[index] = await servers[index].measure();
      if (round >= 0) pairs.push(pair);
    }
    for (const { stop } of servers) stop();
  }
  const [ours, theirs] = [0, 1].map((index) => spreadOf(pairs.map((pair) => pair[index])));
  return { ours, theirs, ratio: spreadOf(pairs.map(([a, b]) => a / b)) };
}

function buildWith(checkout: string, target: TargetName): string {
  const site = scratchFolder({ "index.atp": HELLO });
  execFileSync(process.execPath, [path.join(checkout, "compiler/cli/atpc.js"), "build", site, "--target", target]);
  return path.join(site, "dist/index.mjs");
}

/** Gives a function that makes a round of requests, and tells the microseconds of the server's CPU for each. */
async function start(entry: string, target: TargetName): Promise<{ measure(): Promise<number>; stop(): void }> {
  const driver = path.join(scratchFolder({ "driver.mjs": DRIVER }), "driver.mjs");
  const child = fork(driver, [entry], { env: { PORT: "0" }, execArgv: [], silent: true });
  const port = target === "node" ? Number(/:(\d+)\//.exec(`${await once(child.stdout!, "data")}`)![1]) : 0;
  const cpuAfter = async (count: number): Promise<number> => {
    child.send(count);
    const { user, system } = await nextMessage<NodeJS.CpuUsage>(child);
    return user + system;
  };
  return {
    async measure() {
      const before = await cpuAfter(0);
      if (port) await Promise.all(Array.from({ length: CONNECTIONS }, () => visit(port, REQUESTS / CONNECTIONS)));
      return ((await cpuAfter(port ? 0 : REQUESTS)) - before) / REQUESTS;
    },
    stop: () => child.disconnect(),
  };
}

async function visit(port: number, times: number): Promise<void> {
  const lines = Object.entries(HEADERS).map(([name, value]) => `${name}: ${value}\r\n`);
  const request = `GET /index.atp?name=Ada HTTP/1.1\r\n${lines.join("")}\r\n`;
  const socket = net.connect(port, "127.0.0.1");
  socket.write(request);
  for await (const chunk of socket) {
    if (!chunk.includes("Hello, Ada!")) throw new Error(`a wrong response: ${chunk}`);
    if (--times === 0) break;
    socket.write(request);
  }
}
