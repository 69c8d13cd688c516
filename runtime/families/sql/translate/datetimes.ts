import { Code, fail } from "../errors.ts";
import type { DateFormat } from "../parse/ast.ts";
import { BLANK_MOMENT, endOf, FIELD_ENDS, FIELD_STARTS, FIRST_MICROSECOND } from "../values/datetime.ts";
import { mostOf, partsOf, unitOf } from "../values/interval.ts";
import {
  type DateTimeType,
  DAY,
  FIELDS,
  FRACTION,
  HOUR,
  type IntervalType,
  isSameRange,
  MONTH,
  MOST_DIGITS,
  type Range,
  TIMESTAMP,
  typeName,
  YEAR,
} from "../values/types.ts";
import type { Dialect, Typed } from "./dialect.ts";
import { calculateWhole, whole } from "./numbers.ts";
import type { Translation } from "./scope.ts";

type Moment = Typed<DateTimeType>;
type Interval = Typed<IntervalType>;

const MICROSECONDS_A_DAY = 86400000000n;

/** New fields on the left come from the current time; those on the right are as small as they can be. */
export function extend(translation: Translation, value: Moment, range: Range): Moment {
  const { dialect } = translation;
  const type: DateTimeType = { kind: "datetime", start: range.start, end: range.end, fraction: range.fraction };
  const { isNullable } = value;
  if (isSameRange(value.type, type)) return { ...value, type };
  if (type.start === value.type.start && endOf(type) >= endOf(value.type)) {
    return { sql: dialect.widenMoment(value, type), type, isNullable };
  }
  const cut = type.start === value.type.start ? dialect.moments?.cut(value.sql, type) : undefined;
  if (cut) return { sql: cut, type, isNullable };
  const [from, to] = [FIELD_STARTS[type.start], endOf(type)];
  const own = Math.min(Math.max(from, FIELD_STARTS[value.type.start]), to);
  const pieces = [
    `'${BLANK_MOMENT.slice(0, from)}'`,
    ...(own > from ? [slice(dialect.momentToText(translation.now()), from, own)] : []),
    slice(dialect.momentToText(value), own, to),
    `'${BLANK_MOMENT.slice(to)}'`,
  ];
  return { sql: dialect.textToMoment(join(pieces), type), type, isNullable };
}

export function widestRange(ranges: Range[]): Range {
  return {
    start: Math.min(...ranges.map(({ start }) => start)),
    end: Math.max(...ranges.map(({ end }) => end)),
    fraction: Math.max(...ranges.map(({ fraction }) => fraction)),
  };
}

/** A computed interval: its first field has all the digits that are left. */
export function intervalOf({ start, end, fraction }: Range): IntervalType {
  const others = 2 * (Math.min(end, FRACTION - 1) - start) + fraction;
  return { kind: "interval", start, end, fraction, leading: Math.min(MOST_DIGITS, MOST_DIGITS - others) };
}

/** `isChecked`: it must fit the digits of the first field. */
export function convertInterval(dialect: Dialect, value: Interval, type: IntervalType, isChecked = false): Interval {
  if (value.type.end <= MONTH !== type.end <= MONTH) {
    fail(Code.TYPE_MISMATCH, `${typeName(value.type)} does not go with ${typeName(type)}: months have no fixed length`);
  }
  const [from, to] = [unitOf(value.type), unitOf(type)];
  let sql =
    from > to ? calculateWhole(dialect, value.sql, "*", from / to) : calculateWhole(dialect, value.sql, "/", to / from);
  if (isChecked) sql = dialect.rescale(whole(sql), 0, [-mostOf(type), mostOf(type)]);
  return { sql, type, isNullable: value.isNullable };
}

export function addInterval(translation: Translation, value: Moment, operator: "+" | "-", interval: Interval): Moment {
  const { dialect } = translation;
  const amount = calculateWhole(dialect, interval.sql, "*", unitOf(interval.type));
  let sql: string;
  if (dialect.moments) {
    sql = dialect.moments[interval.type.end <= MONTH ? "addMonths" : "addMicroseconds"](value.sql, operator, amount);
  } else if (interval.type.end <= MONTH) {
    // The day stays as it is, so 31 January and a month make no date.
    const months = calculateWhole(dialect, monthsOf(dialect, value), operator, amount);
    const [year, month] = [dialect.digits(`(${months} / 12)`, 4), dialect.digits(`(${months} % 12 + 1)`, 2)];
    sql = dialect.textToMoment(join([year, "'-'", month, slice(dialect.momentToText(value), 7, 26)]), TIMESTAMP);
  } else sql = dialect.fromMicroseconds(calculateWhole(dialect, dialect.toMicroseconds(value), operator, amount));
  return extend(translation, { sql, type: TIMESTAMP, isNullable: value.isNullable || interval.isNullable }, value.type);
}

/** Both are of one range. */
export function subtractMoments(dialect: Dialect, a: Moment, b: Moment): Interval {
  const isMonths = a.type.end <= MONTH;
  const type = intervalOf({ ...a.type, start: isMonths ? a.type.start : Math.max(a.type.start, DAY) });
  const [x, y] = [a, b].map((each) => (isMonths ? monthsOf(dialect, each) : dialect.toMicroseconds(each)));
  return { sql: `((${x} - ${y}) / ${unitOf(type)})`, type, isNullable: a.isNullable || b.isNullable };
}

export function fieldOfMoment(dialect: Dialect, value: Moment, field: number): string {
  requireField(value.type, field);
  return numberAt(dialect, value, FIELD_STARTS[field], Math.min(FIELD_ENDS[field], endOf(value.type)));
}

export function fieldOfInterval({ sql, type }: Interval, field: number): string {
  requireField(type, field);
  const parts = partsOf(type);
  const index = field - type.start;
  return `(${sql}${index > 0 ? ` % ${parts[index - 1].size}` : ""} / ${parts[index].size})`;
}

/** 1 is Sunday. The first of January of the year 1 was a Monday. */
export function dayOfWeek(dialect: Dialect, value: Moment): string {
  return `(((${dialect.toMicroseconds(value)} + ${-FIRST_MICROSECOND}) / ${MICROSECONDS_A_DAY} + 1) % 7 + 1)`;
}

export function formatMoment(dialect: Dialect, value: Moment, format: DateFormat): { text: string; length: number } {
  const { start, end } = value.type;
  const text = dialect.momentToText(value);
  const order = { default: [YEAR, MONTH, DAY], usa: [MONTH, DAY, YEAR], european: [DAY, MONTH, YEAR] }[format];
  const fields = [...order, 3, 4, 5, 6].filter((field) => field >= start && field <= end);
  const [inDate, afterDate, inTime] = { default: "-::", usa: "/ :", european: ". ." }[format];
  const hour = format === "usa" && fields.includes(HOUR) ? fieldOfMoment(dialect, value, HOUR) : undefined;
  const pieces = fields.flatMap((field, index) => {
    const mark = field <= DAY ? inDate : field === HOUR ? afterDate : field === FRACTION ? "." : inTime;
    const digits =
      hour && field === HOUR
        ? dialect.digits(`((${hour} + 11) % 12 + 1)`, 2)
        : slice(text, FIELD_STARTS[field], Math.min(FIELD_ENDS[field], endOf(value.type)));
    return index === 0 ? [digits] : [`'${mark}'`, digits];
  });
  if (hour) pieces.push(`CASE WHEN ${hour} < 12 THEN ' AM' ELSE ' PM' END`);
  return { text: join(pieces), length: endOf(value.type) - FIELD_STARTS[start] + (hour ? 3 : 0) };
}

export function formatIntervalIn(dialect: Dialect, value: Interval): string {
  const size = { ...value, sql: `abs(${value.sql})` };
  const pieces = partsOf(value.type).flatMap(({ mark, width }, index) => [
    `'${mark}'`,
    dialect.digits(fieldOfInterval(size, value.type.start + index), width),
  ]);
  return join([`CASE WHEN ${value.sql} < 0 THEN '-' ELSE '' END`, ...pieces]);
}

function monthsOf(dialect: Dialect, value: Moment): string {
  return `(${numberAt(dialect, value, 0, 4)} * 12 + ${numberAt(dialect, value, 5, 7)} - 1)`;
}

function numberAt(dialect: Dialect, value: Moment, from: number, to: number): string {
  return `CAST(${slice(dialect.momentToText(value), from, to)} AS bigint)`;
}

function requireField(type: DateTimeType | IntervalType, field: number): void {
  if (field < type.start || field > type.end)
    fail(Code.TYPE_MISMATCH, `${typeName(type)} has no ${FIELDS[field].toUpperCase()}`);
}

function slice(text: string, from: number, to: number): string {
  return `substr(${text}, ${from + 1}, ${to - from})`;
}

function join(pieces: string[]): string {
  return `(${pieces.filter((piece) => piece !== "''").join(" || ")})`;
}
