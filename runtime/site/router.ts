import { type Reply, textReply } from "../support/reply.ts";
import { percentDecode } from "../request/decode-text.ts";

export interface StaticFile {
  type: string;
  /** Bytes. */
  size: number;
  /** With its quotes. */
  etag: string;
}

/** All that a site answers, by name from its root. A path is only ever looked up here, never on a disk. */
export interface Routes {
  pages: Readonly<Record<string, unknown>>;
  files: Readonly<Record<string, StaticFile>>;
  /** What a folder answers with, in order of preference. */
  indexes: readonly string[];
}

export interface PageRoute {
  kind: "page";
  name: string;
  scriptName: string;
  pathInfo: string;
}

export interface FileRoute {
  kind: "file";
  name: string;
  file: StaticFile;
}

export type Route = PageRoute | FileRoute | { kind: "reply"; reply: Reply };

export class Router {
  readonly #routes: Routes;
  /** Only plainly spelt paths of pages are kept, so this cannot outgrow the site. */
  readonly #known = new Map<string, PageRoute>();

  constructor(routes: Routes) {
    this.#routes = routes;
  }

  /**
   * `path` and `query` are as sent, but without `base`, the prefix that the site is mounted at.
   * A page takes any method; a static file takes GET and HEAD.
   */
  route(method: string, path: string, query: string, base = ""): Route {
    const known = this.#known.get(path);
    if (known) return known;
    if (base && !path) return addSlash(method, percentDecode(base), query);
    const decoded = percentDecode(path);
    if (!decoded.startsWith("/") || UNFIT.test(decoded)) return reply(400, "Bad Request");
    const name = decoded.slice(1);
    const isFolder = decoded.endsWith("/");
    const found = (isFolder ? this.#findIndex(name) : this.#find(name)) ?? this.#findWithPathInfo(name);
    if (found?.kind === "page" && !found.pathInfo && decoded === path) this.#known.set(path, found);
    if (found?.kind === "file" && method !== "GET" && method !== "HEAD") {
      return reply(405, "Method Not Allowed", "Allow", "GET, HEAD");
    }
    if (found) return found;
    if (!this.#findIndex(`${name}/`)) return reply(404, "Not Found");
    return addSlash(method, name, query);
  }

  #find(name: string): PageRoute | FileRoute | undefined {
    const { pages, files } = this.#routes;
    if (Object.hasOwn(pages, name)) return pageRoute(name, "");
    return Object.hasOwn(files, name) ? { kind: "file", name, file: files[name] } : undefined;
  }

  #findIndex(folder: string): PageRoute | FileRoute | undefined {
    for (const index of this.#routes.indexes) {
      const found = this.#find(folder + index);
      if (found) return found;
    }
    return undefined;
  }

  #findWithPathInfo(name: string): PageRoute | undefined {
    for (let end = name.indexOf("/"); end > 0 && end < LONGEST_NAME; end = name.indexOf("/", end + 1)) {
      if (Object.hasOwn(this.#routes.pages, name.slice(0, end))) return pageRoute(name.slice(0, end), name.slice(end));
    }
    return undefined;
  }
}

const LONGEST_NAME = 1024;
/** A control character or a dot segment. `\p{Cc}` would load Unicode's tables on the first request. */
const UNFIT = /[^ -~\xa0-\uffff]|[/\\]\.\.?([/\\]|$)/;

function pageRoute(name: string, pathInfo: string): PageRoute {
  return { kind: "page", name, scriptName: `/${name}`, pathInfo };
}

/** Relative, so that it holds under any prefix. */
function addSlash(method: string, path: string, query: string): Route {
  const folder = encodeURIComponent(path.slice(path.lastIndexOf("/") + 1).toWellFormed());
  const status = method === "GET" || method === "HEAD" ? 301 : 308;
  return reply(status, "Moved Permanently", "Location", `${folder}/${query && `?${query}`}`);
}

function reply(status: number, text: string, ...headers: string[]): Route {
  return { kind: "reply", reply: textReply(status, text, ...headers) };
}
