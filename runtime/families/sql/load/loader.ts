import type { Column, Table } from "../catalog/model.ts";
import type { Command, Work } from "../engines/engine.ts";
import { postgresDialect } from "../engines/postgres/dialect.ts";
import { Code, fail, SqlError } from "../errors.ts";
import { BLANK_MOMENT, currentMoment, endOf, formatDateTime } from "../values/datetime.ts";
import { type DateTimeType, TEXT } from "../values/types.ts";
import { type Cell, cellMaker } from "./cells.ts";

/** Seconds that work on a whole database waits for a lock. */
export const LONG_WAIT = 600;

/** SQLite takes at most 32,766 values in a statement, and a call's arguments lie on the stack. */
const SQLITE_CELLS = 2000;
/** Fewer cost round trips, and more cost memory. */
const POSTGRES_CELLS = 20_000;

/** Puts many rows into a table with one statement, in a transaction that holds the catalog's lock. */
export class Loader {
  /** For each column: from its text to its cell. Throws an `SqlError` for a value that does not fit. */
  readonly makers: ((text: string) => Cell)[];
  /** The rows that `write` takes at most. */
  readonly size: number;
  readonly #work: Work;
  readonly table: Table;
  readonly columns: Column[];
  readonly #isSqlite: boolean;
  /** The columns that are left out and default to CURRENT, which the engine does not know, with their literals. */
  readonly #timed: [column: Column, sql: string][] = [];
  readonly #commands = new Map<number, Command>();

  constructor(work: Work, table: Table, columns: Column[]) {
    this.#work = work;
    this.table = table;
    this.columns = columns;
    this.#isSqlite = work.isExclusive === true;
    this.makers = columns.map(({ type }) => cellMaker(type, this.#isSqlite));
    this.size = Math.ceil((this.#isSqlite ? SQLITE_CELLS : POSTGRES_CELLS) / columns.length);
    for (const column of table.columns.filter((each) => !columns.includes(each))) {
      const { name, type } = column;
      if (needsValue(column)) fail(Code.INVALID, `${name} has no default, and needs a value`);
      const now = type.kind === "datetime" ? currentFor(column, type) : undefined;
      if (now) this.#timed.push([column, now]);
    }
  }

  /** `cells` are those of whole rows, one after another. All go in, or none. They are sent once `before` is done. */
  async write(cells: Cell[], before?: Promise<void>): Promise<void> {
    const width = this.columns.length;
    const values = this.#isSqlite ? cells : this.columns.map((_, index) => toArray(cells, index, width));
    await before;
    if (cells.length > 0)
      await this.#work.write([this.#command(this.#isSqlite ? cells.length / width : 0)], values, LONG_WAIT);
  }

  /** After `write` has failed: the first row that the database refuses. Those before it go in. */
  async findFault(cells: Cell[]): Promise<{ row: number; error: SqlError } | undefined> {
    const width = this.columns.length;
    for (let row = 0, count = cells.length / width; row * width < cells.length;) {
      count = Math.ceil(count / 2);
      try {
        await this.write(cells.slice(row * width, (row + count) * width));
        row += count;
      } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        if (count === 1) return { row, error };
      }
    }
    return undefined;
  }

  /** Keys that the database gives from now on must lie above those that were loaded. SQLite sees to that itself. */
  async finish(): Promise<void> {
    if (this.#isSqlite) return;
    const table = this.table.physical;
    for (const { physical, type, default: given } of this.columns) {
      if (given !== "database" || type.kind !== "exact" || type.scale > 0) continue;
      const names = [table, physical.slice(1, -1).replaceAll('""', '"')].map((name) =>
        postgresDialect.literal(name, TEXT),
      );
      const sql = `SELECT setval(s, m::bigint) FROM (SELECT s, (SELECT max(${physical}) FROM ${table}) m
        FROM pg_get_serial_sequence(${names.join(", ")}) s WHERE s IS NOT NULL) _0 WHERE m > coalesce(pg_sequence_last_value(s::regclass), 0)`;
      await this.#work.write([{ sql }], [], LONG_WAIT);
    }
  }

  #command(rows: number): Command {
    const known = this.#commands.get(rows);
    if (known) return known;
    const columns = this.columns;
    const names = [...columns, ...this.#timed.map(([column]) => column)].map(({ physical }) => physical);
    const timed = this.#timed.map(([column, now]) =>
      this.#isSqlite
        ? `'${cellMaker(column.type, true)(now)}'`
        : fromText(`'${cellMaker(column.type, false)(now)}'`, column),
    );
    // COPY would need the connection to itself. Arrays go the usual way, through a pooler too, and fail under a savepoint.
    const source = this.#isSqlite
      ? `VALUES ${Array(rows)
          .fill(`(${[...columns.map(() => "?"), ...timed].join()})`)
          .join()}`
      : `OVERRIDING SYSTEM VALUE SELECT ${[...columns.map((column, index) => fromText(`c${index}`, column)), ...timed].join()}
        FROM (SELECT ${columns.map((_, index) => `unnest($${index + 1}::text[]) c${index}`).join()}) _0`;
    const command = { sql: `INSERT INTO ${this.table.physical} (${names.join()}) ${source}`, isKept: this.#isSqlite };
    if (this.#commands.size < 4) this.#commands.set(rows, command);
    return command;
  }
}

export function needsValue({ default: given, isNullable }: Column): boolean {
  return given === "none" || (!isNullable && typeof given !== "string" && given.kind === "null");
}

function fromText(sql: string, column: Column): string {
  return postgresDialect.store(postgresDialect.parameter(sql, column.type), column);
}

function currentFor({ default: given }: Column, type: DateTimeType): string | undefined {
  const range = typeof given !== "string" && given.kind === "extend" ? given.range : type;
  const core = typeof given !== "string" && given.kind === "extend" ? given.operand : given;
  if (typeof core === "string" ? core !== "system" : core.kind !== "current") return undefined;
  return formatDateTime(currentMoment().slice(0, endOf(range)) + BLANK_MOMENT.slice(endOf(range)), type);
}

/** One column, as PostgreSQL writes an array. */
function toArray(cells: Cell[], first: number, width: number): string {
  const items: Cell[] = [];
  for (let at = first; at < cells.length; at += width) items.push(cells[at]);
  // No cell holds NUL, so it can stand between them while all are escaped at once.
  if (!items.includes(null)) return `{"${escapeItem(items.join("\0")).replaceAll("\0", '","')}"}`;
  return `{${items.map((cell) => (cell === null ? "NULL" : `"${escapeItem(String(cell))}"`)).join()}}`;
}

function escapeItem(text: string): string {
  return /["\\]/.test(text) ? text.replace(/["\\]/g, "\\$&") : text;
}
