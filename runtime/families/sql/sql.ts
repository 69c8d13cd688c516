import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Dynamic } from "../../support/dynamic.ts";
import { ATPException } from "../../support/errors.ts";
import type { Page } from "../../page/page.ts";
import { beginTransaction, Transaction } from "../transaction/index.ts";
import { columnValuesFor } from "./column-values.ts";
import { findCompiled } from "./compiled.ts";
import { Code } from "./errors.ts";
import { type Batch, type Description, type Fault, type Position, type Result, type Row, SELECT } from "./protocol.ts";
import { RowFormat } from "./row-format.ts";
import { sqlService, toArgument } from "./service.ts";
import { unreadFaultsOf } from "./unread-faults.ts";

export const DESCRIPTION = Symbol("description");

/** A `column_value` whose columns the build knows, by number and by name. */
export type Columns<Known> = Known & { [index: number]: string | null; [member: string]: Dynamic };

/** A `column_value` whose columns the build does not know. One that can be NULL may also hold null. */
export type ColumnValues = Record<string, string> & { readonly length: number };

/** An `atp.SQL` whose rows are such. */
export interface SQLOf<Known> extends SQL {
  readonly column_value: Columns<Known>;
}

/** What one page's statements know of each other. */
interface Cursors {
  /** Those whose name the page has asked for. */
  byName: Map<string, SQL>;
  /** Grows with each FREE RESOURCES. */
  era: number;
}

interface Cursor extends Batch {
  /** Index in `rows` of the next row. */
  at: number;
  era: number;
  transaction: Transaction | undefined;
  locks: boolean;
  isHeld: boolean | undefined;
  /** The latest row that was changed through it, and what that left. */
  changed: { row: Row; seen: Position["seen"] } | undefined;
}

const NOT_PREPARED: Description = { type: 0, columns: [], variables: [] };
const NO_ROWS: Fault = { sqlcode: Code.NO_ROWS, fileError: 0, message: "there are no more rows, or none that match" };
/** Most pages have no entry. */
const cursorsByPage = new WeakMap<Page, Cursors>();
/** On most sites no page has, which spares each row the look. */
let hasCursors = false;

/**
 * `atp.SQL`: one SQL/MP statement with its cursor. An SQL error sets `sqlcode`; only misuse of the object throws.
 * @example var q = new atp.SQL("select title from =books where id = ?"); if (q.execute(id) && q.next()) atp.print(q.column_value[0]);
 */
export class SQL {
  readonly #page: Page;
  readonly #text: string;
  #description = NOT_PREPARED;
  #fault: Fault | undefined = undefined;
  #cursor: Cursor | undefined = undefined;
  #row: Row | undefined = undefined;
  #values: Dynamic = undefined;
  #toValues: ((row: Row) => Dynamic) | undefined = undefined;
  #names: string[] | undefined = undefined;
  #formatText = "";
  #format: RowFormat | undefined = undefined;
  #name = "";
  #records = 0;
  #hasRun = false;
  #isClosed = false;

  constructor(page: Page, statement?: unknown) {
    this.#page = page;
    this.#text = String(statement);
    // Not through atp.request, where a visitor's field could stand in for the variable.
    const isSelectOnly = page.incoming.variables.DO_SQL_SELECT_ONLY !== undefined;
    return after(
      page.call(sqlService, "prepare", this.#text, isSelectOnly, findCompiled(page, this.#text)),
      (answer) => {
        if ("sqlcode" in answer) this.#report(answer);
        else this.#description = answer;
        return this;
      },
    ) as SQL;
  }

  get statement(): string {
    return this.#text;
  }

  get statement_type(): number {
    return this.#description.type;
  }

  /** The names of the columns, in lower case. */
  get column_name(): Dynamic {
    return (this.#names ??= this.#description.columns.map(({ name }) => name));
  }

  get variables(): Dynamic {
    return this.#description.variables.map(({ name }) => name);
  }

  /** The latest row. Each row is a new array; before the first it is empty. */
  get column_value(): Dynamic {
    return (this.#values ??= (this.#toValues ??= columnValuesFor(this.#description))(
      this.#format ? [] : (this.#row ?? []),
    ));
  }

  /** `sql.column_value[key]`, without making the array. A build puts this in its place. */
  static columnOf(sql: Dynamic, key: Dynamic): Dynamic {
    if (typeof key === "number" && sql instanceof SQL && sql.#values === undefined && sql.#format === undefined) {
      const row = sql.#row;
      if (row !== undefined && key < sql.#description.columns.length) return row[key];
    }
    return sql.column_value[key];
  }

  get row_print_format(): Dynamic {
    return this.#formatText;
  }

  set row_print_format(format: Dynamic) {
    this.#formatText = String(format ?? "");
    this.#format = this.#formatText === "" ? undefined : new RowFormat(this.#formatText);
  }

  get cursor_name(): string {
    if (this.#name === "" && this.#hasRun && this.#description.type === SELECT) {
      const { byName } = this.#cursors;
      byName.set((this.#name = `cursor_${byName.size + 1}`), this);
    }
    return this.#name;
  }

  /** Of the latest call: 0 if it worked, 100 if there was no row, and negative for an error. */
  get sqlcode(): number {
    return this.#readFault()?.sqlcode ?? 0;
  }

  get filesystem_error(): number {
    return this.#readFault()?.fileError ?? 0;
  }

  /** The text of the latest error. */
  get sqlca(): string {
    const fault = this.#readFault();
    if (!fault) return "";
    const { sqlcode, message } = fault;
    return `*** ${sqlcode < 0 ? "ERROR" : "WARNING"} from SQL [${sqlcode}]: ${message}`;
  }

  get sqlsa(): string {
    return `records accessed: ${this.#records}, records used: ${this.#records}`;
  }

  /** Neither engine tells how many rows it looked at, so this is `records_used`. */
  get records_accessed(): number {
    return this.#records;
  }

  get records_used(): number {
    return this.#records;
  }

  get [DESCRIPTION](): Description {
    return this.#description;
  }

  get [Symbol.toStringTag](): string {
    return "SQL";
  }

  /** Runs the statement. It takes a value for each variable, then perhaps a transaction. */
  execute(...args: unknown[]): Awaitable<boolean> {
    this.#requireUsable();
    const transaction = args.at(-1) instanceof Transaction ? (args.pop() as Transaction) : undefined;
    const { length } = this.#description.variables;
    if (
      this.#description !== NOT_PREPARED &&
      (args.length !== length || args.some((each) => each instanceof Transaction))
    ) {
      throw new ATPException(
        `execute takes ${length} ${length === 1 ? "value" : "values"} for this statement, then perhaps an atp.transaction; it was given ${args.length}`,
      );
    }
    const id = beginTransaction(transaction);
    if (this.#description === NOT_PREPARED) return false;
    const values = args.map(toArgument);
    const position = this.#position(transaction);
    if (position && "sqlcode" in position) return this.#report(position);
    const run = (): Awaitable<boolean> =>
      after(this.#page.call(sqlService, "execute", this.#text, values, id, position), (answer) =>
        "sqlcode" in answer ? this.#report(answer) : this.#accept(answer, transaction),
      );
    return after(this.#closeCursor(), run);
  }

  /** Steps to the next row. False at the end, and after an error. */
  next(transaction?: unknown): Awaitable<boolean> {
    const cursor = this.#cursor;
    if (transaction !== undefined || !cursor || !this.#isOpen(cursor)) {
      this.#requireUsable();
      this.#begin(transaction);
      if (!cursor || !this.#isOpen(cursor)) {
        return !isError(this.#fault) && this.#report(cursorFault("the cursor is not open"));
      }
      // A cursor that locks nothing needs no transaction, and minds none.
      if (transaction !== null && transaction !== cursor.transaction && (cursor.transaction || cursor.locks)) {
        return this.#report(OTHER_TRANSACTION);
      }
    }
    if (cursor.at < cursor.rows.length || cursor.rest === undefined) return this.#step(cursor);
    return after(this.#page.call(sqlService, "fetch", cursor.rest), (answer) => {
      if (!("sqlcode" in answer)) return this.#step(Object.assign(cursor, answer, { at: 0 }));
      this.#cursor = undefined;
      return this.#report(answer);
    });
  }

  close(transaction?: unknown): Awaitable<boolean> {
    this.#begin(transaction);
    this.#isClosed = true;
    return after(this.#closeCursor(), () => this.#report(undefined));
  }

  get #cursors(): Cursors {
    hasCursors = true;
    if (!cursorsByPage.has(this.#page)) cursorsByPage.set(this.#page, { byName: new Map(), era: 0 });
    return cursorsByPage.get(this.#page)!;
  }

  /** The query that WHERE CURRENT OF names. */
  get #source(): SQL | undefined {
    const name = this.#description.cursor;
    return name === undefined ? undefined : this.#cursors.byName.get(name);
  }

  get #era(): number {
    return hasCursors ? (cursorsByPage.get(this.#page)?.era ?? 0) : 0;
  }

  #step(cursor: Cursor): boolean {
    const row = cursor.rows[cursor.at++];
    if (row === undefined) return !this.#report(NO_ROWS);
    this.#row = row;
    this.#values = this.#fault = undefined;
    this.#records++;
    this.#format?.write(row, this.#description.columns.length, this.#page.out);
    return true;
  }

  #accept(
    { description, rows, rest, count, locks, isHeld, closesCursors, seen }: Result,
    transaction: Transaction | undefined,
  ): boolean {
    const { type } = description;
    if (description !== this.#description) this.#toValues = this.#names = undefined;
    this.#description = description;
    this.#hasRun = true;
    this.#values = this.#row = undefined;
    if (closesCursors) this.#cursors.era++;
    if (type >= 2 && type <= 4) {
      const cursor = this.#source && this.#source.#cursor;
      if (cursor) cursor.changed = { row: cursor.rows[cursor.at - 1], seen };
      this.#records += count;
      this.#row = rows[0];
      return this.#report(count === 0 ? NO_ROWS : undefined);
    }
    if (description.columns.length > 0)
      this.#cursor = { rows, rest, at: 0, era: this.#era, transaction, locks, isHeld, changed: undefined };
    return this.#report(undefined);
  }

  /** The row that WHERE CURRENT OF means. */
  #position(transaction: Transaction | undefined): Position | Fault | undefined {
    const name = this.#description.cursor;
    if (name === undefined) return undefined;
    const source = this.#source;
    const cursor = source && source.#cursor;
    const row = cursor && source.#isOpen(cursor) && cursor.rows[cursor.at - 1];
    if (!row) return cursorFault(`${name} is not an open cursor that stands on a row`);
    if (cursor.transaction !== transaction) return OTHER_TRANSACTION;
    const about = source.#description.row;
    if (!about) return cursorFault(`${name} is read-only: its rows are not those of one table with a key`);
    const { table, key, columns, cells } = about;
    const pick = (indexes: number[]): Row => indexes.map((index) => row[index]);
    const seen = cursor.isHeld ? undefined : cursor.changed?.row === row ? cursor.changed.seen : pick(cells);
    return { table, key: pick(key), columns, seen };
  }

  /** The end of a transaction closes its cursors. */
  #isOpen({ era, transaction }: Cursor): boolean {
    return era === this.#era && (transaction === undefined || transaction.status === "active");
  }

  #closeCursor(): Awaitable<void> {
    const rest = this.#cursor?.rest;
    this.#cursor = undefined;
    if (rest !== undefined) return this.#page.call(sqlService, "close", rest);
  }

  #begin(transaction: unknown): void {
    if (transaction !== undefined && transaction !== null && beginTransaction(transaction) === undefined) {
      throw new ATPException("next and close take an atp.transaction, or nothing");
    }
  }

  #report(fault: Fault | undefined): boolean {
    this.#fault = fault;
    if (!isError(fault)) return true;
    unreadFaultsOf(this.#page).add((this.#fault = { ...fault! }), this.#text);
    return false;
  }

  #readFault(): Fault | undefined {
    if (isError(this.#fault)) unreadFaultsOf(this.#page).markRead(this.#fault!);
    return this.#fault;
  }

  #requireUsable(): void {
    if (this.#isClosed) throw new ATPException("Invalid SQL statement: it has been closed");
  }
}

export const columnOf = SQL.columnOf;

const OTHER_TRANSACTION: Fault = {
  sqlcode: Code.OTHER_TRANSACTION,
  fileError: 0,
  message: "the cursor was not opened in this transaction",
};

function isError(fault: Fault | undefined): boolean {
  return fault !== undefined && fault.sqlcode < 0;
}

function cursorFault(message: string): Fault {
  return { sqlcode: Code.CURSOR_STATE, fileError: 0, message };
}
