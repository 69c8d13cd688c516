import { ROW_WRITER, type Work } from "./engines/engine.ts";
import { Code, fail, FileCode } from "./errors.ts";
import type { Position, Row } from "./protocol.ts";

/** Milliseconds. Behind a pooler, every other connection may be waiting for the lock that this transaction holds. */
const LONGEST_SECOND_LOOK = 5000;

/** Reads the row at a position: in the transaction, which locks it, or else as it was last committed. */
export type ReadRow = (isInTransaction: boolean) => Promise<Row | null>;

/**
 * SQL/MP locks the row that a cursor stands on. Ours read ahead and lock nothing, so a change WHERE CURRENT OF first
 * makes sure that no other transaction has changed the row. One of these belongs to each transaction.
 */
export class CurrentRows {
  /** What this transaction may have changed itself: tables by their name, and single rows by table and key. */
  readonly #changed = new Set<string>();
  readonly #work: Work;

  constructor(work: Work) {
    this.#work = work;
  }

  noteChange(table: string, position: Position | undefined): void {
    this.#changed.add(position ? nameOf(position) : table);
  }

  /** Leaves the row locked. */
  async requireUnchanged(position: Position, read: ReadRow): Promise<void> {
    const at = position.columns.indexOf(ROW_WRITER);
    const contents = (row: Row | null | undefined): string =>
      JSON.stringify(row && row.filter((_, index) => index !== at));
    const isSeen = (row: Row | null | undefined): boolean => contents(row) === contents(position.seen);
    if (isSeen(await read(true))) return;
    // A row that this transaction had written before it was fetched has been locked ever since.
    const writer = position.seen?.[at];
    if (writer && (await this.#work.isWriter?.(writer))) return;
    // If what is committed is what the page saw, the whole difference is this transaction's own work.
    const mayBeOwn = this.#changed.has(position.table) || this.#changed.has(nameOf(position));
    if (mayBeOwn && isSeen(await soon(read(false)))) return;
    fail(
      Code.FILE_SYSTEM,
      `the current row of ${position.table} has changed since it was fetched; read it again, or lock it with FOR UPDATE OF in a transaction`,
      FileCode.LOCKED,
    );
  }
}

function nameOf({ table, key }: Position): string {
  return JSON.stringify([table, key]);
}

function soon<T>(answer: Promise<T>): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout>;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), LONGEST_SECOND_LOOK)));
  return Promise.race([answer, late]).finally(() => clearTimeout(timer));
}
