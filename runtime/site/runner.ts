import { type Awaitable, after } from "../support/awaitable.ts";
import { Page } from "../page/page.ts";
import { failedReply, type Reply } from "../support/reply.ts";
import type { Incoming } from "../request/incoming.ts";
import { type PageModule, runPage } from "../page/run-page.ts";
import { describeRequest, logAccess, wantsAccessLog } from "../page/request-log.ts";
import type { ClosableContext } from "./context.ts";

/** Runs a site's pages, compiled or interpreted. */
export interface PageRunner {
  /** `name` is the page's file name from the site's root. A page that fails gives a reply too. */
  run(name: string, incoming: Incoming): Awaitable<Reply>;
  /** Releases what the site holds, such as connections. */
  close(): Promise<void>;
}

/** By the page's file name. A string is the name of the page's script, which only the host can find. */
export type PageLoaders = Readonly<Record<string, string | (() => Awaitable<PageModule>)>>;

/** Loads each page on its first request. From then on, a page with no I/O is answered synchronously. */
export function createCompiledRunner(
  loaders: PageLoaders,
  context: ClosableContext,
  loaded = new Map<string, PageModule>(),
  importScript?: (script: string) => Promise<PageModule>,
): PageRunner {
  function fail(name: string, incoming: Incoming, reason: unknown): Reply {
    const message = `the page could not be loaded: ${String(reason)}`;
    context.log(`${name}: ${message}`, { kind: "failure", ...describeRequest(incoming) });
    return failedReply({ position: name, message });
  }

  function run(name: string, incoming: Incoming): Awaitable<Reply> {
    const module = loaded.get(name);
    if (module) {
      const page = new Page(context, incoming);
      return context.supervision.trace?.(name, page, module, runPage) ?? runPage(module, page);
    }
    if (!Object.hasOwn(loaders, name)) return fail(name, incoming, "the site has no such page");
    const loader = loaders[name];
    const loading = typeof loader === "string" ? importScript!(loader) : loader();
    const start = (arrived: PageModule): Awaitable<Reply> => (loaded.set(name, arrived), run(name, incoming));
    if (!(loading instanceof Promise)) return start(loading);
    return loading.then(start, (error: unknown) => fail(name, incoming, error));
  }

  function runLogged(name: string, incoming: Incoming): Awaitable<Reply> {
    const began = performance.now();
    return after(run(name, incoming), (reply) => {
      logAccess(context.log, describeRequest(incoming), reply.status, began, incoming.variables.REMOTE_ADDR);
      return reply;
    });
  }

  return {
    run: wantsAccessLog(context.env) && !context.supervision.logsAccess ? runLogged : run,
    close: () => context.close(),
  };
}
