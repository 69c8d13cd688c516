import type { Awaitable } from "../support/awaitable.ts";
import type { Log } from "../support/log.ts";
import type { Reply } from "../support/reply.ts";
import { admit } from "../request/admit.ts";
import { percentDecode } from "../request/decode-text.ts";
import type { Incoming } from "../request/incoming.ts";
import type { MultipartReader } from "../request/multipart.ts";
import type { PageModule } from "../page/run-page.ts";
import type { Limits, Settings, SiteContext } from "../support/settings.ts";
import { type ContextOptions, createContext } from "./context.ts";
import type { Guard } from "./guard.ts";
import { type PageRoute, Router, type Routes } from "./router.ts";
import { createCompiledRunner, type PageLoaders, type PageRunner } from "./runner.ts";

/** What a host serves. Any runner will do, so a host does not know whether pages are compiled. */
export interface ServedSite {
  router: Pick<Router, "route">;
  runner: PageRunner;
  limits: Limits;
  /** Absent when no page reads its request. */
  readMultipart?: MultipartReader;
  /** Absent when the site has no `paths`. */
  guard?: Pick<Guard, "check" | "trust">;
  /** Absent on a server of the site's own. */
  platform?: "lambda" | "workers";
  /** Present when the site has `health` and a database. */
  tryDatabase?(): Promise<void>;
  /** What the function of this name does instead, once a layer of `layers/` has wrapped the site. */
  answer?(target: string | Reply, incoming: Incoming): Awaitable<Reply>;
  log: Log;
}

/** What a build knows of a site: the default export of the generated module `#site`. */
export interface BuiltSite extends Routes {
  supplies?: Record<string, unknown>;
  pages: PageLoaders;
  settings: Settings;
  readMultipart?: MultipartReader;
  guard?(context: SiteContext): Guard;
  /** Adds what the site's settings call for. */
  wrap?<S extends ServedSite>(site: S, context: SiteContext): S;
  /** Logs which database the site uses, or throws what is wrong with its URL. Without this call, its first use does. */
  start?(context: SiteContext): void;
}

/** `loaded` gets each page's module as it arrives. */
export function openBuiltSite(
  built: BuiltSite,
  host: Omit<ContextOptions, "settings"> &
    Pick<ServedSite, "platform"> & { importScript?(script: string): Promise<PageModule> },
  loaded?: Map<string, PageModule>,
): ServedSite & { context: SiteContext } {
  const { pages, settings, readMultipart } = built;
  const context = createContext({ ...host, settings, supplies: built.supplies });
  const runner = createCompiledRunner(pages, context, loaded, host.importScript);
  const guard = built.guard?.(context);
  const site = {
    router: new Router(built),
    runner,
    limits: settings.limits,
    readMultipart,
    guard,
    platform: host.platform,
    context,
    log: context.log,
  };
  return built.wrap?.(site, context) ?? site;
}

/**
 * Runs the page that `target` names, unless the request passes a limit. Where the router or the guard has replied
 * already, `target` is that reply, `scriptName` the prefix that the site is mounted at, and `pathInfo` the rest.
 */
export function answer(site: ServedSite, target: string | Reply, incoming: Incoming): Awaitable<Reply> {
  if (site.answer) return site.answer(target, incoming);
  if (typeof target !== "string") return target;
  return admit(incoming, site.limits, site.readMultipart) ?? site.runner.run(target, incoming);
}

/** The `scriptName` and `pathInfo` for `answer`. `base` and `path` are as sent. */
export function pathsOf(base: string, path: string, page?: PageRoute): Pick<Incoming, "scriptName" | "pathInfo"> {
  return {
    scriptName: percentDecode(base) + (page?.scriptName ?? ""),
    pathInfo: page?.pathInfo ?? percentDecode(path),
  };
}

/** HTTP allows these no body, whatever the page wrote. */
export function isBodiless(status: number): boolean {
  return status === 204 || status === 205 || status === 304;
}

/** A request target's path and query. */
export function splitTarget(target: string): [path: string, query: string] {
  const mark = target.indexOf("?");
  return mark < 0 ? [target, ""] : [target.slice(0, mark), target.slice(mark + 1)];
}

/** A path without the prefix `base`, if it has it: some hosts take it off first. */
export function pathUnder(base: string, path: string): string {
  return `${path}/`.startsWith(`${base}/`) ? path.slice(base.length) : path;
}
