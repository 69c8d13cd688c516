// Whatever its range, a date-time is held as a whole moment, `2000-01-01 00:00:00.000000`. Fields outside the range
// are those of BLANK_MOMENT, so that moments of one range compare as text.
import { Code, fail } from "../errors.ts";
import { type DateTimeType, DAY, FRACTION, HOUR, MONTH, type Range, typeName, YEAR } from "./types.ts";

/** A leap year and a long month, so that every day fits. */
export const BLANK_MOMENT = "2000-01-01 00:00:00.000000";
export const FIELD_STARTS = [0, 5, 8, 11, 14, 17, 20];
export const FIELD_ENDS = [4, 7, 10, 13, 16, 19, 26];
/** Valid for JavaScript and for PostgreSQL. */
export const MOMENT_PATTERN = "^[0-9]{4}-[0-9]{2}-[0-9]{2} ([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9][.][0-9]{6}$";
/** The years 1 to 9999, in microseconds from 1970. */
export const [FIRST_MICROSECOND, LAST_MICROSECOND] = [-62135596800000000n, 253402300799999999n];

const MOMENT = new RegExp(MOMENT_PATTERN);

/** Where the range's text ends in a moment. */
export function endOf({ end, fraction }: Range): number {
  return end === FRACTION ? FIELD_STARTS[FRACTION] + fraction : FIELD_ENDS[end];
}

/** SQL/MP's default form, with a colon after the day. `moment` may stop after its date if the range does. */
export function formatDateTime(moment: string, range: Range): string {
  const text = range.start <= DAY && range.end > DAY ? `${moment.slice(0, 10)}:${moment.slice(11)}` : moment;
  return text.slice(FIELD_STARTS[range.start], endOf(range));
}

/** Reads the DEFAULT, USA and EUROPEAN forms, and a blank or `T` after the day. Time fields may be left off the end. */
export function parseDateTime(given: string, type: DateTimeType): string {
  const malformed = (): never => fail(Code.MALFORMED_DATETIME, `the text is not written as a ${typeName(type)}`);
  const [, text, half] = /^(\d+(?:[-/.: T]\d+){0,6}) ?([ap]m)?$/i.exec(given.trim()) ?? malformed();
  const parts = text.split(/\D/);
  const dateFields = Math.max(0, Math.min(type.end, DAY) - type.start + 1);
  const marks = text.replace(/\d+/g, "").slice(0, Math.max(0, dateFields - 1));
  if (parts.length > type.end - type.start + 1 || parts.length < dateFields) malformed();
  if (!/^(-*|\/*|\.*)$/.test(marks)) malformed();
  if (marks[0] === ".") parts.unshift(...parts.splice(0, dateFields).reverse());
  else if (marks[0] === "/" && type.start === YEAR) parts.unshift(...parts.splice(dateFields - 1, 1));
  if (half) {
    const hour = Number(parts[HOUR - type.start] ?? malformed());
    if (hour < 1 || hour > 12) invalid();
    parts[HOUR - type.start] = String((hour % 12) + (half.toLowerCase() === "pm" ? 12 : 0));
  }
  let moment = BLANK_MOMENT;
  for (const [index, part] of parts.entries()) {
    const field = type.start + index;
    const width = FIELD_ENDS[field] - FIELD_STARTS[field];
    if (part.length > width || (field === YEAR && part.length < width)) malformed();
    const digits = field === FRACTION ? part.slice(0, type.fraction).padEnd(width, "0") : part.padStart(width, "0");
    moment = moment.slice(0, FIELD_STARTS[field]) + digits + moment.slice(FIELD_ENDS[field]);
  }
  return checkMoment(moment);
}

export function checkMoment(moment: string): string {
  const [year, month, day] = [YEAR, MONTH, DAY].map((field) => +moment.slice(FIELD_STARTS[field], FIELD_ENDS[field]));
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [0, 31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
  return MOMENT.test(moment) && year > 0 && day > 0 && day <= days ? moment : invalid();
}

export function toMicroseconds(moment: string): bigint {
  return BigInt(Date.parse(`${moment.slice(0, 10)}T${moment.slice(11, 19)}Z`)) * 1000n + BigInt(moment.slice(20));
}

export function fromMicroseconds(count: bigint): string {
  if (count < FIRST_MICROSECOND || count > LAST_MICROSECOND) invalid();
  const fraction = (count - FIRST_MICROSECOND) % 1000000n;
  const iso = new Date(Number((count - fraction) / 1000n)).toISOString();
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)}.${String(fraction).padStart(6, "0")}`;
}

/** Local civil time, as on NonStop. */
export function currentMoment(): string {
  const now = new Date();
  return fromMicroseconds(BigInt(now.getTime() - now.getTimezoneOffset() * 60_000) * 1000n);
}

function invalid(): never {
  return fail(Code.INVALID_DATETIME, "there is no such date or time");
}
