import type { Awaitable } from "../../support/awaitable.ts";
import { waitForPeer } from "../../support/timer.ts";
import { delayOf, type Failure, type Outcome, type Server, type TimedCall } from "./server.ts";

/** `signal` gives one that aborts when the page has stopped waiting. It is made on demand, as few servers look. */
export type Answer<Call, Reply = Uint8Array> = (call: Call, signal: () => AbortSignal) => Awaitable<Reply>;

/** A server that is a function in the bundle. One that answers at once costs no promise and no timer. */
export function moduleServer<Call extends TimedCall, Reply = Uint8Array>(
  answer: Answer<Call, Reply>,
): Server<Call, Reply> {
  return {
    send(call) {
      let controller: AbortController | undefined;
      const control = (): AbortController => (controller ??= new AbortController());
      let reply;
      try {
        reply = answer(call, () => control().signal);
      } catch (error) {
        return threw(error);
      }
      if (!(reply instanceof Promise)) return { reply };
      return new Promise<Outcome<Reply>>((resolve) => {
        const delay = delayOf(call);
        const timer = waitForPeer(delay, () => {
          resolve({ failure: "timeout", reason: `it gave no reply in ${delay} ms` });
          control().abort();
        });
        void reply
          .then((value) => resolve({ reply: value }))
          .catch((error) => resolve(threw(error)))
          .finally(() => timer.clear());
      });
    },
  };
}

function threw(error: unknown): Failure {
  return { failure: "broken", reason: `it threw ${(error instanceof Error && error.stack) || String(error)}` };
}
