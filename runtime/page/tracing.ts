// oxlint-disable-next-line no-restricted-imports -- a type only
import type { TracingChannel } from "node:diagnostics_channel";
import type { Awaitable } from "../support/awaitable.ts";
import type { Reply } from "../support/reply.ts";
import type { Page } from "./page.ts";
import { describeRequest, type LoggedRequest } from "./request-log.ts";

export type Channel = TracingChannel<unknown, object> & { hasSubscribers?: boolean };

/** What the subscribers of `atpc.page` get. `docs/guide/operations.md` lists the members of each kind of event. */
export interface PageEvent extends LoggedRequest {
  page: string;
  headers: readonly string[];
}

/** Undefined on a host without `node:diagnostics_channel`. */
export function openChannel(name: string): Channel | undefined {
  return globalThis.process?.getBuiltinModule?.("node:diagnostics_channel")?.tracingChannel(name);
}

export async function tracePage(
  channel: Channel,
  name: string,
  page: Page,
  run: () => Awaitable<Reply>,
): Promise<Reply> {
  const event = (page.event = { page: name, ...describeRequest(page.incoming), headers: page.incoming.headers });
  let reply!: Reply;
  // The reply is not the traced result, since its body is only lent.
  await channel.tracePromise(async () => {
    reply = await run();
    Object.assign(event, { status: reply.status, error: reply.failure });
  }, event);
  return reply;
}
