import fs from "node:fs";
import path from "node:path";
import { percentDecode } from "../../../runtime/request/decode-text.ts";
import { type Reply, textReply } from "../../../runtime/support/reply.ts";
import { type Route, Router, type StaticFile } from "../../../runtime/site/router.ts";
import { findStaticFiles, listWithWellKnown, WELL_KNOWN } from "../../build/static-files.ts";
import { listIndexes, listPages } from "../../site/load-site.ts";
import type { Site } from "../../site/site.ts";
import type { PageSet } from "./page-set.ts";

const NO_ROUTES = { pages: {}, files: {}, indexes: [] };

/** Routes as a build would, but looks at a static file only when it is asked for. */
export class DevRouter extends Router {
  readonly #site: Site;
  readonly #pages: PageSet;
  readonly #isModule: (name: string) => boolean;
  #pageNames = new Set<string>();
  #listed = new Set<string>();
  #router = new Router(NO_ROUTES);

  constructor(site: Site, pages: PageSet, isModule: (name: string) => boolean) {
    super(NO_ROUTES);
    this.#site = site;
    this.#pages = pages;
    this.#isModule = isModule;
    this.relist();
  }

  relist(): void {
    const site = this.#site;
    this.#pageNames = new Set(listPages(site));
    this.#listed = new Set(site.list());
    const files = new Proxy<Record<string, StaticFile>>(
      {},
      {
        get: (_, name) => this.#describe(String(name)),
        getOwnPropertyDescriptor: (_, name) => (this.isStatic(String(name)) ? { configurable: true } : undefined),
      },
    );
    const pages = Object.fromEntries([...this.#pageNames].map((name) => [name, true]));
    this.#router = new Router({ pages, files, indexes: listIndexes(site) });
  }

  /** An HTML file goes the way of a page, to get the script that reloads it. So does a folder with no index. */
  override route(method: string, target: string, query: string, base = ""): Route {
    const route = this.#router.route(method, target, query, base);
    if (route.kind === "reply" && route.reply.status === 404) {
      const folder = percentDecode(target);
      const isListed = folder.endsWith("/") && this.pagesIn(folder).length > 0;
      return isListed ? { kind: "page", name: folder, scriptName: folder, pathInfo: "" } : route;
    }
    if (route.kind !== "file" || !route.file.type.startsWith("text/html")) return route;
    return { kind: "page", name: route.name, scriptName: `/${route.name}`, pathInfo: "" };
  }

  isPage(name: string): boolean {
    return this.#pageNames.has(name);
  }

  /** Whether a route's name is that of a folder, which has a slash at each end. */
  isFolder(name: string): boolean {
    return name.endsWith("/");
  }

  /** By their paths from the folder, at any depth. */
  pagesIn(folder: string): string[] {
    const names = [...this.#pageNames].filter((name) => `/${name}`.startsWith(folder) && !this.#pages.isPart(name));
    return names.map((name) => name.slice(folder.length - 1));
  }

  isStatic(name: string): boolean {
    return this.#describe(name) !== undefined;
  }

  replyWithFile(name: string): Reply {
    const file = this.#describe(name);
    if (!file) return textReply(404, "Not Found");
    return { status: 200, headers: ["Content-Type", file.type], body: this.#site.readBytes(name) };
  }

  #describe(name: string): StaticFile | undefined {
    // No watcher looks into a dot folder.
    const isListed = name.startsWith(WELL_KNOWN)
      ? listWithWellKnown(this.#site).includes(name)
      : this.#listed.has(name);
    if (!isListed || this.isPage(name) || this.#isModule(name)) return undefined;
    const modified = fs.statSync(path.join(this.#site.root, name), { throwIfNoEntry: false })?.mtimeMs;
    if (modified === undefined) return undefined;
    const file = findStaticFiles(this.#site, new Set(), [name])[name];
    // A file that a browser kept would hide the author's edits.
    return file && !this.#pages.isIncluded(name) ? { ...file, cacheControl: undefined, modified } : undefined;
  }
}
