// Good, slow, vanishing and malformed visitors at once, against a server that this starts on the loopback address.
import assert from "node:assert/strict";
import { once } from "node:events";
import net from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import { makeFolder } from "../support/folders.ts";
import { rawGet, type Server, startServer } from "../support/processes.ts";
import { buildFor } from "./builds.ts";
import { basic, largeBody, PICTURE, writeSite } from "./site.ts";

export interface Load {
  /** How many of each kind of visit were made. Each response that was read was checked. */
  visits: Record<string, number>;
  /** The server's heap and buffers after each phase, collected, in bytes. */
  memory: number[];
}

const MALFORMED = [
  "\0\xff\r\n\r\n",
  "GET /% HTTP/9.9\r\n\r\n",
  "GET / HTTP/1.1\r\nHost: a\r\nNo colon\r\n\r\n",
  "POST /echo.atp HTTP/1.1\r\nHost: a\r\nContent-Length: -1\r\n\r\n",
  "POST /echo.atp HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n",
  `GET /${"a".repeat(20_000)} HTTP/1.1\r\n\r\n`,
];

function visitors(server: Server): Record<string, (id: number) => Promise<unknown>> {
  const large = (id: number, lines: number) => `/large.atp?id=${id}&lines=${lines}`;
  const check = (body: string, id: number, lines: number) => assert.ok(body === largeBody(id, lines), `response ${id}`);
  const connect = (bytes: string) => {
    const socket = net.connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
    socket.write(bytes, "latin1");
    return socket;
  };
  return {
    page: async (id) => check(await (await fetch(server.url + large(id, id % 3000))).text(), id, id % 3000),
    async form(id) {
      const response = await fetch(`${server.url}/echo.atp/${id}`, {
        method: "POST",
        body: new URLSearchParams({ a: `é${id}` }),
      });
      assert.equal(await response.text(), `POST /echo.atp /${id} é${id}`);
    },
    async file() {
      const response = await fetch(`${server.url}/a%20%231.png`);
      assert.ok(Buffer.from(await response.arrayBuffer()).equals(PICTURE));
    },
    async password(id) {
      const response = await fetch(`${server.url}/admin/plan.txt`, basic("ada", id % 2 ? "pä:ss" : `${id}`));
      assert.equal(await response.text(), id % 2 ? "plan" : "Unauthorized\n");
    },
    failing: async () => assert.equal(await (await fetch(`${server.url}/fails.atp`)).text(), "Internal Server Error\n"),
    async slow(id) {
      const response = await rawGet(server, large(id, 100_000));
      await pause(200);
      check(await text(response), id, 100_000);
    },
    async pipelined(id) {
      const head = (n: number, more = "") => `GET ${large(n, 200)} HTTP/1.1\r\nHost: a\r\n${more}\r\n`;
      const all = await text(connect(head(id * 2 + 1) + head(id * 2, "Connection: close\r\n")));
      const [, first, second] = all.split(/HTTP\/1\.1 200 [^]*?\r\n\r\n/);
      check(first, id * 2 + 1, 200);
      check(second, id * 2, 200);
    },
    async dropped(id) {
      if (id % 3 === 0) return (await rawGet(server, id % 2 ? large(id, 100_000) : "/a%20%231.png")).destroy();
      const partial = "POST /echo.atp HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\na=";
      const socket = connect(id % 3 === 1 ? partial : `GET ${large(id, 500)} HTTP/1.1\r\nHost: a\r\n\r\n`);
      await once(socket, "connect");
      await pause(2);
      socket.resetAndDestroy();
    },
    async malformed(id) {
      const reply = await text(connect(MALFORMED[id % MALFORMED.length])).catch(() => "");
      assert.match(reply, /^HTTP\/1\.1 4\d\d |^$/);
    },
  };
}

/** Each kind of visitor keeps coming until `isOver` says so of the phase. */
export async function runMixedLoad(
  phases: number,
  isOver: (visits: number, seconds: number) => boolean,
): Promise<Load> {
  const probe = makeFolder({
    "probe.cjs": `process.on("SIGUSR2", () => {
      gc();
      gc();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      console.log(heapUsed + arrayBuffers);
    });`,
  });
  const server = await startServer(
    await buildFor("node", writeSite()),
    "--expose-gc",
    "--require",
    `${probe}/probe.cjs`,
  );
  const load: Load = { visits: {}, memory: [] };
  try {
    for (let phase = 0; phase < phases; phase++) {
      const started = performance.now();
      const visiting = Object.entries(visitors(server)).map(async ([kind, visit]) => {
        for (let made = 0; !isOver(made, (performance.now() - started) / 1000); made++) {
          await visit((load.visits[kind] = (load.visits[kind] ?? 0) + 1));
        }
      });
      await Promise.all(visiting);
      server.process.kill("SIGUSR2");
      load.memory.push(Number(String((await once(server.process.stdout!, "data"))[0])));
    }
  } finally {
    assert.equal(await server.stop(), 0);
  }
  return load;
}
