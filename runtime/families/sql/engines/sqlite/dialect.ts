// An exact number is an INTEGER that counts units of its last decimal. A moment is TEXT, cut after the day if its type ends there.
import { quoteName, type Table } from "../../catalog/model.ts";
import { Code } from "../../errors.ts";
import type { Dialect, Typed } from "../../translate/dialect.ts";
import { type DateTimeType, DAY, type ExactType, type SqlType } from "../../values/types.ts";
import { explain } from "../messages.ts";

/** Digits that a JavaScript number holds exactly. */
const SAFE_DIGITS = 15;
const EVENTS = ["insert", "update"];

const quote = (text: string): string => `'${text.replaceAll("'", "''")}'`;
const isDay = (type: SqlType): boolean => type.kind === "datetime" && type.end <= DAY;
const cutMoment = (sql: string, type: SqlType): string => (isDay(type) ? `substr(${sql}, 1, 10)` : sql);
const momentToText = ({ sql, type }: Typed<DateTimeType>): string =>
  isDay(type) ? `(${sql} || ' 00:00:00.000000')` : sql;
const triggerName = (table: Table, name: string, event: string): string =>
  quoteName(`${table.physical.slice(1, -1)} ${name} ${event}`);

function shift({ sql, type }: Typed<ExactType>, scale: number): string {
  return scale === type.scale
    ? sql
    : `(${sql} ${scale > type.scale ? "*" : "/"} ${10n ** BigInt(Math.abs(scale - type.scale))})`;
}

export const sqliteDialect: Dialect = {
  literal(value, type) {
    if (value === null) return "NULL";
    if (typeof value === "string") return quote(isDay(type) ? value.slice(0, 10) : value);
    // SQLite's own reading of a float can be off in the last bit.
    if (typeof value === "number") return Number.isSafeInteger(value) ? `(${value}.0)` : `atp_parse_float('${value}')`;
    return value < 0n ? `(${value})` : String(value);
  },
  parameter: cutMoment,
  placeholder: () => "?",
  numbersPlaceholders: false,
  load: (sql) => sql,
  store: (sql) => sql,
  once: (sql) => sql,
  hasStatistics: false,
  // Without the OFFSET, an outer ORDER BY would be merged into the query.
  takeAny: (query, limit) => `${query} LIMIT ${limit} OFFSET 0`,
  indexesHoldKey: true,
  output({ sql, type }) {
    return type.kind === "interval" || (type.kind === "exact" && type.precision > SAFE_DIGITS)
      ? `CAST(${sql} AS TEXT)`
      : sql;
  },

  rescale: (value, scale, bounds) =>
    bounds ? `atp_rescale(${value.sql}, ${value.type.scale}, ${scale}, ${bounds.join(", ")})` : shift(value, scale),
  exact(operator, a, b, scale, isSafe) {
    if (!isSafe) return `atp_exact('${operator}', ${a.sql}, ${a.type.scale}, ${b.sql}, ${b.type.scale}, ${scale})`;
    return operator === "*" ? `(${a.sql} * ${b.sql})` : `(${shift(a, scale)} ${operator} ${shift(b, scale)})`;
  },
  total(name, isDistinct, { sql, type }) {
    // SQLite's own sum gives up if a partial sum passes 64 bits, which takes a billion such rows.
    const isNative = name === "sum" && type.precision <= 10;
    return `${isNative ? "" : "atp_"}${name}(${isDistinct ? "DISTINCT " : ""}${sql})`;
  },
  float: (operator, a, b) => `atp_float('${operator}', ${a}, ${b})`,
  exactToFloat: ({ sql, type }) => `atp_to_float(${sql}, ${type.scale})`,
  floatToExact: (sql, scale, bounds) => `atp_from_float(${sql}, ${scale}, ${bounds.join(", ")})`,
  toSingle: (sql) => `atp_single(${sql})`,
  numberToText: ({ sql, type }) =>
    type.kind === "exact" ? `atp_decimal_text(${sql}, ${type.scale})` : `atp_float_text(${sql})`,
  textToExact: (text, scale, bounds) => `atp_from_text(${text}, ${scale}, ${bounds.join(", ")})`,
  textToFloat: (text) => `atp_parse_float(${text})`,
  digits: (sql, width) => `(CASE WHEN ${sql} IS NOT NULL THEN printf('%0${width}d', ${sql}) END)`,

  toText: (sql) => sql,
  fromText: (text) => text,
  // A column brings this collation itself, and a COLLATE within OR or `a, b > x, y` keeps SQLite from the index.
  collate: (sql, _, hasColumn) => (hasColumn ? sql : `(${sql} COLLATE RTRIM)`),
  fitText: (text, { isVarying, length }) =>
    isVarying ? `substr(${text}, 1, ${length})` : `atp_pad(${text}, ${length})`,
  upshift: (text) => `upper(${text})`,
  position: (part, text, occurrence) =>
    occurrence ? `atp_position(${part}, ${text}, ${occurrence})` : `instr(${text}, ${part})`,
  replace: (text, pattern, replacement) => `atp_replace(${text}, ${quote(pattern)}, ${quote(replacement)})`,
  substring: (text, start, length) => `atp_substring(${text}, ${start}${length ? `, ${length}` : ""})`,
  // For a bare placeholder, SQLite would prepare the statement again with each value.
  like: (text, pattern, escape) => `(${text} LIKE +${pattern}${escape ? ` ESCAPE ${escape}` : ""})`,
  // SQLite uses no index of this collation for LIKE. No character of UTF-8 begins with the byte FF.
  likeRange(column, pattern, escape = "''") {
    const prefix = `atp_like_prefix(${pattern}, ${escape})`;
    return `(${column} BETWEEN ${prefix} AND (${prefix} || x'ff'))`;
  },

  momentToText,
  textToMoment: (text, type) => cutMoment(`atp_moment(${text})`, type),
  widenMoment: (value, type) => (isDay(type) ? value.sql : momentToText(value)),
  toMicroseconds: (value) => `atp_microseconds(${momentToText(value)})`,
  fromMicroseconds: (sql) => `atp_from_microseconds(${sql})`,

  scalar: (query, alias) =>
    `(SELECT CASE WHEN count(*) > 1 THEN atp_fail(${Code.SEVERAL_ROWS}) ELSE min(${alias}.c0) END FROM (${query} LIMIT 2) ${alias})`,
  failIf: (condition, sqlcode) => `(CASE WHEN ${condition} THEN atp_fail(${sqlcode}) ELSE 1 END)`,
  locksRows: false,
  lockTable: () => "SELECT 1",

  columnType: ({ kind }) =>
    ({ char: "TEXT COLLATE RTRIM", exact: "INTEGER", interval: "INTEGER", float: "REAL", datetime: "TEXT" })[kind],
  syskey: "INTEGER PRIMARY KEY AUTOINCREMENT",
  // With a rowid, NULL for a key of one INTEGER would be given a number.
  tableOptions: (hasSyskey) => (hasSyskey ? " STRICT" : " STRICT, WITHOUT ROWID"),
  constrainedRow: "new.",
  addConstraint(table, name, condition) {
    const raise = `SELECT atp_fail(${Code.CONSTRAINT}, ${quote(explain(Code.CONSTRAINT, name))})`;
    const triggers = EVENTS.map(
      (event) =>
        `CREATE TRIGGER ${triggerName(table, name, event)} BEFORE ${event} ON ${table.physical} WHEN NOT ${condition} BEGIN ${raise}; END`,
    );
    return [`${raise} FROM ${table.physical} AS new WHERE NOT ${condition}`, ...triggers];
  },
  dropConstraint: (table, name) => EVENTS.map((event) => `DROP TRIGGER ${triggerName(table, name, event)}`),
  afterIndexing: () => [],
  // SQLite prepares a statement anew when a view has changed, so reading the edition from one costs next to nothing.
  restamp: (stamp) => ["DROP VIEW IF EXISTS atp_edition", `CREATE VIEW atp_edition AS SELECT ${stamp} AS edition`],
  limitIfCurrent: (count, edition) => `(SELECT ${count} FROM atp_edition WHERE edition = ${edition})`,
};
