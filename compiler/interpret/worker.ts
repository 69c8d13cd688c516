import { workerData } from "node:worker_threads";
import { takeBody } from "../../runtime/support/reply.ts";
import { createContext } from "../../runtime/site/context.ts";
import { BlockingPage } from "./blocking-page.ts";
import { Channel } from "./channel.ts";
import { type LoadedScript, loadScript, locateIn } from "./loaded-script.ts";
import type { LinkedFamily } from "./page-globals.ts";
import { pin } from "./pin.ts";
import type { FromWorker, Job, ToWorker, WorkerData } from "./protocol.ts";
import { Realm } from "./realm.ts";
import { Recent } from "./recent.ts";
import { runScript } from "./run-script.ts";

const STACK_FRAMES = 64;

/** A worker's life: one page at a time. `globals` is absent if that module runs on the main thread. */
export function servePages(families: readonly LinkedFamily[], globals?: Record<string, unknown>): void {
  const { end, settings, env, cacheSize, globalNames, pins }: WorkerData = workerData;
  const channel = new Channel<ToWorker, FromWorker>(end);
  const cache = new Recent<number, LoadedScript>(cacheSize);
  /** The scripts of the request under way. */
  const running = new Map<number, LoadedScript>();
  const site = createContext({
    settings,
    env,
    log: (line, detail) => channel.send({ kind: "log", line, detail }),
    locate: (error, stack) => locateIn(running, error, stack),
  });
  let realm = new Realm();

  function load(id: number, page: BlockingPage): LoadedScript {
    const script = running.get(id) ?? cache.get(id) ?? cache.set(id, loadScript(page.ask({ kind: "script", id })));
    running.set(id, script);
    return script;
  }

  function run({ scriptId, incoming }: Job): void {
    if (pins) pin(realm.global, pins);
    const page = new BlockingPage(site, incoming, channel, realm.global);
    const executed = new Map<string, LoadedScript>();
    const reply = runScript(load(scriptId, page), page, realm, {
      families,
      globalNames,
      readGlobal: (name) => (globals ?? page.remoteGlobals)[name],
      findExecuted(written) {
        if (!executed.has(written)) executed.set(written, load(page.ask({ kind: "execute", written }), page));
        return executed.get(written)!;
      },
    });
    page.leaveGlobals();
    const body = takeBody(reply);
    channel.send({ kind: "reply", reply: { ...reply, body, lender: undefined } }, [body.buffer as ArrayBuffer]);
    running.clear();
    // Made now, so that the next request need not wait for it.
    realm = new Realm();
  }

  // For the site's globals, which run outside the page's context.
  if (pins) pin(globalThis, pins);
  Error.stackTraceLimit = STACK_FRAMES;
  // A promise that a page leaves behind may fail, or write after the page's end. Nobody is waiting for it.
  process.on("unhandledRejection", () => {});
  channel.listen((message) => message.kind === "job" && run(message));
  channel.send({ kind: "ready" });
}
