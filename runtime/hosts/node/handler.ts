import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { type Reply, takeBody, textReply } from "../../support/reply.ts";
import { requestIdOf, withoutValues } from "../../page/request-log.ts";
import { bodyTooLarge } from "../../request/admit.ts";
import { percentDecode } from "../../request/decode-text.ts";
import { headerOf } from "../../request/headers.ts";
import type { Passage } from "../../site/guard.ts";
import type { FileRoute, PageRoute, Route } from "../../site/router.ts";
import { answer, isBodiless, splitTarget } from "../../site/served-site.ts";
import { answerForFile } from "../../site/static-file.ts";
import type { NodeSite } from "./folder.ts";

type Variables = Readonly<Record<string, string>>;

/** What another program adds to a request that it passes to the site. */
export interface Mount {
  /** The prefix that the site is mounted at, as sent. */
  base: string;
  /** The rest of the request's target. */
  target: string;
  variables: Variables;
  /** The body, if the program has read it. */
  body?: Uint8Array;
  /** Takes a request that the site has no page or file for. */
  next?(): void;
}

export type Handler = (request: IncomingMessage, response: ServerResponse, mount?: Mount) => void;

/** How long a visitor may take none of a response before the connection is closed. */
const STALLED_MILLISECONDS = 60_000;

/** A listener for `node:http`. A request with no body, for a loaded page with no I/O, is answered before it returns. */
export function toHandler(site: NodeSite): Handler {
  const noBody = new Uint8Array();
  const variablesBySocket = new WeakMap<Socket, Variables>();

  function handle(request: IncomingMessage, response: ServerResponse, mount: Mount | undefined): void {
    const [path, query] = splitTarget(mount ? mount.target : originForm(request.url!));
    const route = site.router.route(request.method!, path, query, mount?.base);
    if (mount?.next && route.kind === "reply" && route.reply.status >= 400) return mount.next();
    if (!site.guard) return follow(route, query, response, mount, mount?.variables);
    const pass = ({ refusal, variables }: Passage): void =>
      refusal
        ? refuse(refusal, response, mount)
        : follow(route, query, response, mount, { ...mount?.variables, ...variables });
    const passage = site.guard.check(path, route, headerOf(request.rawHeaders, "authorization"));
    if (passage instanceof Promise) passage.then(pass).catch((error) => fail(response, error));
    else pass(passage);
  }

  function follow(route: Route, query: string, response: ServerResponse, mount?: Mount, added?: Variables): void {
    if (route.kind === "reply") return refuse(route.reply, response, mount);
    if (route.kind === "file") return void sendFile(site, route, response).catch((error) => fail(response, error));
    const request = response.req;
    const length = Number(headerOf(request.rawHeaders, "content-length") ?? 0);
    if (length > site.limits.requestBytes) return refuse(bodyTooLarge(site.limits), response, mount);
    if (mount?.body || (length === 0 && !headerOf(request.rawHeaders, "transfer-encoding"))) {
      return run(route, query, mount?.body ?? noBody, response, mount, added);
    }
    if (request.readableEnded)
      throw new Error("the request's body was read already; mount the site before any body parser");
    readBody(request, site.limits.requestBytes)
      .then((body) =>
        body ? run(route, query, body, response, mount, added) : refuse(bodyTooLarge(site.limits), response, mount),
      )
      .catch((error) => fail(response, error));
  }

  /** Sends a reply that no page has made. */
  function refuse(reply: Reply, response: ServerResponse, mount: Mount | undefined): void {
    if (!site.answer) return send(response, reply);
    const [path, query] = splitTarget(mount ? mount.target : originForm(response.req.url!));
    run(
      { name: reply, scriptName: "", pathInfo: percentDecode(path) },
      query,
      noBody,
      response,
      mount,
      mount?.variables,
    );
  }

  function run(
    route: Pick<PageRoute, "scriptName" | "pathInfo"> & { name: string | Reply },
    query: string,
    body: Uint8Array,
    response: ServerResponse,
    mount?: Mount,
    added?: Variables,
  ): void {
    const { method, rawHeaders: headers, socket } = response.req;
    let variables = variablesBySocket.get(socket);
    if (!variables) variablesBySocket.set(socket, (variables = connectionVariables(response.req)));
    if (added) variables = { ...variables, ...added };
    const scriptName = mount ? percentDecode(mount.base) + route.scriptName : route.scriptName;
    const incoming = { method: method!, scriptName, pathInfo: route.pathInfo, query, headers, body, variables };
    const reply = answer(site, route.name, incoming);
    const deliver = mount ? sendCopy : send;
    if (reply instanceof Promise)
      reply.then((ready) => deliver(response, ready)).catch((error) => fail(response, error));
    else deliver(response, reply);
  }

  function fail(response: ServerResponse, error: unknown): void {
    const { method, url, rawHeaders } = response.req;
    const [path, query] = splitTarget(url!);
    const requestId = requestIdOf(rawHeaders);
    site.log(`${path}: ${String(error)}`, { kind: "failure", method, url: withoutValues(path, query), requestId });
    if (response.headersSent) response.destroy();
    else send(response, textReply(500, "Internal Server Error", "X-Request-Id", requestId));
  }

  return (request, response, mount) => {
    try {
      handle(request, response, mount);
    } catch (error) {
      fail(response, error);
    }
  };
}

/** A client may give the whole URL, as it would to a proxy. */
export function originForm(target: string): string {
  return target.startsWith("/") ? target : target.replace(/^https?:\/\/[^/?]*\/?/i, "/");
}

function connectionVariables({ socket, httpVersion }: IncomingMessage): Variables {
  return {
    REMOTE_ADDR: plainAddress(socket.remoteAddress ?? ""),
    REMOTE_PORT: String(socket.remotePort ?? ""),
    SERVER_PORT: String(socket.localPort ?? ""),
    SERVER_PROTOCOL: `HTTP/${httpVersion}`,
    HTTPS: "encrypted" in socket ? "ON" : "OFF",
  };
}

/** An IPv4 address as such, though it came to an IPv6 socket. */
export function plainAddress(address: string): string {
  return address.replace(/^::ffff:(?=\d+\.)/, "");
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
  if (isBodiless(status)) response.writeHead(status, [...headers]).end();
  else response.writeHead(status, [...headers, "Content-Length", `${body.length}`]).end(body);
  if (!lender) return;
  // Mostly the system has taken every byte by now, and the next page gets a buffer that is still in the cache.
  if (response.writableLength === 0) return lender.release();
  // Else the socket reads from the lent bytes until they are flushed or the connection is gone; "close" follows either.
  response.on("close", () => lender.release());
  response.setTimeout(STALLED_MILLISECONDS, () => response.destroy());
}

/** Another program may wrap the response, as compression does, and read the bytes at any time. */
function sendCopy(response: ServerResponse, reply: Reply): void {
  const { status, headers } = reply;
  // Given to `writeHead`, a cookie would replace those that the program has set, and on Node 20 the page's others.
  for (let i = 0; i < headers.length; i += 2) if (!/^set-cookie$/i.test(headers[i])) response.removeHeader(headers[i]);
  for (let i = 0; i < headers.length; i += 2) response.appendHeader(headers[i], headers[i + 1]);
  send(response, { status, headers: [], body: takeBody(reply) });
}

async function sendFile(site: NodeSite, route: FileRoute, response: ServerResponse): Promise<void> {
  const { method, rawHeaders } = response.req;
  const { status, headers, part } = answerForFile(route, method!, (name) => headerOf(rawHeaders, name));
  if (!part) return void response.writeHead(status, headers).end();
  const file = await process.getBuiltinModule("node:fs/promises").open(site.pathOf(part.name));
  const content = file.createReadStream({ start: part.start, end: part.end - 1 });
  response.setTimeout(STALLED_MILLISECONDS, () => response.destroy());
  // On a fault at either end, which is mostly a visitor who has left, the pipeline closes both.
  process.getBuiltinModule("node:stream").pipeline(content, response.writeHead(status, headers), () => {});
}
