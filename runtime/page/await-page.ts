import type { Awaitable } from "../support/awaitable.ts";
import type { Reply } from "../support/reply.ts";
import { type Page, timeLimitError } from "./page.ts";

type Finish = (page: Page, thrown: { error: unknown } | undefined) => Awaitable<Reply>;

const TURNS_WITHOUT_TIMER = 8;

/** Waits for a page that is `async`, until it ends or its time is up. */
export function awaitPage(page: Page, rendering: Promise<void>, finish: Finish): Promise<Reply> {
  page.isolation?.leave();
  const replied = new Promise<Reply>((resolve) => {
    let isSettled = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const settle = (thrown?: { error: unknown }): void => {
      if (isSettled) return;
      clearTimeout(timer);
      resolve(finish(page, thrown));
      // Only now, since the host may unwind the stack in `finish`, and then settles the page again.
      isSettled = true;
    };
    const checkTime = (): void => {
      const left = page.site.settings.limits.pageSeconds - page.elapsed();
      if (left > 0) return void (timer = setTimeout(checkTime, Math.ceil(left * 1000)));
      page.ending ??= timeLimitError(page.site);
      settle();
    };
    // V8 makes a function that is assigned straight to a property in its old space, where it would keep the page alive.
    const settleNow = (): Promise<Reply> => (settle(), replied);
    page.settle = settleNow;
    rendering.then(
      () => settle(),
      (error: unknown) => settle({ error }),
    );
    if (page.isWaiting) checkTime();
    // A page whose calls all gave their results at once ends within a few turns, and needs no timer.
    else void afterTurns(TURNS_WITHOUT_TIMER, () => isSettled, checkTime);
  });
  return replied;
}

async function afterTurns(turns: number, isDone: () => boolean, run: () => void): Promise<void> {
  for (let left = turns; left > 0; left--) {
    await undefined;
    if (isDone()) return;
  }
  run();
}
