import { percentDecode } from "../request/decode-text.ts";
import { type ClosableContext, createContext } from "../site/context.ts";
import { type FetchOptions, fetchFrom } from "../site/fetch.ts";
import { type RenderFields, renderFrom } from "../site/render.ts";
import { createCompiledRunner } from "../site/runner.ts";
import type { BuiltSite, ServedSite } from "../site/served-site.ts";
import { createLocator, readMapBeside } from "./node/locate.ts";

/** What the esbuild plugin makes of a page. `templates/hosts/pages.d.ts` declares the same for its users. */
export interface ImportedPage {
  render(fields?: RenderFields): Promise<Uint8Array>;
  fetch(request: Request, options?: Pick<FetchOptions, "variables">): Promise<Response>;
  close(): Promise<void>;
}

/** `built` is a site of that one page. The pages of one site have one `shared`, and so one pool of connections. */
export function importPage(built: BuiltSite, name: string, shared: { context?: ClosableContext }): ImportedPage {
  const { settings, pages, supplies, readMultipart } = built;
  const locate = createLocator(readMapBeside);
  const context = (shared.context ??= createContext({ settings, env: globalThis.process?.env, locate }));
  Object.assign(context.supplies, supplies);
  const site: ServedSite = {
    // The program has chosen the page, whatever the path.
    router: { route: (_method, path) => ({ kind: "page", name, scriptName: percentDecode(path), pathInfo: "" }) },
    runner: createCompiledRunner(pages, context),
    limits: settings.limits,
    readMultipart,
    guard: built.guard?.(context),
    log: context.log,
  };
  const target = name.split("/").map(encodeURIComponent).join("/");
  return {
    render: (fields) => renderFrom(site, target, fields),
    fetch: (request, options) => fetchFrom(site, noFile, request, { variables: options?.variables }),
    close: context.close,
  };
}

function noFile(name: string): never {
  throw new Error(`${name} is no page`);
}
