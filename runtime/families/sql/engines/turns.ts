import { lockError } from "../errors.ts";
import { pageEnded } from "./engine.ts";

interface Waiter {
  owner: object;
  settle(error?: Error): void;
}

/** Lets a number of holders in at a time, in the order of their coming. Waiting never blocks the event loop. */
export class Turns {
  #free: number;
  readonly #waiting = new Set<Waiter>();

  constructor(count: number) {
    this.#free = count;
  }

  take(owner: object, seconds: number, tooLate: () => Error = () => lockError(seconds)): Promise<void> | undefined {
    if (this.#free > 0) return void this.#free--;
    if (seconds === 0) throw tooLate();
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => waiter.settle(tooLate()), seconds * 1000);
      const waiter: Waiter = {
        owner,
        settle: (error) => {
          clearTimeout(timer);
          this.#waiting.delete(waiter);
          if (error) reject(error);
          else resolve();
        },
      };
      this.#waiting.add(waiter);
    });
  }

  give(): void {
    const [first] = this.#waiting;
    if (first) first.settle();
    else this.#free++;
  }

  /** Fails the waits of one who has gone. */
  withdraw(owner: object): void {
    for (const waiter of this.#waiting) if (waiter.owner === owner) waiter.settle(pageEnded());
  }
}
