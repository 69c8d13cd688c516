import { type FetchOptions, fetchFrom } from "../../site/fetch.ts";
import { type RenderFields, renderFrom } from "../../site/render.ts";
import type { NodeSite } from "./folder.ts";
import { type Middleware, type MiddlewareOptions, toMiddleware } from "./middleware.ts";
import { superviseThread } from "./supervise.ts";

/** The default export of `site.mjs`. `templates/hosts/node/site.d.mts` declares the same for its users. */
export interface SiteLibrary {
  fetch(request: Request, options?: FetchOptions): Promise<Response>;
  middleware(options?: MiddlewareOptions): Middleware;
  /** @example const html = await site.render("/index.atp", { name: "Ada" }); */
  render(path: string, fields?: RenderFields): Promise<Uint8Array>;
  close(): Promise<void>;
}

export function toLibrary(site: NodeSite): SiteLibrary {
  superviseThread();
  async function openFile(name: string): Promise<ReadableStream<Uint8Array>> {
    const file = await process.getBuiltinModule("node:fs/promises").open(site.pathOf(name));
    return process
      .getBuiltinModule("node:stream")
      .Readable.toWeb(file.createReadStream()) as ReadableStream<Uint8Array>;
  }
  return {
    fetch: (request, options) => fetchFrom(site, openFile, request, options),
    middleware: (options) => toMiddleware(site, options),
    render: (path, fields) => renderFrom(site, path, fields),
    close: () => site.runner.close(),
  };
}
