// What the esbuild plugin makes of a page. Add "atpc/pages" to "types" in tsconfig.json.
declare module "*.atp" {
  type Upload = { filename: string; type: string; bytes: Uint8Array };

  /** Runs the page as a GET and gives its body. Throws if the page fails. */
  export function render(fields?: Record<string, string | number | boolean | Upload>): Promise<Uint8Array>;
  /** Runs the page for a request to any path. `variables` are CGI variables. */
  export function fetch(request: Request, options?: { variables?: Record<string, string> }): Promise<Response>;
  /** Releases what the pages of this site hold, such as connections. */
  export function close(): Promise<void>;
}
