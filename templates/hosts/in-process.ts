// The entry of a bundle that the compiler loads into its own process. It carries its own copy of the runtime.
import built from "#site";
import type { Page } from "../../runtime/page/page.ts";
import type { PageModule } from "../../runtime/page/run-page.ts";
import type { ContextOptions } from "../../runtime/site/context.ts";
import type { PageRunner } from "../../runtime/site/runner.ts";
import { openBuiltSite } from "../../runtime/site/served-site.ts";

/** `watch` gets each run of a page before it starts. */
export function open(host: Omit<ContextOptions, "settings">, watch?: (page: Page) => void): PageRunner {
  if (!watch) return openBuiltSite(built, host).runner;
  const watched = new Map<string, PageModule>();
  for (const [name, load] of Object.entries(built.pages)) {
    // This bundle has its pages in it, so they load at once.
    const module = (load as () => PageModule)();
    watched.set(name, {
      ...module,
      render(page) {
        watch(page);
        return module.render(page);
      },
    });
  }
  return openBuiltSite(built, host, watched).runner;
}
