import type { ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { wantsAccessLog } from "../../page/request-log.ts";
import type { Incoming } from "../../request/incoming.ts";
import type { Log } from "../../support/log.ts";
import { type Reply, textReply } from "../../support/reply.ts";
import { logWhenAnswered } from "./access-log.ts";
import type { NodeSite } from "./folder.ts";
import { toHandler } from "./handler.ts";

export interface RunningServer {
  /** With its final slash. */
  url: string;
  /** Answers a request whose handler was unwound together with its page. */
  answerAbandoned(incoming: Incoming, reply: Reply): void;
  /** Sees to it that the requests under way get an answer, though what was to give it may be lost. */
  failStranded(): void;
  /** Stops listening, lets the responses under way finish, and closes the site. */
  close(): Promise<void>;
}

/** Seconds that a shutdown allows for sending, beyond the time that a page may take. */
const SENDING_SECONDS = 5;
/** Longer than the minute after which proxies drop an idle connection: one that we closed first would give them a 502. */
const IDLE_SECONDS = 65;

/** `log` is for the access log. */
export async function listen(site: NodeSite, port: number, host: string, log?: Log): Promise<RunningServer> {
  const handle = toHandler(site);
  const latestResponses = new Map<Socket, ServerResponse | undefined>();
  const accessLog = wantsAccessLog(process.env) ? log : undefined;
  let inHand: ServerResponse | undefined;
  const server = process.getBuiltinModule("node:http").createServer((request, response) => {
    if (accessLog) logWhenAnswered(accessLog, request, response);
    noteUnwound();
    inHand = response;
    handle(request, response);
    inHand = undefined;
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

  function answerAbandoned(incoming: Incoming, reply: Reply): void {
    for (const response of unanswered()) if (response.req.rawHeaders === incoming.headers) sendLast(response, reply);
  }

  function failStranded(): void {
    const waiting = unanswered().filter(({ req }) => req.complete);
    const reply = textReply(500, "Internal Server Error");
    // By then each page has had all the time that it can be given.
    const milliseconds = (3 * site.limits.pageSeconds + SENDING_SECONDS) * 1000;
    setTimeout(() => waiting.forEach((response) => sendLast(response, reply)), milliseconds).unref();
  }

  function unanswered(): ServerResponse[] {
    noteUnwound();
    return [...latestResponses.values()].filter(
      (response): response is ServerResponse => response?.headersSent === false,
    );
  }

  /** A handler that never returned has left its response in hand. */
  function noteUnwound(): void {
    if (inHand && latestResponses.has(inHand.req.socket)) latestResponses.set(inHand.req.socket, inHand);
    inHand = undefined;
  }

  async function close(): Promise<void> {
    clearInterval(looking);
    noteUnwound();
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

  return { url: urlOf(host, (server.address() as AddressInfo).port), answerAbandoned, failStranded, close };
}

/** Closes the connection too, since its parser may have been unwound. */
function sendLast(response: ServerResponse, { status, headers, body }: Reply): void {
  if (response.headersSent) return;
  response.writeHead(status, [...headers, "Content-Length", `${body.length}`, "Connection", "close"]).end(body);
}

export function urlOf(host: string, port: number): string {
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}/`;
}
