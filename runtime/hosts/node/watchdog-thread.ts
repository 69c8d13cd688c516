export interface WatchdogData {
  pulse: Int32Array;
  /** 1 from the verdict until the stack has been unwound. */
  isUnwinding: Int32Array;
  /** The key, for `Symbol.for`, of the global function that judges the main thread. */
  judge: string;
  /** Seconds without a pulse or an answer, after which the process is killed. 0 for never. */
  killSeconds: number;
}

/**
 * The watchdog's own thread. It runs from this function's text, so it may use nothing from outside, and gives its
 * inner functions no names, which a bundler might wrap in a helper.
 */
export function watchMainThread(): void {
  const MILLISECONDS_PER_LOOK = 50;
  const QUIET_LOOKS = 3;
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { pulse, isUnwinding, judge, killSeconds } = workerData as WatchdogData;
  let seen = pulse[0];
  // Looks are counted, not time: a machine that was asleep has run no page meanwhile.
  let looks = 0;
  let askedAt: number | undefined;
  setInterval(() => {
    const now = Atomics.load(pulse, 0);
    looks = now === seen ? looks + 1 : 0;
    seen = now;
    if (askedAt !== undefined) {
      // Native code takes no interrupts.
      if (!killSeconds || ((looks - askedAt) * MILLISECONDS_PER_LOOK) / 1000 < killSeconds) return;
      process.kill(process.pid, "SIGKILL");
    }
    if (looks < QUIET_LOOKS) return;
    askedAt = looks;
    // Connected only for the moment: a process that exits with a session open says that it waits for a debugger.
    const session = new (process.getBuiltinModule("node:inspector").Session)();
    session.connectToMainThread();
    const expression = `globalThis[Symbol.for("${judge}")](${now}, ${(looks * MILLISECONDS_PER_LOOK) / 1000})`;
    session.post("Runtime.evaluate", { expression, silent: true }, (_error, answer) => {
      if (answer?.result.value !== true) {
        askedAt = undefined;
        return void setImmediate(() => session.disconnect());
      }
      session.post("Runtime.terminateExecution", () => {
        askedAt = undefined;
        looks = 0;
        Atomics.store(isUnwinding, 0, 0);
        Atomics.notify(isUnwinding, 0);
        setImmediate(() => {
          session.disconnect();
          parentPort!.postMessage("stopped");
        });
      });
    });
  }, MILLISECONDS_PER_LOOK);
}
