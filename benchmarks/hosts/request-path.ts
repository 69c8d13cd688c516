// What the server costs beside `node:http` sending a ready buffer. CPU time, since the client shares the machine.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { buildFiles, writeFolder } from "./sites.ts";

const CONNECTIONS = 8;
const REQUESTS_EACH = 400;
const WARM_UP_ROUNDS = 4;
const REQUEST = "GET /index.atp HTTP/1.1\r\nHost: localhost\r\nUser-Agent: bench\r\nAccept: */*\r\n\r\n";
const END = "</html>";

/** Medians of microseconds a request, for a page of fixed text and one value. */
export async function measureRequestPath(bytes: number, rounds: number): Promise<{ bare: number; built: number }> {
  const text = "x".repeat(bytes);
  const bareFolder = writeFolder({
    "probe.cjs": 'process.on("message", () => process.send(process.cpuUsage()));',
    "index.mjs": `import http from "node:http";
      const body = Buffer.from("${text}2${END}");
      const server = http.createServer((request, response) => {
        response.writeHead(200, ["Content-Type", "text/html; charset=utf-8", "Content-Length", body.length]).end(body);
      });
      server.listen(0, "127.0.0.1", () => console.log(\`:\${server.address().port}/\`));`,
  });
  const folders = [bareFolder, await buildFiles("node", { "index.atp": `${text}\`1 + 1\`${END}` })];
  const options = { execArgv: ["--require", `${bareFolder}/probe.cjs`], env: { PORT: "0" }, silent: true };
  const servers = folders.map((folder) => fork(`${folder}/index.mjs`, options));
  try {
    const ports = await Promise.all(
      servers.map(async ({ stdout }) => Number(/:(\d+)\//.exec(`${await once(stdout!, "data")}`)![1])),
    );
    const times: number[][] = [[], []];
    for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
      for (const index of round % 2 ? [0, 1] : [1, 0]) {
        const before = await cpuOf(servers[index]);
        await Promise.all(Array.from({ length: CONNECTIONS }, () => askRepeatedly(ports[index])));
        if (round >= 0) times[index].push(((await cpuOf(servers[index])) - before) / (CONNECTIONS * REQUESTS_EACH));
      }
    }
    const [bare, built] = times.map((each) => each.toSorted((a, b) => a - b)[each.length >> 1]);
    return { bare, built };
  } finally {
    for (const server of servers) server.kill("SIGKILL");
  }
}

async function cpuOf(server: ChildProcess): Promise<number> {
  server.send("");
  const [{ user, system }] = await once(server, "message");
  return user + system;
}

async function askRepeatedly(port: number): Promise<void> {
  const socket = net.connect(port, "127.0.0.1").setTimeout(10_000);
  let [left, tail] = [REQUESTS_EACH, ""];
  socket.on("timeout", () => socket.destroy(new Error("the page's end never came"))).write(REQUEST);
  socket.on("data", (chunk: Buffer) => {
    tail = (tail + chunk.subarray(-END.length)).slice(-END.length);
    if (tail !== END) return;
    if (--left > 0) socket.write(REQUEST);
    else socket.destroy();
  });
  await once(socket, "close");
}
