import { FileError, TransactionError } from "../../../transaction/index.ts";
import { Code, fail, FileCode } from "../../errors.ts";
import type { SqlType } from "../../values/types.ts";
import { type Cells, type Command, pageEnded, type Stream, type Work } from "../engine.ts";
import { type Connection, patiently } from "./connection.ts";
import type { SqliteEngine, SqliteVisit } from "./index.ts";

const [BEGIN, COMMIT, SAVE, RELEASE] = ["BEGIN IMMEDIATE", "COMMIT", "SAVEPOINT s", "RELEASE s"].map((sql) => ({
  sql,
  isKept: true,
}));

/** Until it first writes or locks, a transaction reads what is committed, like anyone else. Then it is the one writer. */
export class SqliteWork implements Work {
  readonly #engine: SqliteEngine;
  readonly #visit: SqliteVisit;
  readonly #streams: Stream[] = [];
  #writer: Connection | undefined;
  #isOver = false;

  constructor(engine: SqliteEngine, visit: SqliteVisit) {
    this.#engine = engine;
    this.#visit = visit;
  }

  get isExclusive(): boolean {
    return this.#writer !== undefined;
  }

  async lock(seconds: number): Promise<void> {
    if (this.#isOver || this.#visit.hasEnded) throw pageEnded();
    if (this.#writer) return this.#requireAlive(this.#writer);
    if (this.#visit.writing) {
      fail(
        Code.FILE_SYSTEM,
        "SQLite has one writer, and that is another transaction of this page; pass it to this call too",
        FileCode.LOCKED,
      );
    }
    const { turns } = this.#engine;
    this.#visit.writing = this;
    try {
      await turns.take(this, seconds);
      await patiently(seconds, () => {
        if (this.#isOver) throw pageEnded();
        const writer = this.#engine.writer;
        writer.prepare(BEGIN).run([]);
        this.#writer = writer;
      }).catch((error: unknown) => {
        turns.give();
        throw error;
      });
    } catch (error) {
      this.#visit.writing = undefined;
      throw error;
    }
  }

  read(command: Command, values: unknown[], seconds: number): Promise<Cells[]> {
    if (!this.#writer && !command.locks) return this.#visit.read(command, values);
    return this.#asWriter(seconds, (writer) => writer.prepare(command).all(values));
  }

  readAtOnce(command: Command, values: unknown[], outputs: readonly SqlType[]): Cells[] | undefined {
    const writer = this.#writer;
    if (!writer) return command.locks ? undefined : this.#visit.readAtOnce(command, values, outputs);
    return writer.handle.isInTransaction() ? writer.readAtOnce(command, values, outputs) : undefined;
  }

  async stream(command: Command, values: unknown[], seconds: number): Promise<Stream> {
    const stream = this.#writer
      ? await this.#asWriter(seconds, (writer) => writer.spool(command, values))
      : await this.#visit.stream(command, values);
    this.#streams.push(stream);
    return stream;
  }

  write(commands: Command[], values: unknown[], seconds: number): Promise<{ count: number; rows: Cells[] }> {
    return this.#asWriter(seconds, (writer) => {
      writer.prepare(SAVE).run([]);
      try {
        let result = { count: 0, rows: [] as Cells[] };
        for (const command of commands) {
          const prepared = writer.prepare(command);
          const rows = prepared.isReader ? prepared.all(values) : undefined;
          result = { count: rows?.length ?? prepared.run(values), rows: rows ?? [] };
        }
        writer.prepare(RELEASE).run([]);
        return result;
      } catch (error) {
        if (writer.handle.isInTransaction()) writer.handle.exec("ROLLBACK TO s; RELEASE s");
        throw error;
      }
    });
  }

  async commit(): Promise<void> {
    for (const stream of this.#streams.splice(0)) await stream.close();
    const writer = this.#writer;
    try {
      if (this.#isOver) throw pageEnded();
      if (!writer) return;
      this.#requireAlive(writer);
      try {
        writer.prepare(COMMIT).run([]);
      } catch (error) {
        // After a failed write to the disk, nobody knows what is there.
        const { message } = error as Error;
        throw new TransactionError(message, /I\/O/.test(message) ? FileError.OUTCOME_UNKNOWN : FileError.ABORTED);
      }
    } finally {
      this.rollback();
    }
  }

  rollback(): void {
    const writer = this.#writer;
    this.#isOver = true;
    this.#writer = undefined;
    this.#engine.turns.withdraw(this);
    for (const stream of this.#streams.splice(0)) void stream.close();
    if (!writer) return;
    try {
      if (writer.handle.isInTransaction()) writer.handle.exec("ROLLBACK");
    } finally {
      this.#visit.writing = undefined;
      this.#engine.turns.give();
    }
  }

  async #asWriter<T>(seconds: number, run: (writer: Connection) => T): Promise<T> {
    await this.lock(seconds);
    return patiently(0, () => {
      if (!this.#writer) throw pageEnded();
      return run(this.#writer);
    });
  }

  /** SQLite rolls back by itself when the disk is full. What followed would commit statement by statement. */
  #requireAlive(writer: Connection): void {
    if (!writer.handle.isInTransaction())
      fail(Code.FILE_SYSTEM, "SQLite has rolled the transaction back", FileError.ABORTED);
  }
}
