import { failedReply, type Reply } from "../../runtime/support/reply.ts";
import type { Incoming } from "../../runtime/request/incoming.ts";
import { Sessions } from "../../runtime/page/service.ts";
import { createContext } from "../../runtime/site/context.ts";
import type { PageRunner } from "../../runtime/site/runner.ts";
import { type Diagnostic, Report } from "../diagnostics/diagnostic.ts";
import type { Family } from "../page/family.ts";
import { families as allFamilies } from "../families/index.ts";
import { settingsOf } from "../site/settings.ts";
import type { Site } from "../site/site.ts";
import { formatPosition } from "../diagnostics/source-file.ts";
import { answersFor } from "./answers.ts";
import { loadModules } from "./modules.ts";
import { PageThread } from "./page-thread.ts";
import type { Pins } from "./pin.ts";
import type { WorkerSetup } from "./protocol.ts";
import { resourcesOf } from "./resources.ts";
import { ScriptCache } from "./script-cache.ts";
import { ThreadPool } from "./thread-pool.ts";

export interface InterpretOptions {
  /** Called when a file is read and found at fault. A page with errors answers with status 500. */
  onDiagnostics(diagnostics: Diagnostic[]): void;
  log?(line: string): void;
  env?: Readonly<Record<string, unknown>>;
  /** Pins the clock and `Math.random` as pages see them. */
  pins?: Pins;
  /** The most pages that run at once. */
  threads?: number;
  /** By default, all that atpc has. */
  families?: readonly Family[];
}

const THREADS = 8;
/** ATP kept 23 pages unless told otherwise. This is the most that it allowed. */
const CACHE_SIZE = 1024;

/**
 * Runs a site's pages as ATP did: each script as written, in a fresh context, blocking on I/O.
 * @example const reply = await (await createInterpretedSite(site, { onDiagnostics })).run("index.atp", incoming)
 */
export async function createInterpretedSite(site: Site, options: InterpretOptions): Promise<PageRunner> {
  const { onDiagnostics, pins, log = console.error, env = process.env, families = allFamilies } = options;
  const settings = settingsOf(site);
  const cacheSize = Math.max(1, Number(env.ATP_COMPILED_PAGE_CACHE_SIZE ?? CACHE_SIZE) || 1);
  const report = new Report();
  const modules = await loadModules(site, families, report);
  const context = createContext({
    settings,
    env,
    folder: site.root,
    supplies: modules?.supplies,
    log,
    locate: () => undefined,
  });
  if (!modules) {
    onDiagnostics(report.all);
    return { run: () => replyFor(report.all[0]), close: () => context.close() };
  }
  const { worker, services, globals, remove } = modules;
  const scripts = new ScriptCache(site, cacheSize, onDiagnostics);
  const main = { site, scripts, services, globals, findResource: resourcesOf(site, families, onDiagnostics) };
  const setup: WorkerSetup = {
    settings,
    env: Object.fromEntries(Object.entries(env).filter(([, value]) => typeof value === "string")),
    cacheSize,
    globalNames: [...site.globals.exports.keys()],
    pins,
  };
  const pool = new ThreadPool(options.threads ?? THREADS, () => new PageThread(worker, setup, context));

  async function run(name: string, incoming: Incoming): Promise<Reply> {
    const script = scripts.get(name);
    if ("severity" in script) return replyFor(script);
    const sessions = new Sessions(context, incoming.scriptName);
    try {
      return await pool.use((thread) =>
        thread.run({ kind: "job", scriptId: script.id, incoming }, answersFor(main, script, sessions, thread)),
      );
    } catch (error) {
      log(`${name}: ${String(error)}`);
      return failedReply({ position: name, message: String(error) });
    } finally {
      await sessions.end();
    }
  }

  async function close(): Promise<void> {
    await pool.close();
    await context.close();
    remove();
  }

  return { run, close };
}

function replyFor({ span, message }: Diagnostic): Reply {
  return failedReply({ position: formatPosition(span), message });
}
