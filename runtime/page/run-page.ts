import { type Awaitable, after } from "../support/awaitable.ts";
import { awaitPage } from "./await-page.ts";
import { cannotWaitError, type Page, QUIT } from "./page.ts";
import { type Failure, failedReply, type Reply } from "../support/reply.ts";
import { describe, oneLine } from "../support/log.ts";
import { describeRequest } from "./request-log.ts";
import { HTML_HEADERS, type Header } from "./response.ts";

/** What a compiled page exports. */
export interface PageModule {
  /** From the page's own META tags. */
  headers?: readonly Header[];
  /** What travels with the page, such as its dictionaries and its translated statements. */
  resources?: Page["resources"];
  render(page: Page): Awaitable<void>;
}

/** Runs a page to its end, whatever that is, and releases what it held. Never throws. */
export function runPage(module: PageModule, page: Page): Awaitable<Reply> {
  let rendering: Awaitable<void>;
  page.site.supervision.enter?.(page);
  page.resources = module.resources;
  try {
    if (module.headers) for (const [name, value] of module.headers) page.response.applyMeta(name, value);
    rendering = module.render(page);
  } catch (error) {
    return finish(page, { error });
  }
  return rendering === undefined ? finish(page, undefined) : awaitPage(page, rendering, finish);
}

/** The reply of a page whose stack the host has unwound. */
export function abandonPage(page: Page): Awaitable<Reply> {
  return page.settle?.() ?? finish(page, undefined);
}

function finish(page: Page, thrown: { error: unknown } | undefined): Awaitable<Reply> {
  page.isolation?.leave();
  page.site.supervision.enter?.();
  if (page.isWaiting) page.ending ??= cannotWaitError();
  page.ending ??= page.out.overflow();
  const { ending, sessions } = page;
  const fault = ending === undefined ? thrown : ending === QUIT ? undefined : { error: ending };
  page.ending ??= QUIT;
  page.out.seal();
  const reply = fault ? fail(page, fault.error) : succeed(page);
  return sessions ? after(sessions.end(), () => reply) : reply;
}

function succeed({ out, customResponse }: Page): Reply {
  if (!customResponse) return { status: 200, headers: HTML_HEADERS, body: out.bytes(), lender: out };
  const headers = customResponse.finish();
  return { status: customResponse.status, headers, body: out.bytes(), lender: out };
}

function fail(page: Page, error: unknown): Reply {
  page.out.release();
  const { lastThrow, site, incoming } = page;
  const thrownAt = lastThrow && Object.is(lastThrow.value, error) ? lastThrow.position : undefined;
  const stack: string[] = [];
  const failure: Failure = {
    position: site.locate(error, stack) ?? thrownAt ?? incoming.scriptName.slice(1),
    message: describe(error),
  };
  const request = describeRequest(incoming);
  site.log(oneLine(`${failure.position}: ${failure.message}`), { kind: "failure", ...request, stack });
  return failedReply(failure, "X-Request-Id", request.requestId);
}
