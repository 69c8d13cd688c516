import { cannotWaitError, type Page } from "../page/page.ts";
import type { Dynamic } from "../support/dynamic.ts";
import { isObject } from "./shared.ts";

/** How one run of a function ended. A promise would give that up only in a later turn. */
export class Outcome {
  value: Dynamic = undefined;
  hasFailed = false;

  give(value: unknown): void {
    this.value = value;
  }

  fail(error: unknown): void {
    this.value = error;
    this.hasFailed = true;
  }

  take(): Dynamic {
    if (this.hasFailed) throw this.value;
    return this.value;
  }
}

/**
 * Lets one function serve callers that can wait and callers that cannot, such as an implicit `toString`. An `async` body
 * runs at once as far as its first `await`, and these functions await only while a blocking call is really under way.
 * So a function gives its plain result unless the page is waiting, and then it gives a promise.
 */
export class Eager {
  /** What to await, once `waits` has said so. */
  pending: Promise<void> | undefined = undefined;
  /** The result of the call that `waits` was last asked about. */
  result: Dynamic = undefined;
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
  }

  /** Runs a function's body. `made` is its `this`, if it was called by `new`. */
  run(body: (outcome: Outcome) => Promise<void>, made?: object | void): Dynamic {
    const outcome = new Outcome();
    const wasWaiting = this.#page.isWaiting;
    const running = body(outcome);
    if (wasWaiting || !this.#page.isWaiting) return outcome.take();
    return running.then(() => {
      const value = outcome.take();
      if (made && !isObject(value)) outcome.give(made);
      // A promise would take an object with a `then` for another promise.
      return isObject(outcome.value) && "then" in outcome.value ? outcome : outcome.value;
    });
  }

  /** Takes what a call gave. If true, await `pending`. Either way, the call's result is then `result`. */
  waits(given: unknown): boolean {
    this.result = given;
    return this.#page.isWaiting && this.#suspend(given);
  }

  #suspend(given: unknown): true {
    const page = this.#page;
    if (!(given instanceof Promise)) return page.end(cannotWaitError());
    const settled = given.then((value) => void (this.result = value instanceof Outcome ? value.value : value));
    this.pending = page.isolation ? page.isolation.wait(settled) : settled;
    return true;
  }
}
