import type { Awaitable } from "../support/awaitable.ts";
import { Page } from "../page/page.ts";
import { failedReply, type Reply } from "../support/reply.ts";
import type { Incoming } from "../request/incoming.ts";
import { type PageModule, runPage } from "../page/run-page.ts";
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
  function start(name: string, module: PageModule, incoming: Incoming): Awaitable<Reply> {
    loaded.set(name, module);
    return runPage(module, new Page(context, incoming));
  }

  function fail(name: string, reason: unknown): Reply {
    const message = `the page could not be loaded: ${String(reason)}`;
    context.log(`${name}: ${message}`);
    return failedReply({ position: name, message });
  }

  return {
    run(name, incoming) {
      const module = loaded.get(name);
      if (module) return runPage(module, new Page(context, incoming));
      if (!Object.hasOwn(loaders, name)) return fail(name, "the site has no such page");
      const loader = loaders[name];
      const loading = typeof loader === "string" ? importScript!(loader) : loader();
      if (!(loading instanceof Promise)) return start(name, loading, incoming);
      return loading.then(
        (arrived) => start(name, arrived, incoming),
        (error: unknown) => fail(name, error),
      );
    },
    close: () => context.close(),
  };
}
