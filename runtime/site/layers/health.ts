import { type Reply, textReply } from "../../support/reply.ts";
import type { Route } from "../router.ts";
import { answer, type ServedSite } from "../served-site.ts";

/** Less than the five seconds after which load balancers give up by default. */
const PATIENCE_SECONDS = 3;

/** `health`. It needs no password, since a load balancer has none, and it tells nothing but the status. */
export function withHealth(site: ServedSite, healthPath: string): ServedSite {
  const { router, guard, tryDatabase } = site;
  const well = textReply(200, "OK", "Cache-Control", "no-store");
  const health: Route = { kind: "reply", reply: well };

  async function check(): Promise<Reply> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const silence = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${PATIENCE_SECONDS} s`)), PATIENCE_SECONDS * 1000);
    });
    try {
      await Promise.race([tryDatabase!(), silence]);
      return well;
    } catch (error) {
      site.log(`${healthPath}: the database failed: ${String(error)}`, { kind: "failure" });
      return textReply(503, "Service Unavailable", "Cache-Control", "no-store");
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    ...site,
    router: { route: (method, path, ...rest) => (path === healthPath ? health : router.route(method, path, ...rest)) },
    guard: guard && {
      check: (path, route, authorization) => (route === health ? {} : guard.check(path, route, authorization)),
      trust: (path, route) => guard.trust(path, route),
    },
    answer: (target, incoming) => (target === well && tryDatabase ? check() : answer(site, target, incoming)),
  };
}
