// Nothing is installed in the database: every rule is written out in the statement. Characters are `bpchar` with no
// length, which keeps trailing blanks and ignores them when comparing, just as SQL/MP does.
import { quoteName } from "../../catalog/model.ts";
import { Code } from "../../errors.ts";
import type { Bounds, Dialect, Typed } from "../../translate/dialect.ts";
import { FIRST_MICROSECOND, LAST_MICROSECOND, MOMENT_PATTERN } from "../../values/datetime.ts";
import { formatDecimal, NUMBER_PATTERN } from "../../values/decimal.ts";
import { type DateTimeType, INT64_MAX, type SqlType } from "../../values/types.ts";
import { MARKER, nativeType, toParameter } from "./codec.ts";
import { moments } from "./moments.ts";
import { isText, isTime, seek, sortsAsStored, toText } from "./seeks.ts";

const quote = (text: string): string => `${text.includes("\\") ? "E" : ""}'${text.replace(/['\\]/g, "$&$&")}'`;
const momentToText = ({ sql }: Typed<DateTimeType>): string => `to_char(${sql}::timestamp, 'YYYY-MM-DD HH24:MI:SS.US')`;
const zone = (): string => quote(new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC");

/** The cast stands outside the CASE, so that the planner does not try the marker beforehand. */
function unless(condition: string, sqlcode: number, text: string, type: string): string {
  return `(CASE WHEN ${condition} THEN '${MARKER}${sqlcode}' ELSE ${text} END)::${type}`;
}

/** Whole numbers are `bigint`, since a `numeric` cannot use the index of an `integer`. */
function computedType(type: SqlType): string {
  if (type.kind === "exact")
    return type.scale > 0 || type.isFree || type.precision > 19 || (type.precision === 19 && type.storage !== "integer")
      ? "numeric"
      : "bigint";
  return { char: "bpchar", float: "float8", datetime: "timestamp", interval: "bigint" }[type.kind];
}

/** Fails unless the count of units fits 64 bits. */
function fromUnits(units: string, scale: number): string {
  return scale === 0 ? `${units}::bigint` : `(${units}::bigint * ${formatDecimal("1", scale)})`;
}

function timesTen(sql: string, scale: number): string {
  return `${sql}::numeric${scale === 0 ? "" : ` * ${10n ** BigInt(scale)}`}`;
}

function confine(sql: string, scale: number, [least, most]: Bounds): string {
  if (most === INT64_MAX) return fromUnits(`trunc(${timesTen(sql, scale)})`, scale);
  const cut = `trunc(${sql}::numeric, ${scale})`;
  const range = [least, most].map((bound) => formatDecimal(String(bound), scale)).join(" AND ");
  return unless(
    `${cut} NOT BETWEEN ${range}`,
    Code.OVERFLOW,
    `${cut}::text`,
    scale === 0 && most < INT64_MAX ? "bigint" : "numeric",
  );
}

function readNumber(text: string, type: string): string {
  return unless(`${text} !~ '${NUMBER_PATTERN}'`, Code.NOT_A_NUMBER, text, type);
}

export const postgresDialect: Dialect = {
  literal: (value, type) => `${value === null ? "NULL" : quote(toParameter(value, type)!)}::${computedType(type)}`,
  parameter: (mark, type) => `${mark}::${computedType(type)}`,
  placeholder: (position) => `$${position}`,
  numbersPlaceholders: true,
  load(sql, { type, native = nativeType(type) }) {
    if (type.kind === "char")
      return /^(bpchar|character\()/.test(native) ? sql : isText(native) ? `${sql}::bpchar` : `${sql}::text::bpchar`;
    if (native === "real") return `${sql}::float8`;
    if (native === "money") return `${sql}::numeric`;
    if (isTime(native)) return `(date '2000-01-01' + ${sql})`;
    return native.endsWith("with time zone") ? `(${sql} AT TIME ZONE ${zone()})` : sql;
  },
  store(sql, { type, native = nativeType(type) }) {
    if (type.kind === "char")
      return /^(bpchar|character\()/.test(native) ? sql : `textin(bpcharout(${sql}))::${native}`;
    if (isTime(native)) return `${sql}::timestamp::time`;
    return native.endsWith("with time zone") ? `(${sql}::timestamp AT TIME ZONE ${zone()})` : sql;
  },
  seek: ({ sql, column: { type, native = nativeType(type) } }, bound, values) =>
    seek(sql, native, bound, values, zone()),
  sortsAsStored,
  // Checked conversions are not immutable, so PostgreSQL would repeat them for each row.
  once: (sql) =>
    sql.includes(MARKER) && !/_\d+\.|\."|\b(count|sum|avg|min|max)\(/.test(sql) ? `(SELECT ${sql})` : sql,
  hasStatistics: true,
  // A planner that saw the LIMIT would bet on meeting the rows early in a scan. No more are made than are asked for.
  takeAny: (query, limit) => `WITH _0 AS MATERIALIZED (${query}) SELECT * FROM _0 LIMIT ${limit}`,
  indexesHoldKey: false,
  rowWriter: (prefix) => `${prefix}xmin::text`,
  output(value) {
    const { sql, type } = value;
    if (type.kind === "datetime") return momentToText(value as Typed<DateTimeType>);
    const isStored = /^\w+\."\w+"$/.test(sql);
    return type.kind === "exact" && type.scale > 0 && !type.isFree && !isStored
      ? `round(${sql}::numeric, ${type.scale})`
      : sql;
  },

  rescale({ sql, type }, scale, bounds) {
    if (bounds) return confine(sql, scale, bounds);
    return scale === type.scale
      ? sql
      : scale > type.scale
        ? `${sql}::numeric`
        : `trunc(${sql}::numeric, ${scale})${scale === 0 ? "::bigint" : ""}`;
  },
  exact(operator, a, b, scale, isSafe) {
    if (isSafe)
      return scale === 0 ? `(${a.sql}::bigint ${operator} ${b.sql})` : `(${a.sql}::numeric ${operator} ${b.sql})`;
    if (operator === "/") return fromUnits(`div(${timesTen(a.sql, scale)}, ${b.sql})`, scale);
    return fromUnits(`trunc(${timesTen(`(${a.sql}::numeric ${operator} ${b.sql})`, scale)})`, scale);
  },
  total(name, isDistinct, { sql, type }) {
    const operand = `(${isDistinct ? "DISTINCT " : ""}${sql})`;
    const units = timesTen(`sum${operand}`, type.scale);
    return fromUnits(name === "sum" ? `(${units})` : `div(${units}, count${operand})`, type.scale);
  },
  float: (operator, a, b) =>
    operator === "**"
      ? `power(${a}, CASE WHEN ${a} = 0 AND ${b} = 0 THEN -1 ELSE ${b} END)`
      : `(${a} ${operator} ${b})`,
  exactToFloat: ({ sql }) => `${sql}::float8`,
  floatToExact: confine,
  toSingle: (sql) => `${sql}::real::float8`,
  numberToText: ({ sql, type }) =>
    type.kind === "float"
      ? `(${sql} + 0)::text`
      : type.kind === "exact" && !type.isFree
        ? `round(${sql}::numeric, ${type.scale})::text`
        : `${sql}::text`,
  textToExact: (text, scale, bounds) => confine(readNumber(text, "numeric"), scale, bounds),
  textToFloat: (text) => readNumber(text, "float8"),
  digits: (sql, width) => `to_char(${sql}, 'FM${"9".repeat(19 - width)}${"0".repeat(width)}')`,

  toText,
  fromText: (text) => `${text}::bpchar`,
  collate: (sql, isOrdered) => (isOrdered ? `(${sql} COLLATE "C")` : sql),
  fitText: (text, { isVarying, length }) => `${isVarying ? "left" : "rpad"}(${text}, ${length})`,
  upshift: (text) => `(upper(${text} COLLATE "C"))`,
  position(part, text, occurrence) {
    if (!occurrence) return `strpos(${text}, ${part})`;
    const count = unless(`${occurrence} < 1`, Code.BAD_ARGUMENT, `${occurrence}::text`, "int");
    const pieces = `string_to_array(${text}, ${part})`;
    const found = `length(array_to_string((${pieces})[1:${count}], ${part})) + 1`;
    return `(CASE WHEN length(${text} || ${part}) + ${count} IS NULL THEN NULL WHEN ${part} = '' THEN 1 WHEN cardinality(${pieces}) > ${count} THEN ${found} ELSE 0 END)`;
  },
  replace: (text, pattern, replacement) => `regexp_replace(${text}, ${quote(pattern)}, ${quote(replacement)}, 'g')`,
  substring: (text, start, length) => `substr(${text}, ${start}::int${length ? `, ${length}::int` : ""})`,
  // LIKE minds trailing blanks in any type, and finds an index only for a column that is not converted.
  like(text, pattern, escape = "''") {
    const subject = text.replace(/^textin\(bpcharout\((.*)\)\)$/s, "$1").replace(/^([\w".]+")::bpchar$/, "$1");
    return `(${subject} LIKE ${pattern} ESCAPE ${escape})`;
  },

  momentToText,
  textToMoment: (text) => unless(`${text} !~ '${MOMENT_PATTERN}'`, Code.INVALID_DATETIME, text, "timestamp"),
  widenMoment: ({ sql }) => sql,
  toMicroseconds: ({ sql }) => `(extract(epoch FROM ${sql}::timestamp) * 1000000)::bigint`,
  fromMicroseconds(sql) {
    const count = unless(
      `${sql} NOT BETWEEN ${FIRST_MICROSECOND} AND ${LAST_MICROSECOND}`,
      Code.INVALID_DATETIME,
      `${sql}::text`,
      "bigint",
    );
    // In two parts, since an interval is multiplied by a float.
    return `(timestamp '1970-01-01' + ${count} / 86400000000 * interval '1 day' + ${sql} % 86400000000 * interval '1 microsecond')`;
  },
  moments,

  scalar: (query) => `(${query})`,
  failIf: (condition, sqlcode) => unless(condition, sqlcode, "'1'", "int"),
  locksRows: true,
  lockTable: (table, isExclusive) => `LOCK TABLE ${table.physical} IN ${isExclusive ? "EXCLUSIVE" : "SHARE"} MODE`,

  columnType: (type) => nativeType(type) + (type.kind === "char" ? ' COLLATE "C"' : ""),
  syskey: "bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY",
  tableOptions: () => "",
  constrainedRow: "",
  addConstraint: (table, name, condition) => [
    `ALTER TABLE ${table.physical} ADD CONSTRAINT ${quoteName(name)} CHECK (${condition})`,
  ],
  dropConstraint: (table, name) => [`ALTER TABLE ${table.physical} DROP CONSTRAINT ${quoteName(name)}`],
  // Statistics of a table that is still nearly empty would mislead as it fills.
  afterIndexing: ({ physical }) => [
    `DO ${quote(`BEGIN IF EXISTS (SELECT FROM ${physical} OFFSET 1000) THEN ANALYZE ${physical}; END IF; END`)}`,
  ],
  restamp: () => ["ALTER TABLE atp_catalog SET (fillfactor = 100)"],
};
