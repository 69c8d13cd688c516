import type { Dynamic } from "../../../../support/dynamic.ts";
import { Code, FileCode, lockError, SqlError } from "../../errors.ts";
import type { SqlType } from "../../values/types.ts";
import { BATCH, type Cells, type Command, type Stream } from "../engine.ts";
import { explain } from "../messages.ts";
import { CHECKPOINT, withCheckpoints } from "./checkpoints.ts";
import type { Handle, Prepared } from "./driver.ts";
import { defineFunctions } from "./functions.ts";

const LONGEST_PAUSE = 16;
/** An older SQLite gives a function no more arguments than this. */
const MOST_JSON_COLUMNS = 100;

export class Connection {
  readonly handle: Handle;
  readonly #prepared = new WeakMap<Command, Prepared>();
  readonly #readers = new WeakMap<Command, (values: unknown[]) => Cells[]>();
  #spools = 0;

  /** `checkLimits` throws if the statement under way is to end. */
  constructor(handle: Handle, checkLimits = (): void => {}) {
    this.handle = handle;
    try {
      // A commit is on disk before the page hears of it.
      handle.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA case_sensitive_like = ON");
      defineFunctions(handle);
      handle.define(CHECKPOINT, () => (checkLimits(), 1n));
    } catch (error) {
      handle.close();
      throw error;
    }
  }

  prepare(command: Command): Prepared {
    let prepared = this.#prepared.get(command);
    if (!prepared) {
      prepared = this.#prepareChecked(command.sql);
      if (command.isKept) this.#prepared.set(command, prepared);
    }
    return prepared;
  }

  readAtOnce(command: Command, values: unknown[], outputs: readonly SqlType[]): Cells[] | undefined {
    try {
      let read = this.#readers.get(command);
      if (!read) {
        read = this.#prepareReader(command, outputs);
        if (command.isKept) this.#readers.set(command, read);
      }
      return read(values);
    } catch {
      return undefined;
    }
  }

  /**
   * V8 reads rows from JSON faster than a driver makes them, but JSON would round a float. SQLite keeps the order of a
   * subquery that has a LIMIT, as this one does.
   */
  #prepareReader(command: Command, outputs: readonly SqlType[]): (values: unknown[]) => Cells[] {
    if (outputs.length > MOST_JSON_COLUMNS || outputs.some(({ kind }) => kind === "float"))
      return this.prepare(command).all;
    const columns = outputs.map((_, i) => `c${i}`).join();
    const select = `) SELECT json_group_array(json_array(${columns})) FROM atp_rows`;
    const { all } = this.#prepareChecked(command.sql, `WITH atp_rows(${columns}) AS (`, select);
    return (values) => JSON.parse(all(values)[0][0] as string);
  }

  /** Takes the connection for itself, until `release`. */
  iterate(command: Command, values: unknown[], release: () => void): Stream {
    let rows: Iterator<Cells> | undefined = this.prepare(command).iterate(values);
    return {
      next: (count = BATCH) =>
        patiently(0, () => {
          const batch: Cells[] = [];
          for (let row; batch.length < count && (row = rows?.next()) && !row.done;) batch.push(row.value);
          return batch;
        }),
      async close() {
        if (!rows) return;
        rows.return?.();
        rows = undefined;
        release();
      },
    };
  }

  /** Copies the rows to a temporary table, and leaves the connection free. */
  spool({ sql }: Command, values: unknown[]): Stream {
    const table = `temp.atp_cursor_${++this.#spools}`;
    this.#prepareChecked(sql, `CREATE TABLE ${table} AS `).run(values);
    const page = this.handle.prepare(`SELECT * FROM ${table} WHERE rowid > ? ORDER BY rowid LIMIT ${BATCH}`);
    let read = -BATCH;
    let isOpen = true;
    return {
      next: () => patiently(0, () => page.all([(read += BATCH)])),
      close: async () => {
        if (isOpen) await patiently(0, () => this.handle.exec(`DROP TABLE IF EXISTS ${table}`)).catch(() => {});
        isOpen = false;
      },
    };
  }

  #prepareChecked(sql: string, prefix = "", suffix = ""): Prepared {
    const checked = withCheckpoints(sql, this.handle);
    try {
      return this.handle.prepare(prefix + checked + suffix);
    } catch (error) {
      if (checked === sql) throw error;
      // A system table has no column to hang a checkpoint on. Any other fault shows again, in the statement's own terms.
      return this.handle.prepare(prefix + sql + suffix);
    }
  }
}

/** Runs `attempt` until no other process is in its way. SQLite's own waiting would block the event loop. */
export async function patiently<T>(seconds: number, attempt: () => T): Promise<T> {
  let deadline: number | undefined;
  for (let pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    try {
      return attempt();
    } catch (error) {
      if (!(error as Error).message.startsWith("database is locked")) throw toSqlError(error);
      deadline ??= performance.now() + seconds * 1000;
      if (performance.now() >= deadline) throw lockError(seconds);
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** The two drivers number errors differently, but pass on the same messages. */
export function toSqlError(error: Dynamic): Error {
  if (error instanceof SqlError || !/SQLITE/.test(error.code)) return error;
  const { message } = error;
  if (message.startsWith("UNIQUE constraint")) return new SqlError(Code.DUPLICATE_KEY, explain(Code.DUPLICATE_KEY));
  if (message.startsWith("NOT NULL constraint"))
    return new SqlError(Code.NOT_NULL, explain(Code.NOT_NULL, message.split(".").at(-1)));
  if (/NOT NULL column/.test(message)) return new SqlError(Code.NOT_NULL, explain(Code.NOT_NULL));
  if (/integer overflow/.test(message)) return new SqlError(Code.OVERFLOW, explain(Code.OVERFLOW));
  if (message.startsWith("ESCAPE")) return new SqlError(Code.BAD_ARGUMENT, explain(Code.BAD_ARGUMENT));
  if (/is full/.test(message)) return new SqlError(Code.FILE_SYSTEM, message, FileCode.DISK_FULL);
  if (/readonly|unable to open/.test(message)) return new SqlError(Code.NO_ACCESS, message, FileCode.DENIED);
  if (/I\/O|malformed|not a database/.test(message)) return new SqlError(Code.FILE_SYSTEM, message, FileCode.DAMAGED);
  return new SqlError(Code.INVALID, `SQLite: ${message}`);
}
