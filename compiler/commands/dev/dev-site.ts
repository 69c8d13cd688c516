import fs from "node:fs";
import inspector from "node:inspector";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { UNREAD_LINE } from "../../../runtime/families/sql/unread-faults.ts";
import type { NodeSite } from "../../../runtime/hosts/node/folder.ts";
import type { Log } from "../../../runtime/support/log.ts";
import { type Reply, textReply } from "../../../runtime/support/reply.ts";
import { headerOf } from "../../../runtime/request/headers.ts";
import type { Incoming } from "../../../runtime/request/incoming.ts";
import type { PageRunner } from "../../../runtime/site/runner.ts";
import { checkHosting } from "../../build/check-hosting.ts";
import type { CompileResult } from "../../page/index.ts";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import { sqlcodeUnread } from "../../families/sql/diagnostics.ts";
import { createInterpretedSite } from "../../interpret/index.ts";
import { CONFIG_FILE } from "../../site/config.ts";
import { SiteFiles } from "../../site/files.ts";
import { loadSite } from "../../site/load-site.ts";
import type { Site } from "../../site/site.ts";
import { createLinker, type Linker } from "./editor-link.ts";
import { type Engine, type Host, startEngine } from "./engine.ts";
import { errorPage, failureAsDiagnostic, spanAt, withWarnings } from "./error-page.ts";
import { Inputs } from "./inputs.ts";
import { listingPage } from "./listing.ts";
import { PageSet } from "./page-set.ts";
import { DevRouter } from "./router.ts";
import { Supplies } from "./supplies.ts";
import type { Tools } from "./tools.ts";

export interface DevOptions extends Host {
  interpret?: boolean;
  onDiagnostics(diagnostics: Diagnostic[]): void;
  /** Called for each page that is compiled. */
  onCompiled?(name: string): void;
}

/** A page's clock runs on while it stands at a breakpoint. */
const SECONDS_UNDER_DEBUGGER = 3600;

/** What a page gave, or why it gave nothing. */
export type Outcome = Reply | Diagnostic[];

/** A site under one configuration. Its pages, modules and other files may change. */
export class DevSite {
  readonly site: Site;
  readonly pages: PageSet;
  readonly link: Linker;
  /** Faults that leave no page able to run. */
  report = new Report();
  readonly #options: DevOptions;
  readonly #router: DevRouter;
  /** For each request under way: what has been logged meanwhile. */
  readonly #logs = new Set<Parameters<Log>[]>();
  #files: SiteFiles;
  /** When one of these two changes, the site must be opened again. */
  #inputs!: Inputs;
  #supplies!: Supplies;
  #engine: Engine | undefined;
  #interpreter: Promise<PageRunner> | undefined;

  /** The compiled pages of `previous` are kept if nothing that they are made from has changed. Else it is closed. */
  static async open(folder: string, options: DevOptions, previous?: DevSite): Promise<DevSite> {
    const report = new Report();
    const loaded = loadSite(folder, report);
    const { limits } = loaded.config;
    if (inspector.url()) limits.pageSeconds = Math.max(limits.pageSeconds, SECONDS_UNDER_DEBUGGER);
    const opened = previous && compilesAlike(previous.site, loaded) ? previous : new DevSite(loaded, options);
    if (opened !== previous) previous?.pages.stale.clear();
    await previous?.close();
    await opened.#start(report);
    return opened;
  }

  private constructor(loaded: Site, options: DevOptions) {
    const log: Host["log"] = (...entry) => {
      for (const entries of this.#logs) entries.push(entry);
      options.log(...entry);
    };
    this.#options = { ...options, log };
    this.#files = new SiteFiles(loaded.root);
    this.site = {
      ...loaded,
      list: () => this.#files.listWithout(loaded.config.exclude),
      find: (name) => this.#files.find(name),
    };
    this.link = createLinker(loaded.root, options.env);
    this.pages = new PageSet(this.site, (name, result) => this.#announce(name, result));
    this.#router = new DevRouter(this.site, this.pages, (name) => this.#inputs.has(name));
  }

  get isOutOfDate(): boolean {
    return this.#inputs.isEdited() || this.#supplies.isOutOfDate();
  }

  /** The files that the site's running modules were made from, some of which may lie outside it. */
  get modules(): string[] {
    return this.#inputs.names();
  }

  /** Takes in the files that were saved, added or removed, and tells what that calls for. */
  noteChanges(names: readonly string[]): "reopen" | "reload" | "nothing" {
    const listed = new Set(this.site.list());
    const wasServed = names.some((name) => this.#router.isStatic(name));
    const hasMoved = names.some((name) => listed.has(name) !== fs.existsSync(path.join(this.site.root, name)));
    if (hasMoved) this.#files = new SiteFiles(this.site.root);
    const isUsed = [hasMoved && this.pages.relist(), ...names.map((name) => this.pages.noteEdit(name))].includes(true);
    if (hasMoved) this.#router.relist();
    if (!this.#engine || this.isOutOfDate) return "reopen";
    // The interpreter watches scripts itself, but keeps dictionaries and the like.
    const isScript = (name: string): boolean => this.#router.isPage(name) || this.pages.isIncluded(name);
    if (isUsed && !names.every(isScript)) void this.#stopInterpreter();
    return isUsed || wasServed || names.some((name) => this.#router.isStatic(name)) ? "reload" : "nothing";
  }

  /** Tells of faults in the settings of the families that the pages use. */
  checkSettings(): void {
    const report = Object.assign(new Report(), { judge: this.report.judge });
    checkHosting(this.site, this.pages.outputs(), "node", report);
    this.#options.onDiagnostics(report.all);
  }

  /** The site as a host takes it, with `finish` making each response. Undefined while `report` has errors. */
  serve(finish: (outcome: Outcome) => Reply): NodeSite | undefined {
    const run = async (name: string, incoming: Incoming): Promise<Reply> => finish(await this.#run(name, incoming));
    return (
      this.#engine && {
        ...this.#engine.served,
        router: this.#router,
        runner: { run, close: () => this.close() },
        pathOf: (name) => path.join(this.site.root, name),
      }
    );
  }

  /** The same for the browser tools, working on this site. */
  serveTools(tools: Tools, finish: (outcome: Outcome) => Reply): NodeSite | undefined {
    return this.#engine && tools.serve(this.site, this.#engine, finish);
  }

  async close(): Promise<void> {
    await this.#stopInterpreter();
    await this.#engine?.served.runner.close();
  }

  async #start(report: Report): Promise<void> {
    const { site } = this;
    const [inputs, supplies] = [new Inputs(site), new Supplies(site)];
    for (const name of [CONFIG_FILE, site.config.globals]) if (name) inputs.add(name);
    [this.#inputs, this.#supplies, this.report] = [inputs, supplies, report];
    this.#engine = report.hasErrors ? undefined : await startEngine({ site, supplies, inputs }, this.#options, report);
    this.#options.onDiagnostics(report.all);
  }

  async #run(name: string, incoming: Incoming): Promise<Outcome> {
    if (this.#router.isFolder(name)) return listingPage(name.slice(1), this.#router.pagesIn(name));
    if (!this.#router.isPage(name)) return this.#router.replyWithFile(name);
    const result = this.pages.get(name);
    if (this.pages.isPart(name)) return textReply(404, "Not Found");
    const errors = this.#judge(result).filter(({ severity }) => severity === "error");
    const { interpret, env, log } = this.#options;
    if (errors.length > 0 && !interpret) return errors;
    if (interpret) this.#interpreter ??= createInterpretedSite(this.site, { env, log, onDiagnostics() {} });
    const entries: Parameters<Log>[] = [];
    let reply: Reply;
    try {
      this.#logs.add(entries);
      reply = await (interpret
        ? (await this.#interpreter!).run(name, incoming)
        : this.#engine!.run(name, result.output!, incoming));
    } finally {
      this.#logs.delete(entries);
    }
    const unread = this.#findUnread(
      entries.map(([line]) => line),
      name,
      result,
    );
    if (!reply.failure) return withWarnings(reply, unread, this.link);
    const isRefused = errors.some(({ message }) => message === reply.failure!.message);
    if (isRefused) return errors;
    const id = headerOf(reply.headers, "x-request-id");
    const stack = entries.find(([, detail]) => detail?.stack && detail.requestId === id)?.[1]?.stack ?? [];
    const calls = stack.map((position) => spanAt(this.site, name, position));
    return errorPage([failureAsDiagnostic(this.site, name, reply.failure), ...unread], this.link, { calls, incoming });
  }

  /** The SQL errors that the page never read. Another page may have been running too, so only its own files count. */
  #findUnread(lines: string[], name: string, { includes }: CompileResult): Diagnostic[] {
    return lines.flatMap((line) => {
      const [, position, message] = UNREAD_LINE.exec(line) ?? [];
      const file = position?.replace(/:\d+:\d+$/, "");
      if (file !== name && !includes.has(file)) return [];
      return this.report.judge(sqlcodeUnread(spanAt(this.site, name, position), message)) ?? [];
    });
  }

  #judge({ diagnostics }: CompileResult): Diagnostic[] {
    return diagnostics.flatMap((diagnostic) => this.report.judge(diagnostic) ?? []);
  }

  #announce(name: string, result: CompileResult): void {
    this.#options.onCompiled?.(name);
    if (result.diagnostics.length === 0) return;
    if (result.output) return this.#options.onDiagnostics(this.#judge(result));
    // Whether it is only a part of another page is known once the rest are compiled.
    const tell = (): void => {
      if (this.pages.stale.size > 0) setTimeout(tell, 20).unref();
      else if (!this.pages.isPart(name)) this.#options.onDiagnostics(this.#judge(result));
    };
    tell();
  }

  async #stopInterpreter(): Promise<void> {
    const stopping = this.#interpreter;
    this.#interpreter = undefined;
    await (await stopping)?.close();
  }
}

function compilesAlike(...sites: [Site, Site]): boolean {
  const [one, other] = sites.map(({ config, globals }) => [config, globals]);
  return isDeepStrictEqual(one, other);
}
