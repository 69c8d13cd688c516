import type { Column, Table } from "../catalog/model.ts";
import type { Arithmetic } from "../parse/ast.ts";
import type { Value } from "../values/bind.ts";
import type { CharType, DateTimeType, ExactType, SqlType } from "../values/types.ts";

/** An expression in the engine's SQL. It can stand beside any operator without further parentheses. */
export interface Typed<T extends SqlType = SqlType> {
  sql: string;
  type: T;
  isNullable: boolean;
  /** `table.column`, if it is a column and nothing more. */
  name?: string;
  isLiteral?: boolean;
  /** If it is a column of a table and nothing more. */
  stored?: Stored;
  /** Whether it is the first column of a key or an index, also as a view shows it. */
  leadsIndex?: boolean;
}

export interface Stored {
  /** The qualified name, before `load`. */
  sql: string;
  column: Column;
  /** Whether a key or an index has it. */
  isIndexed: boolean;
}

export type Bound = "=" | "<=" | ">=";

export type Bounds = readonly [least: bigint, most: bigint];

/**
 * The few operations in which the engines differ; every rule of SQL/MP is written once, in terms of these.
 * Each gives NULL for NULL. An interval is an exact number of scale 0, and a date-time is a moment.
 */
export interface Dialect {
  literal(value: Value, type: SqlType): string;
  /** `mark` stands for the placeholder. */
  parameter(mark: string, type: SqlType): string;
  placeholder(position: number): string;
  /** Whether a placeholder can be used more than once. */
  readonly numbersPlaceholders: boolean;
  /** A column's value, given its qualified name. */
  load(sql: string, column: Column): string;
  /** A value of the column's type, as it is assigned. */
  store(sql: string, column: Column): string;
  /** For a column that `load` converts: a test of it as stored, which passes if it stands so to one of the values. */
  seek?(stored: Stored, bound: Bound, values: string[]): string | undefined;
  /** Whether the column may be sorted without `load`. */
  sortsAsStored?(stored: Stored): boolean;
  /** The same value, worked out once if it is costly and the same for all rows. */
  once(sql: string): string;
  /** Whether the planner knows the data. If not, it would read a whole table to save a sort. */
  readonly hasStatistics: boolean;
  /** Up to `limit` rows of a query that is planned as if it stood alone. */
  takeAny(query: string, limit: string | number): string;
  /** Whether each index ends in its table's key without being told. */
  readonly indexesHoldKey: boolean;
  /** Names the transaction that wrote a row, given what qualifies the row's columns. */
  rowWriter?(prefix: string): string;
  /** A result column, in the form that the engine's `Codec` shows. */
  output(value: Typed): string;

  /** Drops surplus decimals. With `bounds`, in units of the result, it fails outside them. */
  rescale(value: Typed<ExactType>, scale: number, bounds?: Bounds): string;
  /** `isSafe`: no decimal is dropped and the result has at most 18 digits. Otherwise it fails beyond 64 bits. */
  exact(
    operator: Exclude<Arithmetic, "**">,
    a: Typed<ExactType>,
    b: Typed<ExactType>,
    scale: number,
    isSafe: boolean,
  ): string;
  /** The average keeps the scale. */
  total(name: "sum" | "avg", isDistinct: boolean, value: Typed<ExactType>): string;
  float(operator: Arithmetic, a: string, b: string): string;
  exactToFloat(value: Typed<ExactType>): string;
  floatToExact(sql: string, scale: number, bounds: Bounds): string;
  toSingle(sql: string): string;
  /** Plain text, as are the arguments and results of the engines' own string functions. */
  numberToText(value: Typed): string;
  textToExact(text: string, scale: number, bounds: Bounds): string;
  textToFloat(text: string): string;
  /** A whole number, with zeros before it up to `width`. */
  digits(sql: string, width: number): string;

  /** Between characters, which compare as if padded, and plain text, which keeps its blanks. */
  toText(sql: string): string;
  fromText(text: string): string;
  /** Characters as they are compared. `isOrdered`: for more than equality. `hasColumn`: a table's column is on the left. */
  collate(sql: string, isOrdered: boolean, hasColumn?: boolean): string;
  /** Cuts and pads. */
  fitText(text: string, type: CharType): string;
  upshift(text: string): string;
  /** Occurrences do not overlap. */
  position(part: string, text: string, occurrence?: string): string;
  /** Replaces every match of a regular expression. `\1` is its first group. */
  replace(text: string, pattern: string, replacement: string): string;
  substring(text: string, start: string, length?: string): string;
  like(text: string, pattern: string, escape?: string): string;
  /** A range that holds all that is LIKE the pattern, for an engine that does not find one itself. */
  likeRange?(column: string, pattern: string, escape?: string): string;

  /** All 26 characters. */
  momentToText(value: Typed<DateTimeType>): string;
  /** Fails if there is no such moment. */
  textToMoment(text: string, type: DateTimeType): string;
  /** The same moment, in a type with more fields on the right. */
  widenMoment(value: Typed<DateTimeType>, type: DateTimeType): string;
  toMicroseconds(value: Typed<DateTimeType>): string;
  fromMicroseconds(sql: string): string;
  /** For an engine that has date-times of its own: shorter ways to what the operations above can do. */
  readonly moments?: {
    addMicroseconds(sql: string, operator: "+" | "-", count: string): string;
    addMonths(sql: string, operator: "+" | "-", count: string): string;
    /** Drops fields on the right, if it can. */
    cut(sql: string, type: DateTimeType): string | undefined;
  };

  /** The value of a query whose one column is `c0`. Fails if it has several rows. */
  scalar(query: string, alias: string): string;
  /** A value that makes the statement fail with this SQLCODE if `condition` is true. */
  failIf(condition: string, sqlcode: number): string;
  /** Whether a SELECT can lock its rows with FOR UPDATE. If not, the transaction locks the database. */
  readonly locksRows: boolean;
  lockTable(table: Table, isExclusive: boolean): string;

  columnType(type: SqlType): string;
  /** The definition of SYSKEY, which is the primary key, after its name. */
  readonly syskey: string;
  tableOptions(hasSyskey: boolean): string;
  /** What a constraint's condition puts before a column. */
  readonly constrainedRow: string;
  addConstraint(table: Table, name: string, condition: string): string[];
  dropConstraint(table: Table, name: string): string[];
  /** Lets the planner judge a new index at once. */
  afterIndexing(table: Table): string[];
  /** Changes the stamp of the catalog from this one. */
  restamp(stamp: string): string[];
  /** A LIMIT that makes its query fail unless the catalog is of this edition. */
  limitIfCurrent?(count: number, edition: number): string;
}
