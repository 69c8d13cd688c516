// A page checks its limits in its own loops. A backtracking pattern, or a loop in the site's TypeScript, has no such
// check, and never gives the thread back. So a second thread watches the pulse of this one, and when that stops,
// interrupts it through the inspector: first to ask, and then to unwind the stack. The heap survives, and with it
// the site's `globals` and the other requests.
import { type Page, timeLimitError } from "../../page/page.ts";
import { abandonPage } from "../../page/run-page.ts";
import type { Incoming } from "../../request/incoming.ts";
import type { Dynamic } from "../../support/dynamic.ts";
import { LimitError } from "../../support/errors.ts";
import type { Log } from "../../support/log.ts";
import type { Reply } from "../../support/reply.ts";
import type { Limits } from "../../support/settings.ts";
import { checkMemory } from "./memory.ts";
import { superviseThread } from "./supervise.ts";
import { type WatchdogData, watchMainThread } from "./watchdog-thread.ts";

export interface WatchdogOptions {
  limits: Limits;
  log: Log;
  /** Takes the reply of a page whose caller may have been unwound with it. */
  onAbandoned(incoming: Incoming, reply: Reply): void;
  /** V8 drops the promise callbacks that were queued behind the runaway, and some may have been for other requests. */
  onUnwound?(): void;
  /** Whether another process will take this one's place, so that killing it is a way out. */
  isReplaceable?: boolean;
}

const JUDGE = "atpc.judge";
const MILLISECONDS_PER_BEAT = 100;
/** Code that belongs to no page, such as a module that is loading, gets this long however short a page's time is. */
const LEAST_SECONDS_WITHOUT_PAGE = 5;
const MOST_MILLISECONDS_TO_UNWIND = 2000;
const STACK_FRAMES = 64;

/**
 * Makes the limits hold whatever a page does. Only for a process that is ours alone.
 * Gives the function that stops it: Node speaks of a debugger if the process exits in the middle of a question.
 */
export function startWatchdog(options: WatchdogOptions): () => Promise<unknown> {
  const { limits, log, onAbandoned, onUnwound, isReplaceable } = options;
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, STACK_FRAMES);
  const supervision = superviseThread();
  const pulse = new Int32Array(new SharedArrayBuffer(4));
  const isUnwinding = new Int32Array(new SharedArrayBuffer(4));
  /** The page that last began or resumed, unless one has ended since, or the event loop has turned. */
  let latest: Page | undefined;
  supervision.enter = (page) => {
    // The page has ended by itself after all. Unless it waits here, it is unwound in the middle of its log line.
    if (stopped) Atomics.wait(isUnwinding, 0, 1, MOST_MILLISECONDS_TO_UNWIND);
    latest = page as Page | undefined;
    pulse[0]++;
  };
  let verdict: { pulse: number; page: Page | undefined; error: Error } | undefined;
  let stopped: typeof verdict;

  /** Runs in the middle of whatever keeps the thread. Gives true to have that unwound. */
  function judge(seenPulse: number, seconds: number): boolean {
    if (seenPulse !== pulse[0] || process.getBuiltinModule("node:inspector").url()) return false;
    // What runs during a wait may be anyone's. Whoever waits for it will reach their own limit.
    const page = latest?.isWaiting ? undefined : latest;
    if (verdict?.pulse === seenPulse) {
      // The page has had a moment to notice by itself.
      page?.isolation?.leave();
      // Those that waited behind it are excused. Its own `start` no longer matters, and the memory has been seen to.
      const now = performance.now();
      if (page) supervision.check!(now, now - seconds * 1000, now, 0);
      stopped = verdict;
      isUnwinding[0] = 1;
      forgetAsyncContexts();
      return true;
    }
    const most = latest ? limits.pageSeconds : Math.max(limits.pageSeconds, LEAST_SECONDS_WITHOUT_PAGE);
    const error =
      seconds > most || (page && page.elapsed() > most)
        ? timeLimitError({ settings: { limits } })
        : checkMemory(limits.memoryBytes);
    if (!error) return false;
    verdict = { pulse: seenPulse, page, error };
    // What it was about to do no longer counts, be it an orderly `atp.quit`.
    if (page && !(page.ending instanceof Error)) page.ending = error;
    return false;
  }

  async function recover(): Promise<void> {
    const { page, error } = stopped!;
    verdict = stopped = undefined;
    onUnwound?.();
    if (!page) {
      const stack = [...(error.stack ?? "").matchAll(/^ +at (.*)/gm)].map(([, frame]) => frame).slice(2);
      return log(`stopped code that no page was running: ${error.message}`, { kind: "failure", stack });
    }
    const reply = await abandonPage(page);
    // If its caller is still there, that has the reply by then.
    setImmediate(() => onAbandoned(page.incoming, reply));
  }

  Object.defineProperty(globalThis, Symbol.for(JUDGE), { value: judge });
  setInterval(() => supervision.enter!(), MILLISECONDS_PER_BEAT).unref();
  const killSeconds = isReplaceable ? Math.max(limits.pageSeconds, LEAST_SECONDS_WITHOUT_PAGE) : 0;
  const workerData: WatchdogData = { pulse, isUnwinding, judge: JUDGE, killSeconds };
  const script = new URL(`data:text/javascript,${encodeURIComponent(`(${watchMainThread})()`)}`);
  const onError = (error: unknown): void => log(`only a page's own loops can be stopped: ${String(error)}`);
  try {
    // Without this process's flags and variables, which may preload an agent or a loader.
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const worker = new Worker(script, { workerData, execArgv: [], env: {} });
    worker
      .on("message", () => void recover())
      .on("error", onError)
      .unref();
    return () => worker.terminate();
  } catch (error) {
    // Node's permission model may forbid threads.
    onError(error);
    return async () => {};
  }
}

/**
 * Node aborts if a timer's callback, or a promise's under `AsyncLocalStorage`, is left without its context being
 * closed. Its handler of uncaught exceptions is the one thing that closes them all.
 */
function forgetAsyncContexts(): void {
  const isCaptured = process.hasUncaughtExceptionCaptureCallback();
  if (!isCaptured) process.setUncaughtExceptionCaptureCallback(() => {});
  (process as Dynamic)._fatalException(new LimitError("a page is being stopped"));
  if (!isCaptured) process.setUncaughtExceptionCaptureCallback(null);
}
