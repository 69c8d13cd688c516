import { after, type Awaitable } from "../../support/awaitable.ts";
import type { Reply } from "../../support/reply.ts";
import { admit } from "../../request/admit.ts";
import type { Incoming } from "../../request/incoming.ts";
import { answer, type ServedSite } from "../served-site.ts";

/** By status. `html` is the text of a static file; without it, `name` is a page. */
export type ErrorPages = Readonly<Record<string, { name: string; html?: string }>>;

/** `errorPages`. What a page itself has written is never replaced. This layer runs the page, so it is the innermost. */
export function withErrorPages(site: ServedSite, pages: ErrorPages): ServedSite {
  function explain(reply: Reply, target: string | Reply, incoming: Incoming): Awaitable<Reply> {
    const page = pages[reply.status];
    if (!page) return reply;
    const show = (shown: Reply): Reply => {
      if (shown.failure) return reply;
      reply.lender?.release();
      // Such as `WWW-Authenticate` and `Allow`.
      const kept = reply.headers.filter((_, i, list) => !/^content-/i.test(list[i - (i % 2)]));
      const status = shown.status === 200 ? reply.status : shown.status;
      return { ...shown, status, headers: [...shown.headers, ...kept], failure: reply.failure };
    };
    if (page.html !== undefined) {
      const headers = ["Content-Type", "text/html; charset=utf-8"];
      return show({ status: 200, headers, body: new TextEncoder().encode(page.html) });
    }
    const { scriptName, pathInfo, query, method } = incoming;
    const base = typeof target === "string" ? scriptName.slice(0, -target.length - 1) : scriptName;
    const variables = {
      ...incoming.variables,
      REDIRECT_STATUS: String(reply.status),
      REDIRECT_URL: scriptName + pathInfo,
      REDIRECT_QUERY_STRING: query,
      REDIRECT_REQUEST_METHOD: method,
    };
    const request = { method: "GET", scriptName: `${base}/${page.name}`, pathInfo: "", query: "", variables };
    return after(answer(site, page.name, { ...incoming, ...request, body: new Uint8Array(), fields: undefined }), show);
  }
  return {
    ...site,
    answer(target, incoming) {
      const refusal = typeof target === "string" ? admit(incoming, site.limits, site.readMultipart) : target;
      if (refusal) return explain(refusal, target, incoming);
      return after(site.runner.run(target as string, incoming), (reply) =>
        reply.failure || isBareError(reply) ? explain(reply, target, incoming) : reply,
      );
    },
  };
}

/** Whether a page has set an error's status, and written nothing but blanks. */
export function isBareError({ status, body }: Reply): boolean {
  return status >= 400 && body.every((byte) => byte <= 0x20);
}
