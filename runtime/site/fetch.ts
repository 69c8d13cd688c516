import { type Reply, takeBody } from "../support/reply.ts";
import { bodyTooLarge } from "../request/admit.ts";
import { toHeaders } from "../request/headers.ts";
import { answer, isBodiless, pathsOf, pathUnder, type ServedSite } from "./served-site.ts";
import { type FileOpener, fileResponse } from "./static-file.ts";

export interface FetchOptions {
  /** The prefix that the site is mounted at, as it stands in URLs, such as `/legacy`. */
  base?: string;
  /** CGI variables that the caller knows, such as `REMOTE_ADDR`. */
  variables?: Readonly<Record<string, string>>;
}

/** Answers a web `Request`. */
export async function fetchFrom(
  site: ServedSite,
  openFile: FileOpener,
  request: Request,
  options?: FetchOptions,
): Promise<Response> {
  const { method } = request;
  const url = new URL(request.url);
  const query = url.search.slice(1);
  const base = options?.base?.replace(/\/$/, "") ?? "";
  const path = pathUnder(base, url.pathname);
  const route = site.router.route(method, path, query, base);
  const passage = site.guard && (await site.guard.check(path, route, request.headers.get("authorization")));
  const refusal = passage?.refusal;
  if (!refusal && route.kind === "file") return fileResponse(route, request, openFile);
  const page = !refusal && route.kind === "page" ? route : undefined;
  const body = page && (await readBody(request, site.limits.requestBytes));
  const target = refusal ?? (route.kind === "reply" ? route.reply : body ? route.name : bodyTooLarge(site.limits));
  const { scriptName, pathInfo } = pathsOf(base, path, body && page);
  const isSecure = url.protocol === "https:";
  const headers = [...request.headers].flat();
  if (!request.headers.has("host")) headers.push("host", url.host);
  const reply = await answer(site, target, {
    method,
    scriptName,
    pathInfo,
    query,
    headers,
    body: body ?? new Uint8Array(),
    variables: {
      HTTPS: isSecure ? "ON" : "OFF",
      SERVER_PORT: url.port || (isSecure ? "443" : "80"),
      ...options?.variables,
      ...passage?.variables,
    },
  });
  return toResponse(reply, method);
}

/** A client that is cut off while it sends may never see the refusal, so this much more is read and dropped. */
const DRAINED_BYTES = 1e6;

/** Undefined once the body passes `most` bytes. */
async function readBody({ body }: Request, most: number): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    if ((size += chunk.length) <= most) chunks.push(chunk);
    else if (size > most + DRAINED_BYTES) break;
  }
  if (size > most) return undefined;
  const bytes = new Uint8Array(size);
  for (const chunk of chunks.reverse()) bytes.set(chunk, (size -= chunk.length));
  return bytes;
}

export function toResponse(reply: Reply, method: string): Response {
  const { status } = reply;
  const body = takeBody(reply);
  const headers = toHeaders(reply.headers);
  if (!isBodiless(status)) headers.set("Content-Length", String(body.length));
  // Else workerd takes a Content-Encoding for an order to compress the body, though that has been done.
  const init = { status, headers, encodeBody: headers.has("content-encoding") ? "manual" : "automatic" };
  return new Response(isBodiless(status) || method === "HEAD" ? null : body, init);
}
