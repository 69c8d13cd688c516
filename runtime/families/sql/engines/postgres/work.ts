import { FileError, TransactionError } from "../../../transaction/index.ts";
import { Code, fail, FileCode, SqlError } from "../../errors.ts";
import {
  BATCH,
  type Cells,
  type Command,
  FIRST_BATCH,
  pageEnded,
  SHORT_WAIT,
  type Stream,
  type Work,
} from "../engine.ts";
import type { Answer, Connection } from "./connection.ts";
import type { PostgresVisit } from "./index.ts";

/** "atpc" in ASCII. */
const CATALOG_LOCK: Command = { sql: "SELECT pg_advisory_xact_lock(1635020899)" };
/** A row has only the low half of its writer's number. Of transactions under way, none shows its rows but this one. */
const IS_WRITER = `SELECT 1 FROM (SELECT pg_current_xact_id()::text::bigint AS own) _ WHERE
  pg_xact_status((own + (($1::bigint - own + 2147483648) & 4294967295) - 2147483648)::text::xid8) = 'in progress'`;

/** Each statement has a savepoint, since in PostgreSQL a failure would otherwise end the transaction. */
export class PostgresWork implements Work {
  readonly #visit: PostgresVisit;
  #connection: Connection | undefined;
  /** The wait for locks that the transaction has been told. */
  #seconds: number | undefined;
  /** Once the connection has failed, no other may stand in for it: the rest of the work would commit alone. */
  #isLost = false;
  #isOver = false;
  #hasWritten = false;
  #hasCatalogLock = false;
  #cursors = 0;

  constructor(visit: PostgresVisit) {
    this.#visit = visit;
  }

  /** Whether its connection, in place of another, would show just what is committed of rows or of definitions. */
  canLend(subject: "rows" | "definitions"): boolean {
    const connection = this.#connection;
    if (!connection || connection.isBusy || connection.isBroken || this.#isLost) return false;
    return !this.#hasCatalogLock && (subject === "definitions" || !this.#hasWritten);
  }

  async lock(seconds: number, isForCatalog: boolean): Promise<void> {
    if (!isForCatalog) return;
    await this.#run([CATALOG_LOCK], [], seconds);
    this.#hasCatalogLock = true;
  }

  async read(command: Command, values: unknown[], seconds: number): Promise<Cells[]> {
    return (await this.#run([command], values, seconds)).rows;
  }

  async stream({ sql, locks }: Command, values: unknown[], seconds: number): Promise<Stream> {
    const name = `atp_cursor_${++this.#cursors}`;
    // The count locks every row at once. Locked as it is fetched, a row that the page had changed would be skipped.
    const query = locks
      ? `WITH _0 AS MATERIALIZED (${sql}) SELECT * FROM _0 WHERE (SELECT count(*) FROM _0) >= 0`
      : sql;
    const fetch = (count: number): Command => ({ sql: `FETCH ${count} FROM ${name}` });
    const declare = { sql: `DECLARE ${name} NO SCROLL CURSOR FOR ${query}` };
    // The first rows come back in the same round trip.
    const { rows: ahead } = await this.#run([declare, fetch(FIRST_BATCH)], values, seconds);
    const isWhole = ahead.length < FIRST_BATCH;
    let isOpen = true;
    return {
      next: async (count = BATCH) => {
        const rows = ahead.splice(0);
        return isWhole || rows.length >= count
          ? rows
          : rows.concat(await this.read(fetch(count - rows.length), [], seconds));
      },
      close: async () => {
        if (!isOpen) return;
        isOpen = false;
        await this.#run([{ sql: `CLOSE ${name}` }], [], seconds).catch(() => {});
      },
    };
  }

  async write(commands: Command[], values: unknown[], seconds: number): Promise<{ count: number; rows: Cells[] }> {
    this.#hasWritten = true;
    const { rowCount, rows } = await this.#run(commands, values, seconds);
    return { count: rowCount ?? 0, rows };
  }

  async isWriter(writer: string): Promise<boolean> {
    // The number on a very old row may seem to lie in the future, which is an error.
    const rows = await this.read({ sql: IS_WRITER }, [writer], this.#seconds ?? SHORT_WAIT).catch(() => []);
    return rows.length > 0;
  }

  async commit(): Promise<void> {
    const connection = this.#connection;
    if (this.#isOver || this.#isLost || connection?.isBroken) {
      await this.rollback();
      throw new TransactionError("the connection to PostgreSQL was lost", FileError.ABORTED);
    }
    this.#finish();
    if (!connection) return;
    try {
      const { command } = await connection.query("COMMIT");
      if (command !== "COMMIT") throw new Error("PostgreSQL rolled it back");
    } catch (error) {
      throw new TransactionError(
        (error as Error).message,
        connection.isBroken ? FileError.OUTCOME_UNKNOWN : FileError.ABORTED,
      );
    } finally {
      await this.#visit.give(connection);
    }
  }

  async rollback(): Promise<void> {
    const connection = this.#connection;
    this.#finish();
    if (!connection) return;
    if (!connection.isBusy && !connection.isBroken) await connection.tries("ROLLBACK");
    await this.#visit.give(connection);
  }

  #finish(): void {
    this.#isOver = true;
    this.#connection = undefined;
    this.#visit.forget(this);
  }

  /** `values` are for the first command. */
  async #run(commands: Command[], values: unknown[], seconds: number): Promise<Answer> {
    if (this.#isOver) throw pageEnded();
    if (this.#isLost)
      fail(Code.FILE_SYSTEM, "the transaction was lost with its connection to PostgreSQL", FileError.ABORTED);
    const isFirst = !this.#connection;
    const connection = this.#connection ?? (await this.#connect());
    const wait =
      seconds === this.#seconds ? "" : `SET LOCAL lock_timeout = ${Math.max(1, Math.round(seconds * 1000))}; `;
    this.#seconds = seconds;
    const saving = isFirst
      ? this.#visit.beginOn(connection, `${wait}SAVEPOINT s`)
      : connection.query(`RELEASE s; ${wait}SAVEPOINT s`);
    const answers = await Promise.allSettled([
      saving,
      ...commands.map((command, index) => connection.query(command, index === 0 ? values : [], seconds)),
    ]);
    if (this.#isOver) throw pageEnded();
    const failure = answers.find((answer) => answer.status === "rejected");
    if (!failure) return (answers.at(-1) as PromiseFulfilledResult<Answer>).value;
    this.#isLost = failure === answers[0] || connection.isBroken || !(await connection.tries("ROLLBACK TO s"));
    throw failure.reason;
  }

  async #connect(): Promise<Connection> {
    const connection = await this.#visit.take().catch((error: unknown) => {
      this.#isLost = error instanceof SqlError && error.fileError === FileCode.UNREACHABLE;
      throw error;
    });
    if (!this.#isOver) return (this.#connection = connection);
    await this.#visit.give(connection);
    throw pageEnded();
  }
}
