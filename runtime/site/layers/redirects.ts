import { percentDecode } from "../../request/decode-text.ts";
import { moved } from "../router.ts";
import type { ServedSite } from "../served-site.ts";

export type Redirects = Readonly<Record<string, string>>;

/** `redirects`. They come before the site's own pages and files. */
export function withRedirects(site: ServedSite, redirects: Redirects): ServedSite {
  const find = redirectFinder(redirects);
  return {
    ...site,
    router: {
      route(method, path, query, base = "") {
        const route = site.router.route(method, path, query, base);
        const target = route.kind === "reply" && route.reply.status === 400 ? undefined : find(path);
        if (target === undefined) return route;
        const [, url, fragment] = /^([^#]*)(.*)/.exec(target)!;
        const kept = query && (url.includes("?") ? "&" : "?") + query;
        return moved(method, (url.startsWith("/") ? base : "") + url + kept + fragment);
      },
    },
  };
}

/** Gives the URL that a path, as sent, has moved to. An exact key comes first, and then the longest that ends in `*`. */
export function redirectFinder(redirects: Redirects): (path: string) => string | undefined {
  const plain = (path: string): string => percentDecode(path).normalize();
  const exact = new Map(
    Object.entries(redirects).map(([from, to]) => [plain(from), to.toWellFormed().replace(/[^!-~]+/g, encodeURI)]),
  );
  const prefixes = [...exact.keys()].filter((from) => from.endsWith("*")).sort((a, b) => b.length - a.length);
  return (sent) => {
    const path = plain(sent);
    const prefix = prefixes.find((from) => path.startsWith(from.slice(0, -1)));
    if (exact.has(path) && !path.endsWith("*")) return exact.get(path);
    if (!prefix) return undefined;
    // With a slash first, the visitor's part could make `//elsewhere.example` of the new path.
    const rest = path.slice(prefix.length - 1).replace(/^\/+/, "");
    return exact.get(prefix)!.replace(/\*$/, () => rest.toWellFormed().split("/").map(encodeURIComponent).join("/"));
  };
}
