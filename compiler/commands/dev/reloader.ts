import type { IncomingMessage, ServerResponse } from "node:http";
import { type Reply, takeBody } from "../../../runtime/support/reply.ts";
import { headerOf } from "../../../runtime/request/headers.ts";
import { RELOAD_SCRIPT } from "./reload-script.ts";

/** No file of a site has this path, since dotfiles are not served. */
const BASE = "/.atpc/";

/** Tells open pages when the site has changed. */
export class Reloader {
  /** A time, so that pages also reload when the server is started again. */
  version = Date.now();
  readonly #listeners = new Set<ServerResponse>();

  reload(): void {
    this.version = Math.max(Date.now(), this.version + 1);
    for (const response of this.#listeners) response.write(`data: ${this.version}\n\n`);
  }

  /** Tells whether the request was for the reloader. */
  handle({ url }: IncomingMessage, response: ServerResponse): boolean {
    if (url === `${BASE}reload.js`) {
      response.writeHead(200, { "Content-Type": "text/javascript", "Cache-Control": "no-cache" }).end(RELOAD_SCRIPT);
    } else if (url === `${BASE}events`) {
      response.writeHead(200, { "Content-Type": "text/event-stream", "Cache-Control": "no-store" });
      response.write(`retry: 500\ndata: ${this.version}\n\n`);
      this.#listeners.add(response.on("close", () => this.#listeners.delete(response)));
    } else return false;
    return true;
  }

  /** Adds the script to an HTML document, but not to a fragment that a page's own script has fetched. */
  addTo(reply: Reply, requestHeaders: readonly string[], method: string, version: number): Reply {
    const isHtml = /^text\/html\b/i.test(headerOf(reply.headers, "content-type") ?? "");
    if (!isHtml || headerOf(requestHeaders, "sec-fetch-dest") === "empty") return reply;
    const tag = `<script src="${BASE}reload.js" data-version="${version}"${method === "GET" ? "" : " data-posted"}></script>\n`;
    return { ...reply, body: Buffer.concat([takeBody(reply), Buffer.from(tag)]), lender: undefined };
  }
}
