import { once } from "node:events";
import net from "node:net";

/** Stands before a database of the tests, and notes what clients send. */
export async function startRelay(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const port = Number(url.port);
  const lines: { near: net.Socket; far: net.Socket; sent: string }[] = [];
  const server = net.createServer((near) => {
    const line = { near, far: net.connect(port, "127.0.0.1"), sent: "" };
    lines.push(line);
    near.on("data", (chunk) => (line.sent += chunk.toString("latin1")));
    near.pipe(line.far).pipe(near);
    for (const socket of [near, line.far]) socket.on("error", () => {});
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = String((server.address() as net.AddressInfo).port);
  return {
    url: url.href,
    /** For each connection so far. */
    sent: () => lines.map(({ sent }) => sent),
    /** As a firewall that has forgotten them: the connections so far stay open, and nothing passes. */
    silence() {
      for (const { near, far } of lines) near.unpipe(far).resume();
    },
    [Symbol.dispose]() {
      server.close();
      for (const { near, far } of lines) for (const socket of [near, far]) socket.destroy();
    },
  };
}
