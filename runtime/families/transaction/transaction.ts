import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Page } from "../../page/page.ts";
import { FileError, type TransactionId, transactionService } from "./service.ts";

const BEGIN = Symbol("begin");
const latestIds = new WeakMap<Page, TransactionId>();

/**
 * For a page-facing method: if `argument` is an `atp.transaction`, begins it and gives the id to pass to a service.
 * The service then calls `join` or `check`, which refuse a transaction that has ended.
 */
export function beginTransaction(argument: unknown): TransactionId | undefined {
  return argument instanceof Transaction ? argument[BEGIN]() : undefined;
}

/**
 * `atp.transaction`. It begins when first given to a call, and only calls that are given it take part.
 * @example var tx = new atp.transaction(); if (update.execute(id, tx)) tx.commit(); else tx.rollback();
 */
export class Transaction {
  readonly #page: Page;
  #id: TransactionId = 0;
  #status = "";
  #error = 0;
  #transid = "";

  constructor(page: Page) {
    this.#page = page;
  }

  /** A file-system error number, 0 for none. */
  get error(): number {
    return this.#error;
  }

  /** `""`, `"active"`, `"committed"`, `"aborted"`, or `"hung"` when the outcome of a commit is unknown or mixed. */
  get status(): string {
    return this.#status;
  }

  /** In TMF's form, `\SYSTEM.CPU.SEQUENCE`. Empty until the transaction begins. */
  get transid(): string {
    if (this.#id === 0) return "";
    return (this.#transid ||= `\\ATPC.0.${crypto.getRandomValues(new BigUint64Array(1))[0] >> 1n}`);
  }

  get [Symbol.toStringTag](): string {
    return "transaction";
  }

  commit(): Awaitable<void> {
    return this.#finish("commit");
  }

  rollback(): Awaitable<void> {
    return this.#finish("rollback");
  }

  [BEGIN](): TransactionId {
    if (this.#id === 0) {
      latestIds.set(this.#page, (this.#id = (latestIds.get(this.#page) ?? 0) + 1));
      this.#status = "active";
    }
    this.#error = this.#status === "active" ? 0 : FileError.OBSOLETE;
    return this.#id;
  }

  #finish(how: "commit" | "rollback"): Awaitable<void> {
    if (this.#status !== "active") {
      this.#error = this.#id === 0 ? FileError.NO_TRANSACTION : FileError.OBSOLETE;
      return;
    }
    return after(this.#page.call(transactionService, how, this.#id), ({ status, error }) => {
      this.#status = status;
      this.#error = error;
    });
  }
}
