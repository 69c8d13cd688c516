import type { Isolation } from "../page/page.ts";
import type { Awaitable } from "../support/awaitable.ts";

const { defineProperty, deleteProperty, getOwnPropertyDescriptor } = Reflect;

interface Change {
  target: object;
  key: PropertyKey;
  /** Whichever is not in force: the host's while the page runs, else the page's. Undefined for no property. */
  other: PropertyDescriptor | undefined;
  next: Change | undefined;
}

/**
 * For the few changes to built-ins that the engine itself must see, such as a `toString`. They are real while the
 * page's own code runs, and are taken back whenever the page really waits, or calls a service.
 */
export class Swap implements Isolation {
  #changes: Change | undefined = undefined;
  #isEntered = true;

  /** Called before a property is changed. */
  note(target: object, key: PropertyKey): void {
    if (target === Array.prototype && key !== "length") this.note(target, "length");
    for (let change = this.#changes; change; change = change.next)
      if (change.target === target && change.key === key) return;
    this.#changes = { target, key, other: getOwnPropertyDescriptor(target, key), next: this.#changes };
  }

  enter(): void {
    if (!this.#isEntered) this.#swap();
  }

  leave(): void {
    if (this.#isEntered) this.#swap();
  }

  #swap(): void {
    this.#isEntered = !this.#isEntered;
    for (let change = this.#changes; change; change = change.next) {
      const { target, key, other } = change;
      change.other = getOwnPropertyDescriptor(target, key);
      if (other) defineProperty(target, key, other);
      else deleteProperty(target, key);
    }
  }

  /** Wraps what the page awaits. Three microtasks are queued together, so nothing runs between them. */
  wait<T>(value: Awaitable<T>): Promise<T> {
    this.leave();
    return new Promise((resolve, reject) => {
      const resume = (settle: () => void): void => {
        queueMicrotask(() => this.enter());
        settle();
        queueMicrotask(() => this.leave());
      };
      Promise.resolve(value).then(
        (result) => resume(() => resolve(result)),
        (error: unknown) => resume(() => reject(error)),
      );
    });
  }
}
