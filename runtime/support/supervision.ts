import type { Awaitable } from "./awaitable.ts";
import type { Dynamic } from "./dynamic.ts";
import type { Reply } from "./reply.ts";

/**
 * What the pages of one thread have in common: they take turns on it, and share its heap. A Worker can see neither, and
 * leaves this empty; `hosts/node/supervise.ts` fills it in. Times are as `performance.now` gives them, and a page is
 * known by the `start` of its clock.
 */
export interface Supervision {
  /** Hears of each page that begins or resumes, and with no page, of each end. */
  enter?(page?: object): void;
  /** Hears that a page has kept the thread between two times. Gives an error if it finds the heap too full. */
  check?(start: number, from: number, to: number, memoryBytes: number): Error | undefined;
  /** Milliseconds for which other pages have held a page up. */
  heldUp?(start: number): number;
  /** Runs the page by `run`, if anyone traces pages. */
  trace?(name: string, page: Dynamic, module: Dynamic, run: Dynamic): Awaitable<Reply> | undefined;
  /** Whether the host logs each request itself, static files too. */
  logsAccess?: boolean;
  /** Throws once the request that last called a service has passed a limit. For a service that computes for long. */
  checkCaller?(): void;
}

/** A global, since one process can hold several bundles, each with its own copy of the runtime. */
export function supervisionOfThread(): Supervision {
  return ((globalThis as Dynamic)[Symbol.for("atpc.supervision")] ??= {});
}
