import type { SiteContext } from "../../settings.ts";
import type { TuxedoServer } from "../server.ts";
import { writeItems } from "./json.ts";
import { errorOfStatus, type Gateway, post } from "./post.ts";

/** A service behind Oracle SALT's REST gateway, in JSON mode. Its replies do not name their view: `replyView` does. */
export function saltService(site: SiteContext, gateway: Gateway, path: string, replyView?: string): TuxedoServer {
  return {
    async call({ view, items, timeout, transaction }) {
      if (transaction !== undefined) return { error: "TPETRAN", reason: "SALT's REST gateway has no transactions" };
      const posted = await post(site, gateway, { path, body: writeItems(items), timeout });
      if (posted.error) return posted;
      const { status, json, isEmpty } = posted;
      const reply = { view: replyView ?? view, values: json ?? {}, isBase64: true };
      // With enableRplyBuffer, the buffer of a service that failed is the body.
      if (status === 500 && json) return { error: "TPESVCFAIL", reply };
      const error = errorOfStatus(status);
      if (error) return { error, reason: `the gateway answered ${status}` };
      return json || isEmpty ? { reply } : { error: "TPEOTYPE", reason: "the reply is no JSON object" };
    },
  };
}
