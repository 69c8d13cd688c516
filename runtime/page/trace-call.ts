import type { Awaitable } from "../support/awaitable.ts";
import type { Dynamic } from "../support/dynamic.ts";
import { type Channel, openChannel, type PageEvent } from "./tracing.ts";

/** A call of a service that subscribers hear of. Neither function passes on a parameter, a row or a message. */
interface Traced {
  method: string;
  channel: "atpc.statement" | "atpc.send";
  describe(args: Dynamic[]): object;
  summarize(result: Dynamic): object;
}

/** By the service's name. */
const TRACED: Readonly<Record<string, Traced | undefined>> = {
  sql: {
    method: "execute",
    channel: "atpc.statement",
    describe: ([text]) => ({ text }),
    summarize: ({ sqlcode }) => failedIf(sqlcode, "SQLCODE"),
  },
  pathway: {
    method: "send",
    channel: "atpc.send",
    describe: ([{ pathmon, serverClass }]) => ({ system: "pathway", target: `${pathmon} ${serverClass}`.trim() }),
    summarize: ({ error }) => failedIf(error, "Pathsend error"),
  },
  tuxedo: {
    method: "call",
    channel: "atpc.send",
    describe: ([service]) => ({ system: "tuxedo", target: service }),
    summarize: ({ failure }) => failedIf(failure?.error, "TUXEDO error"),
  },
  http: {
    method: "exchange",
    channel: "atpc.send",
    describe: ([, { method, target }]) => ({ system: "http", target: `${method} ${target.split("?")[0]}` }),
    summarize: ({ error, status }) => ({ status, ...failedIf(error, "socket error") }),
  },
};

const channels: Record<string, Channel | undefined> = {};

export function traceCall(
  service: string,
  method: string,
  args: unknown[],
  parent: PageEvent | undefined,
  run: () => unknown,
): unknown {
  const traced = TRACED[service];
  if (traced?.method !== method) return run();
  const channel = (channels[traced.channel] ??= openChannel(traced.channel));
  return channel?.hasSubscribers ? trace(channel, { parent, ...traced.describe(args) }, run, traced.summarize) : run();
}

/** These faults are results, which the page looks at, and are never thrown. */
function failedIf(code: number | undefined, kind: string): object {
  return code ? { error: { code, message: `${kind} ${code}` } } : {};
}

/**
 * Publishes what `tracePromise` would, but leaves a result that is there already as it is. `asyncEnd` thus comes last
 * in either case. `summarize` gives what the event gains from the result, which itself may hold a visitor's data.
 */
function trace<T>(
  channel: Channel,
  event: Dynamic,
  run: () => Awaitable<T>,
  summarize: (result: T) => object,
): Awaitable<T> {
  const close = (outcome: object): void => {
    Object.assign(event, outcome);
    channel.asyncStart.publish(event);
    channel.asyncEnd.publish(event);
  };
  const succeed = (result: T): T => (close(summarize(result)), result);
  const fail = (error: unknown): never => {
    channel.error.publish(Object.assign(event, { error }));
    close({});
    throw error;
  };
  let result!: Awaitable<T>;
  try {
    channel.start.runStores(event, () => {
      try {
        result = run();
      } finally {
        channel.end.publish(event);
      }
    });
  } catch (error) {
    fail(error);
  }
  return result instanceof Promise ? result.then(succeed, fail) : succeed(result);
}
