export interface Timer {
  /** Starts the time again. */
  refresh(): void;
  clear(): void;
}

/** What `setTimeout` can count. It takes anything longer for one millisecond. */
export const LONGEST_MILLISECONDS = 2 ** 31 - 1;
/** A timer that is later than this was held up by code that kept the thread. */
const LATE_MILLISECONDS = 50;

/**
 * Limits a wait for a peer. While another page computes, nothing is sent or read, and when it stops, timers run before
 * sockets are read. So time that the thread was held is given again, and what has arrived is read before `expire`.
 */
export function waitForPeer(milliseconds: number, expire: () => void): Timer {
  const whole = Math.min(milliseconds, LONGEST_MILLISECONDS);
  let timeout: ReturnType<typeof setTimeout> | undefined;
  let isCleared = false;
  function start(delay: number): void {
    clearTimeout(timeout);
    if (isCleared) return;
    const due = performance.now() + delay;
    const own = (timeout = setTimeout(() => {
      const late = performance.now() - due;
      if (late > LATE_MILLISECONDS) return start(Math.min(late, whole));
      (globalThis.setImmediate ?? setTimeout)(() => !isCleared && timeout === own && expire());
    }, delay));
  }
  start(whole);
  return {
    refresh: () => start(whole),
    clear() {
      isCleared = true;
      clearTimeout(timeout);
    },
  };
}
