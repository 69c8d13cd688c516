import { type Reply, textReply } from "../support/reply.ts";
import { percentDecode } from "../request/decode-text.ts";
import type { Coding } from "./codings.ts";

export interface StaticFile {
  type: string;
  /** Bytes. */
  size: number;
  /** With its quotes. */
  etag: string;
  /** Absent if a browser must ask each time whether the file has changed. */
  cacheControl?: string;
  /** The size of each compressed copy, the best first. */
  compressed?: Partial<Record<Coding, number>>;
  /** Milliseconds since 1970. A build has none. */
  modified?: number;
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
    if (found?.kind === "page" && !found.pathInfo && decoded === path && !BEYOND_ASCII.test(path))
      this.#known.set(path, found);
    if (found?.kind === "file" && method !== "GET" && method !== "HEAD") {
      return reply(405, "Method Not Allowed", "Allow", "GET, HEAD");
    }
    if (found) return found;
    if (!this.#findIndex(`${name}/`)) return reply(404, "Not Found");
    return addSlash(method, name, query);
  }

  #find(name: string): PageRoute | FileRoute | undefined {
    const { pages, files } = this.#routes;
    const page = spellingIn(pages, name);
    if (page) return pageRoute(page, "");
    const file = spellingIn(files, name);
    return file ? { kind: "file", name: file, file: files[file] } : undefined;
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
      const page = spellingIn(this.#routes.pages, name.slice(0, end));
      if (page) return pageRoute(page, name.slice(end));
    }
    return undefined;
  }
}

const LONGEST_NAME = 1024;
const BEYOND_ASCII = /[^ -~]/;
/** A control character or a dot segment. `\p{Cc}` would load Unicode's tables on the first request. */
const UNFIT = /[^ -~\xa0-\uffff]|[/\\]\.\.?([/\\]|$)/;

/** A name that came by way of a Mac has its accents as characters of their own, and a link to it may not; or the reverse. */
function spellingIn(table: object, name: string): string | undefined {
  if (Object.hasOwn(table, name)) return name;
  return BEYOND_ASCII.test(name)
    ? [name.normalize(), name.normalize("NFD")].find((each) => Object.hasOwn(table, each))
    : undefined;
}

function pageRoute(name: string, pathInfo: string): PageRoute {
  return { kind: "page", name, scriptName: `/${name}`, pathInfo };
}

/** Relative, so that it holds under any prefix. */
function addSlash(method: string, path: string, query: string): Route {
  const folder = encodeURIComponent(path.slice(path.lastIndexOf("/") + 1).toWellFormed());
  return moved(method, `${folder}/${query && `?${query}`}`);
}

/** With 308 a browser sends its form again, where 301 would drop it. */
export function moved(method: string, location: string): Route {
  return reply(method === "GET" || method === "HEAD" ? 301 : 308, "Moved Permanently", "Location", location);
}

function reply(status: number, text: string, ...headers: string[]): Route {
  return { kind: "reply", reply: textReply(status, text, ...headers) };
}
