import type { IncomingMessage, ServerResponse } from "node:http";

type Variables = Record<string, string>;
type Upload = { filename: string; type: string; bytes: Uint8Array };

declare const site: {
  /**
   * Answers as the server would. `base` is the prefix that the site is mounted at; `variables` are CGI variables.
   * @example app.all("/legacy/*", (c) => site.fetch(c.req.raw, { base: "/legacy" }));
   */
  fetch(request: Request, options?: { base?: string; variables?: Variables }): Promise<Response>;
  /**
   * A handler for Express or `node:http`. What the site has no page or file for goes to `next`.
   * @example app.use("/legacy", site.middleware());
   */
  middleware(options?: {
    variables?(request: IncomingMessage): Variables;
  }): (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;
  /**
   * Runs a page as a GET and gives its body. Throws if there is no such page, or if it fails.
   * @example const html = await site.render("/index.atp", { name: "Ada" });
   */
  render(path: string, fields?: Record<string, string | number | boolean | Upload>): Promise<Uint8Array>;
  /** Releases what the site holds, such as connections. */
  close(): Promise<void>;
};
export default site;
