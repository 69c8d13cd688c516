import type { IncomingMessage, ServerResponse } from "node:http";
import { pathUnder, splitTarget } from "../../site/served-site.ts";
import type { NodeSite } from "./folder.ts";
import { originForm, plainAddress, toHandler } from "./handler.ts";

/** With what Express adds. Under Connect or bare `node:http` the rest is absent. */
interface MountedRequest extends IncomingMessage {
  baseUrl?: string;
  originalUrl?: string;
  ip?: string;
  secure?: boolean;
  body?: unknown;
}

export type Middleware = (request: MountedRequest, response: ServerResponse, next?: () => void) => void;

export interface MiddlewareOptions {
  /** CGI variables for a request, such as `REMOTE_USER` from the program's own sign-in. */
  variables?(request: MountedRequest): Record<string, string>;
}

export function toMiddleware(site: NodeSite, options?: MiddlewareOptions): Middleware {
  const handle = toHandler(site);
  return (request, response, next) => {
    const { baseUrl: base = "", originalUrl = "", ip, secure, body } = request;
    const url = originForm(request.url!);
    // Express gives "/" for the prefix alone, where the page's relative links would lead out of the site.
    const isBare = base !== "" && pathUnder(base, splitTarget(originalUrl)[0]) === "";
    handle(request, response, {
      base,
      target: isBare ? url.slice(1) : url,
      variables: {
        ...(ip && { REMOTE_ADDR: plainAddress(ip) }),
        ...(secure && { HTTPS: "ON" }),
        ...options?.variables?.(request),
      },
      body: body instanceof Uint8Array ? body : undefined,
      next,
    });
  };
}
