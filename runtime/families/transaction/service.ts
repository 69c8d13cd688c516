import type { Awaitable } from "../../support/awaitable.ts";
import type { Service, Session, Sessions } from "../../page/service.ts";

/** Names a transaction within one request. Plain data, so it can be an argument of `page.call`. */
export type TransactionId = number;

/** The Guardian file-system errors that concern transactions. */
export const FileError = {
  NOT_ALLOWED: 2,
  NO_TRANSACTION: 75,
  OBSOLETE: 78,
  OUTCOME_UNKNOWN: 91,
  ABORTED: 97,
} as const;

export class TransactionError extends Error {
  override name = "TransactionError";
  /** What the page reads as the transaction's `error`. */
  readonly code: number;

  constructor(message: string, code: number) {
    super(message);
    this.code = code;
  }
}

/** One thing that commits by itself: a database, a gateway. Exactly one of its methods is called, once. */
export interface Participant {
  /**
   * Throws if the work is not committed, having released it. A `TransactionError` gives the page its number;
   * `OUTCOME_UNKNOWN` says that the work may be committed after all.
   */
  commit(): Awaitable<void>;
  /** Also called when the page ends: before or after the `end` of the joining session, and perhaps during a call. */
  rollback(): Awaitable<void>;
}

export interface Outcome {
  status: "committed" | "aborted" | "hung";
  error: number;
}

interface Work {
  participants: Map<string, Participant>;
  isOver: boolean;
  /** Why it can no longer commit. */
  doom?: string;
}

export const transactionService: Service<TransactionSession> = {
  name: "transaction",
  open: (sessions) => new TransactionSession(sessions),
};

/** The transactions of one request. Other services reach it with `sessions.of(transactionService)`. */
export class TransactionSession implements Session {
  readonly #sessions: Sessions;
  readonly #transactions = new Map<TransactionId, Work>();
  #hasEnded = false;

  constructor(sessions: Sessions) {
    this.#sessions = sessions;
  }

  /**
   * The participant called `name` ("the database", "the gateway BANK") in a transaction, made by `create` on first use.
   * `create` does no I/O: a participant begins its own work when first asked to do some. Throws a `TransactionError`
   * if the transaction is over, or has another participant and the site has not set `splitTransactions`.
   * @example const remote = sessions.of(transactionService).join(id, "the gateway", () => new Remote(url));
   */
  join<P extends Participant>(id: TransactionId, name: string, create: () => P): P {
    const { participants } = this.#live(id);
    if (!participants.has(name)) {
      const [other] = participants.keys();
      if (other !== undefined && !this.#maySplit) {
        const reason = `${other} and ${name} cannot commit together; use a transaction for each, or set splitTransactions`;
        this.doom(id, reason);
        this.#log(reason);
        throw new TransactionError(reason, FileError.NOT_ALLOWED);
      }
      participants.set(name, create());
    }
    return participants.get(name) as P;
  }

  /** For a call that takes part with nothing of its own to commit. Throws as `join` does if the transaction is over. */
  check(id: TransactionId): void {
    this.#live(id);
  }

  /** Part of the work is lost or in doubt: from now on calls in this transaction fail, and `commit` rolls back. */
  doom(id: TransactionId, reason: string): void {
    this.#work(id).doom ??= reason;
  }

  async commit(id: TransactionId): Promise<Outcome> {
    const { doom } = this.#work(id);
    if (doom !== undefined) {
      this.#log(`a transaction was rolled back in place of its commit: ${doom}`);
      return { ...(await this.rollback(id)), error: FileError.ABORTED };
    }
    const waiting = this.#close(id);
    const committed: string[] = [];
    for (let next; (next = waiting.shift());) {
      const [name, participant] = next;
      try {
        await participant.commit();
        committed.push(name);
      } catch (cause) {
        await this.#rollBack(waiting);
        const error = cause instanceof TransactionError ? cause.code : FileError.ABORTED;
        const done = committed.length > 0 ? `, though ${committed.join(" and ")} did` : "";
        const verb = error === FileError.OUTCOME_UNKNOWN ? "may or may not have committed" : "did not commit";
        this.#log(`${name} ${verb}${done}: ${cause instanceof Error ? cause.message : String(cause)}`);
        return { status: done || error === FileError.OUTCOME_UNKNOWN ? "hung" : "aborted", error };
      }
    }
    return { status: "committed", error: 0 };
  }

  async rollback(id: TransactionId): Promise<Outcome> {
    await this.#rollBack(this.#close(id));
    return { status: "aborted", error: 0 };
  }

  end(): Awaitable<void> {
    this.#hasEnded = true;
    const open = [...this.#transactions].filter(([, work]) => !work.isOver);
    if (open.length === 0) return;
    this.#log(
      `${open.length === 1 ? "a transaction was" : `${open.length} transactions were`} left open, and rolled back`,
    );
    return this.#rollBack(open.flatMap(([id]) => this.#close(id)));
  }

  get #maySplit(): boolean {
    return (this.#sessions.site.supplies.transaction as { maySplit?: boolean } | undefined)?.maySplit === true;
  }

  #work(id: TransactionId): Work {
    let work = this.#transactions.get(id);
    if (!work) this.#transactions.set(id, (work = { participants: new Map(), isOver: false }));
    return work;
  }

  #live(id: TransactionId): Work {
    const work = this.#work(id);
    if (work.isOver || this.#hasEnded) throw new TransactionError("the transaction has ended", FileError.OBSOLETE);
    if (work.doom !== undefined)
      throw new TransactionError(`the transaction is aborted: ${work.doom}`, FileError.ABORTED);
    return work;
  }

  #close(id: TransactionId): [string, Participant][] {
    const work = this.#work(id);
    const participants = [...work.participants];
    work.isOver = true;
    work.participants.clear();
    return participants;
  }

  /** Work that is never committed is undone sooner or later, so a failure here is only logged. */
  async #rollBack(participants: [string, Participant][]): Promise<void> {
    const rollBack = async ([name, participant]: [string, Participant]): Promise<void> => {
      try {
        await participant.rollback();
      } catch (error) {
        this.#log(`while rolling back ${name}: ${String(error)}`);
      }
    };
    await Promise.all(participants.map(rollBack));
  }

  #log(line: string): void {
    this.#sessions.site.log(`${this.#sessions.path}: ${line}`);
  }
}
