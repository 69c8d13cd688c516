import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { type Reply, textReply } from "../../reply.ts";
import { bodyTooLarge } from "../../request/admit.ts";
import { headerOf } from "../../request/headers.ts";
import type { FileRoute, PageRoute } from "../../site/router.ts";
import { answer, isBodiless, splitTarget } from "../../site/served-site.ts";
import { headOfFile } from "../../site/static-file.ts";
import type { NodeSite } from "./folder.ts";

export type Handler = (request: IncomingMessage, response: ServerResponse) => void;

/** A listener for `node:http`. A request with no body, for a loaded page with no I/O, is answered before it returns. */
export function toHandler(site: NodeSite): Handler {
  const noBody = new Uint8Array();
  const variablesBySocket = new WeakMap<Socket, Record<string, string>>();

  function handle(request: IncomingMessage, response: ServerResponse): void {
    const [path, query] = splitTarget(originForm(request.url!));
    const route = site.router.route(request.method!, path, query);
    if (route.kind === "reply") return send(response, route.reply);
    if (route.kind === "file")
      return void sendFile(site, route, request, response).catch((error) => fail(response, error));
    const length = Number(headerOf(request.rawHeaders, "content-length") ?? 0);
    if (length > site.limits.requestBytes) return send(response, bodyTooLarge(site.limits));
    if (length === 0 && !headerOf(request.rawHeaders, "transfer-encoding")) return run(route, query, noBody, response);
    readBody(request, site.limits.requestBytes)
      .then((body) => (body ? run(route, query, body, response) : send(response, bodyTooLarge(site.limits))))
      .catch((error) => fail(response, error));
  }

  function run(
    { name, scriptName, pathInfo }: PageRoute,
    query: string,
    body: Uint8Array,
    response: ServerResponse,
  ): void {
    const { method, rawHeaders: headers, socket } = response.req;
    let variables = variablesBySocket.get(socket);
    if (!variables) variablesBySocket.set(socket, (variables = connectionVariables(response.req)));
    const reply = answer(site, name, { method: method!, scriptName, pathInfo, query, headers, body, variables });
    if (reply instanceof Promise) reply.then((ready) => send(response, ready)).catch((error) => fail(response, error));
    else send(response, reply);
  }

  function fail(response: ServerResponse, error: unknown): void {
    site.log(`${splitTarget(response.req.url!)[0]}: ${String(error)}`);
    if (response.headersSent) response.destroy();
    else send(response, textReply(500, "Internal Server Error"));
  }

  return (request, response) => {
    try {
      handle(request, response);
    } catch (error) {
      fail(response, error);
    }
  };
}

/** A client may give the whole URL, as it would to a proxy. */
function originForm(target: string): string {
  return target.startsWith("/") ? target : target.replace(/^https?:\/\/[^/?]*\/?/i, "/");
}

function connectionVariables({ socket, httpVersion }: IncomingMessage): Record<string, string> {
  return {
    REMOTE_ADDR: socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, "") ?? "",
    REMOTE_PORT: String(socket.remotePort ?? ""),
    SERVER_PORT: String(socket.localPort ?? ""),
    SERVER_PROTOCOL: `HTTP/${httpVersion}`,
    HTTPS: "encrypted" in socket ? "ON" : "OFF",
  };
}

/** Undefined once the body passes `most` bytes. The rest is read and dropped, so that the client gets to see the refusal. */
function readBody(request: IncomingMessage, most: number): Promise<Uint8Array | undefined> {
  return new Promise((resolve) => {
    const chunks: Uint8Array[] = [];
    let size = 0;
    request.on("data", (chunk: Uint8Array) => {
      if ((size += chunk.length) <= most) return void chunks.push(chunk);
      chunks.length = 0;
      resolve(undefined);
    });
    request.on("end", () => resolve(size <= most ? Buffer.concat(chunks, size) : undefined));
  });
}

function send(response: ServerResponse, { status, headers, body, lender }: Reply): void {
  if (response.destroyed) return lender?.release();
  // The socket reads from the lent bytes until they are flushed or the connection is gone; "close" follows either.
  if (lender) response.on("close", () => lender.release());
  if (isBodiless(status)) response.writeHead(status, [...headers]).end();
  else response.writeHead(status, [...headers, "Content-Length", String(body.length)]).end(body);
}

async function sendFile(
  site: NodeSite,
  route: FileRoute,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { status, headers } = headOfFile(route.file, headerOf(request.rawHeaders, "if-none-match"));
  if (status !== 200 || request.method === "HEAD") return void response.writeHead(status, headers).end();
  const file = await process.getBuiltinModule("node:fs/promises").open(site.pathOf(route.name));
  // On a fault at either end, which is mostly a visitor who has left, the pipeline closes both.
  process
    .getBuiltinModule("node:stream")
    .pipeline(file.createReadStream(), response.writeHead(status, headers), () => {});
}
