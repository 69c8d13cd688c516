import { once } from "node:events";
import type { AddressInfo, Server, Socket } from "node:net";

export interface Peer extends AsyncDisposable {
  port: number;
  /** Every connection that it has accepted. */
  sockets: Socket[];
}

/** Puts a server on a free port of the loopback address. */
export async function listen(server: Server): Promise<Peer> {
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    sockets,
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** Settles once the other side has hung up on every connection. */
export async function allHungUp({ sockets }: Peer): Promise<void> {
  const waiting = sockets.filter((socket) => !socket.destroyed && !socket.readableEnded);
  await Promise.all(
    waiting.map((socket) => new Promise((resolve) => socket.resume().on("end", resolve).on("close", resolve))),
  );
}
