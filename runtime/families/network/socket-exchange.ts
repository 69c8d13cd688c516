// oxlint-disable no-restricted-imports -- Node's half of Inet.HTTP
import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { decompress } from "./decompress.ts";
import {
  authorityOf,
  type ExchangeLimits,
  type HttpReply,
  type HttpRequest,
  type Origin,
  readBody,
} from "./exchange.ts";
import { type Fault, fault, faultOf, isFault } from "./faults.ts";
import { startPeerTimer } from "./timer.ts";

/** One request over a connection that is open already, which it uses up. */
export async function exchangeOverSocket(
  socket: Socket,
  origin: Origin,
  { method, target, headers, body }: HttpRequest,
  { timeout, responseBytes }: ExchangeLimits,
): Promise<HttpReply | Fault> {
  const http = await import("node:http");
  let timer: ReturnType<typeof startPeerTimer>;
  const result = await new Promise<HttpReply | Fault>((resolve) => {
    const fail = (error: unknown): void => resolve(faultOf(error, "ECONNRESET"));
    const progress = (): void => timer?.refresh();
    timer = startPeerTimer(timeout, () => resolve(fault("ETIMEDOUT")));
    // Old servers end their lines with a bare LF. No request follows on this connection, so none can be smuggled.
    const request = http.request({
      method,
      path: target,
      setHost: false,
      insecureHTTPParser: true,
      createConnection: () => socket,
    });
    request.setHeader("Host", authorityOf(origin));
    for (const [name, value] of headers) request.setHeader(name, value);
    if (body) request.setHeader("Content-Length", body.length);
    // Old CGI programs send a line end beyond their Content-Length. The reply is whole all the same.
    let reply: IncomingMessage | undefined;
    request.on("error", (error) => reply?.complete || fail(error)).on("finish", progress);
    request.on("upgrade", () => resolve(fault("EIO", "the server switched to another protocol")));
    request.on("response", (response) => {
      const { statusCode, statusMessage = "", rawHeaders } = (reply = response);
      const pairs = rawHeaders.flatMap((name, i): HttpReply["headers"] => (i % 2 ? [] : [[name, rawHeaders[i + 1]]]));
      progress();
      readBody(response, responseBytes, progress).then((bytes) => {
        resolve(
          isFault(bytes) ? bytes : { status: statusCode!, statusText: statusMessage, headers: pairs, body: bytes },
        );
      }, fail);
    });
    // Piece by piece, so that a long body that is going out is not taken for silence.
    const sendFrom = (at: number): void => {
      progress();
      if (!body || at + PIECE_BYTES >= body.length) request.end(body?.subarray(at));
      else request.write(body.subarray(at, at + PIECE_BYTES), (error) => error || sendFrom(at + PIECE_BYTES));
    };
    sendFrom(0);
  });
  timer?.clear();
  socket.destroy();
  return isFault(result) ? result : decompress(result, responseBytes);
}

const PIECE_BYTES = 65_536;
