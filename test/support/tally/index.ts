// The runtime of a family that exists for tests alone. It has one of everything that a family can have.
import type { Awaitable } from "../../../runtime/support/awaitable.ts";
import { ATPException } from "../../../runtime/support/errors.ts";
import type { Page } from "../../../runtime/page/page.ts";
import type { Service, Session } from "../../../runtime/page/service.ts";

export const TALLY_NEGATIVE = 7;

interface TallySession extends Session {
  add(amount: number): Promise<number>;
}

export const tallyService: Service<TallySession> = {
  name: "tally",
  open({ site }) {
    let total = 0;
    return {
      async add(amount) {
        if (amount < 0) throw new ATPException("a tally only grows", 1, TALLY_NEGATIVE);
        return (total += amount);
      },
      end: () => site.log(`the tally ended at ${total}`),
    };
  },
};

export class Counter {
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
  }

  add(amount: number): Awaitable<number> {
    return this.#page.call(tallyService, "add", amount);
  }
}

export class Note {
  readonly text: unknown;

  constructor(page: Page, name: string) {
    this.text = page.resource("note", name);
  }
}
