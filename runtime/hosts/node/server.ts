import type { ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import type { NodeSite } from "./folder.ts";
import { toHandler } from "./handler.ts";

export interface RunningServer {
  /** With its final slash. */
  url: string;
  /** Stops listening, lets the responses under way finish, and closes the site. */
  close(): Promise<void>;
}

/** Seconds that a shutdown allows for sending, beyond the time that a page may take. */
const SENDING_SECONDS = 5;
/** Longer than the minute after which proxies drop an idle connection: one that we closed first would give them a 502. */
const IDLE_SECONDS = 65;

export async function listen(site: NodeSite, port: number, host: string): Promise<RunningServer> {
  const handle = toHandler(site);
  const latestResponses = new Map<Socket, ServerResponse | undefined>();
  const server = process.getBuiltinModule("node:http").createServer((request, response) => {
    handle(request, response);
    // One that is flushed already is let go, or the collector would have to carry it along.
    if (!response.writableEnded || response.writableLength > 0) latestResponses.set(request.socket, response);
  });
  server.on("connection", (socket: Socket) => {
    latestResponses.set(socket, undefined);
    socket.on("close", () => latestResponses.delete(socket));
  });
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(port, host, resolve));

  // Node's own limit sets and clears a timer for each request. One look at all connections now and then costs less.
  server.keepAliveTimeout = 0;
  const bytesAtLastLook = new WeakMap<Socket, number>();
  const looking = setInterval(closeIdle, IDLE_SECONDS * 1000).unref();

  function isAnswering(socket: Socket): boolean {
    const response = latestResponses.get(socket);
    return response !== undefined && !response.writableFinished && !response.destroyed;
  }

  function closeIdle(): void {
    for (const socket of latestResponses.keys()) {
      const bytes = socket.bytesRead + socket.bytesWritten;
      if (isAnswering(socket)) bytesAtLastLook.delete(socket);
      else if (bytesAtLastLook.get(socket) === bytes) socket.destroy();
      else bytesAtLastLook.set(socket, bytes);
    }
  }

  function release(socket: Socket): void {
    if (!isAnswering(socket)) return socket.destroySoon();
    const response = latestResponses.get(socket)!;
    response.shouldKeepAlive = false;
    response.on("close", () => release(socket));
  }

  async function close(): Promise<void> {
    clearInterval(looking);
    const deadline = setTimeout(() => server.closeAllConnections(), (site.limits.pageSeconds + SENDING_SECONDS) * 1000);
    // The HTTP server's own `close` takes a response that is written but not yet flushed for idle, and cuts it short.
    const closed = new Promise((resolve) =>
      process.getBuiltinModule("node:net").Server.prototype.close.call(server, resolve),
    );
    for (const socket of latestResponses.keys()) release(socket);
    await closed;
    clearTimeout(deadline);
    server.close();
    await site.runner.close();
  }

  return { url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`, close };
}
