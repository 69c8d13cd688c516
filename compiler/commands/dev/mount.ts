import type { IncomingMessage, ServerResponse } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { toHandler } from "../../../runtime/hosts/node/handler.ts";
import { isBareError } from "../../../runtime/site/layers/error-pages.ts";
import type { ServedSite } from "../../../runtime/site/served-site.ts";
import type { Reply } from "../../../runtime/support/reply.ts";
import { layersOf } from "../../build/layers.ts";
import { type DevOptions, DevSite, type Outcome } from "./dev-site.ts";
import { errorPage } from "./error-page.ts";
import type { Reloader } from "./reloader.ts";
import type { Tools } from "./tools.ts";
import { Watcher } from "./watcher.ts";

export interface MountOptions extends DevOptions {
  folder: string;
  /** Such as `/tools`; empty for the root. */
  prefix: string;
  /** Served beside the site, and closed with it. */
  tools?: Tools;
  /** Called once the pages that a change affects are compiled. */
  onRebuilt?(rebuild: { files: string[]; pages: number; milliseconds: number }): void;
}

/** One site in the dev server, kept in step with its folder. */
export class Mount {
  readonly prefix: string;
  readonly #options: MountOptions;
  readonly #reloader: Reloader;
  readonly #watcher: Watcher;
  #current: DevSite;
  /** Requests wait for this, so that none sees a site that is half opened. */
  #reopening: Promise<void> | undefined;

  static async open(options: MountOptions, reloader: Reloader): Promise<Mount> {
    const mount = new Mount(await DevSite.open(options.folder, options), options, reloader);
    await Promise.all([mount.#watcher.ready, mount.#compileStale()]);
    mount.#current.checkSettings();
    return mount;
  }

  private constructor(first: DevSite, options: MountOptions, reloader: Reloader) {
    this.prefix = options.prefix;
    this.#options = options;
    this.#reloader = reloader;
    this.#current = first;
    this.#watcher = new Watcher(first.site.root, (files) => this.#takeChanges(files), options.log);
    this.#watcher.follow(first.modules);
  }

  /** Brings the site up to date with files that were saved, added or removed. */
  async update(files: string[]): Promise<void> {
    await this.#reopening;
    const start = performance.now();
    const need = this.#current.noteChanges(files);
    if (need === "nothing") return;
    if (need === "reopen") await this.#reopen();
    // A page that a browser asks for is compiled at once, ahead of the rest.
    this.#reloader.reload();
    const pages = this.#current.pages.stale.size;
    await this.#compileStale();
    if (need === "reopen") this.#current.checkSettings();
    this.#options.onRebuilt?.({ files, pages, milliseconds: performance.now() - start });
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    await this.#reopening;
    if (this.#current.isOutOfDate) await this.#reopen().then(() => this.#reloader.reload());
    const { version } = this.#reloader;
    const { site } = this.#current;
    const finish = (outcome: Outcome): Reply => {
      const reply = Array.isArray(outcome) ? errorPage(outcome, this.#current.link) : outcome;
      // With the script, it would no longer be bare.
      if (isBareError(reply) && site.config.errorPages[reply.status]) return reply;
      return this.#reloader.addTo(reply, request.rawHeaders, request.method!, version);
    };
    const tools = this.#options.tools?.answers(request.url!.slice(this.prefix.length)) && this.#options.tools;
    const served = tools ? this.#current.serveTools(tools, finish) : this.#current.serve(finish);
    const base = this.prefix + (tools ? tools.prefix : "");
    const mount = { base, target: request.url!.slice(base.length), variables: {} };
    if (served) {
      const layered = (tools ? [] : layersOf(site)).reduce<ServedSite>((inner, { wrap }) => wrap(inner), served);
      return toHandler({ ...served, ...layered })(request, response, base ? mount : undefined);
    }
    const { status, headers, body } = finish(this.#current.report.all);
    response.writeHead(status, [...headers]).end(body);
  }

  async close(): Promise<void> {
    await this.#watcher.close();
    await this.#options.tools?.close();
    await this.#reopening;
    this.#current.pages.stale.clear();
    await this.#current.close();
  }

  #takeChanges(files: string[]): void {
    this.update(files).catch((error: unknown) => this.#options.log(`while rebuilding: ${String(error)}`));
  }

  #reopen(): Promise<void> {
    const replace = async (): Promise<void> => {
      this.#current = await DevSite.open(this.#options.folder, this.#options, this.#current);
      this.#watcher.follow(this.#current.modules);
      void this.#compileStale();
    };
    return (this.#reopening ??= replace().finally(() => (this.#reopening = undefined)));
  }

  /** Yields between pages, so that requests are answered meanwhile. */
  async #compileStale(): Promise<void> {
    const { pages } = this.#current;
    for (const name of pages.stale) {
      await nextTurn();
      try {
        if (pages.stale.has(name)) pages.get(name);
      } catch (error) {
        this.#options.log(`${name}: atpc failed to compile this page: ${(error as Error).stack}`);
      }
    }
  }
}
