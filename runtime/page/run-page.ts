import { type Awaitable, after } from "../support/awaitable.ts";
import { cannotWaitError, type Page, QUIT, timeLimitError } from "./page.ts";
import { type Failure, failedReply, type Reply } from "../support/reply.ts";
import { HTML_HEADERS, type Header } from "./response.ts";

/** What a compiled page exports. */
export interface PageModule {
  /** From the page's own META tags. */
  headers?: readonly Header[];
  render(page: Page): Awaitable<void>;
}

/** Runs a page to its end, whatever that is, and releases what it held. Never throws. */
export function runPage(module: PageModule, page: Page): Awaitable<Reply> {
  let rendering: Awaitable<void>;
  try {
    if (module.headers) for (const [name, value] of module.headers) page.response.applyMeta(name, value);
    rendering = module.render(page);
  } catch (error) {
    return finish(page, { error });
  }
  return rendering === undefined ? finish(page, undefined) : awaitPage(page, rendering);
}

function awaitPage(page: Page, rendering: Promise<void>): Promise<Reply> {
  page.isolation?.leave();
  return new Promise((resolve) => {
    let isSettled = false;
    const settle = (thrown?: { error: unknown }): void => {
      if (isSettled) return;
      isSettled = true;
      clearTimeout(timer);
      resolve(finish(page, thrown));
    };
    const left = page.site.settings.limits.pageSeconds - page.elapsed();
    const timer = setTimeout(() => {
      page.ending ??= timeLimitError(page.site);
      settle();
    }, left * 1000);
    rendering.then(
      () => settle(),
      (error: unknown) => settle({ error }),
    );
  });
}

function finish(page: Page, thrown: { error: unknown } | undefined): Awaitable<Reply> {
  page.isolation?.leave();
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
  const failure: Failure = {
    position: site.locate(error) ?? thrownAt ?? incoming.scriptName.slice(1),
    message: describe(error),
  };
  // A message may quote a visitor's text, which must not start a log line of its own.
  site.log(`${failure.position}: ${failure.message}`.replace(/[\p{Cc}\u2028\u2029]+/gu, " "));
  return failedReply(failure);
}

function describe(error: unknown): string {
  try {
    return String(error);
  } catch {
    return "an object that has no text was thrown";
  }
}
