import { headerOf } from "../request/headers.ts";
import type { Incoming } from "../request/incoming.ts";
import type { Log } from "../support/log.ts";

/** What the log says of a request. */
export interface LoggedRequest {
  method: string;
  url: string;
  requestId: string;
}

/** By the list of headers, which is the one thing that all who handle a request have in common. */
const madeIds = new WeakMap<object, string>();

export function describeRequest(incoming: Incoming): LoggedRequest {
  const { method, scriptName, pathInfo, query, headers } = incoming;
  const url = withoutValues(encodeURI((scriptName + pathInfo).toWellFormed()), query);
  // `site.render` gives all its requests one empty list.
  return { method, url, requestId: requestIdOf(headers, headers.length > 0 ? headers : incoming) };
}

/** A form that is sent by GET has its values in the URL, passwords too. Only the names are kept. */
export function withoutValues(path: string, query: string): string {
  return query ? `${path}?${query.replace(/([^&=]*=)?[^&]*/g, "$1")}` : path;
}

/** Made on first use, so that a request of which nothing is logged needs none. */
export function requestIdOf(headers: readonly string[], request: object = headers): string {
  // Anyone can send the header, so only what looks like an id is taken for one.
  const id = headerOf(headers, "x-request-id")?.match(/^[\w.:=+/@-]{1,200}$/)?.[0] ?? madeIds.get(request);
  return id ?? madeIds.set(request, crypto.randomUUID()).get(request)!;
}

export function wantsAccessLog(env: Readonly<Record<string, unknown>>): boolean {
  // A Worker's binding may be a number.
  return Number(env.ATP_ACCESS_LOG) === 1;
}

/** `start` is by `performance.now`. */
export function logAccess(log: Log, request: LoggedRequest, status: number, start: number, address?: string): void {
  const milliseconds = Math.round(performance.now() - start);
  log(`${address || "-"} ${status} ${milliseconds} ms`, { kind: "access", ...request, status, milliseconds, address });
}
