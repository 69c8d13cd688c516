import type { Awaitable } from "../../support/awaitable.ts";
import type { Sessions } from "../../page/service.ts";

/** What answers a Pathway send or a TUXEDO call. It serves all requests to a site, and is kept in `site.shared`. */
export interface Server<Call = ServerCall, Reply = Uint8Array> {
  /** Never throws and never retries: after a failure nobody knows how much of the work was done. */
  send(call: Call): Awaitable<Outcome<Reply>>;
  close?(): Awaitable<void>;
}

export interface ServerCall {
  request: Uint8Array;
  /** In milliseconds, waiting for a free server included. May be `Infinity`. */
  timeout: number;
  /** Those of the page that sends. */
  sessions: Sessions;
  /** The number of the page's transaction. The caller begins it, and aborts it when a server leaves work in doubt. */
  transaction?: number;
}

export type TimedCall = Pick<ServerCall, "timeout" | "sessions">;

export type Outcome<Reply = Uint8Array> = { reply: Reply; failure?: undefined } | Failure;

/** Each family turns `failure` into its own error numbers. `reason` is for the log, not for visitors. */
export interface Failure {
  /**
   * - `start`: no server could be started or reached.
   * - `busy`: the time ran out before a server was free.
   * - `timeout`: the time ran out while a server had the message.
   * - `broken`: the server threw, died or answered nonsense.
   */
  failure: "start" | "busy" | "timeout" | "broken";
  reason: string;
}

export const REFUSED: Failure = { failure: "start", reason: "outside I/O is refused (ATP_REFUSE_OUTSIDE_IO)" };

/** Whether the server may have acted on the message. */
export function isInDoubt({ failure }: Failure): boolean {
  return failure === "timeout" || failure === "broken";
}

/** Timers overflow beyond this, and then fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** How long a call may take. A page stops waiting at its own limit, so no server is held much beyond that. */
export function delayOf({ timeout, sessions }: TimedCall): number {
  return Math.min(timeout, (sessions.site.settings.limits.pageSeconds + 1) * 1000, LONGEST_DELAY);
}
