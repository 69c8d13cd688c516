// From a value's text to what the engine stores. Unlike an INSERT, a load never cuts or rounds: what does not fit is a fault.
import { Code, fail } from "../errors.ts";
import { bindValue, type Objector } from "../values/bind.ts";
import { BLANK_MOMENT, endOf, FIELD_STARTS, parseDateTime } from "../values/datetime.ts";
import { formatDecimal, parseDecimal, rescale } from "../values/decimal.ts";
import {
  boundsOf,
  type CharType,
  type DateTimeType,
  DAY,
  type ExactType,
  FRACTION,
  type SqlType,
  typeName,
  YEAR,
} from "../values/types.ts";

export type Cell = string | number | bigint | null;

const refuse: Objector = (error) => {
  throw error;
};
/** Days that every month has need no calendar. */
const SURE_MOMENT =
  /^(?!0000)\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30))(?:[ :T](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?)?$/;
const SAFE_DIGITS = 15;

/** The text is in SQL/MP's own form. SQLite stores an exact number as a count of its last decimal, PostgreSQL as it is. */
export function cellMaker(type: SqlType, isSqlite: boolean): (text: string) => Cell {
  if (type.kind === "char") return textMaker(type);
  if (type.kind === "exact" && !type.isFree) return exactMaker(type, isSqlite);
  if (type.kind === "datetime") return momentMaker(type);
  return (text) => {
    if (type.kind === "interval") refuseLostFraction(text, type.fraction, type);
    return bindValue(text, type, refuse);
  };
}

function textMaker(type: CharType): (text: string) => Cell {
  const { length, isVarying, isUpshifted } = type;
  return (text) => {
    // oxlint-disable-next-line no-control-regex
    if (isUpshifted || text.length > length || /[\0\ud800-\udfff]/.test(text)) return bindValue(text, type, refuse);
    return isVarying ? text : text.padEnd(length);
  };
}

function exactMaker(type: ExactType, isSqlite: boolean): (text: string) => Cell {
  const { scale } = type;
  const [least, most] = boundsOf(type);
  const [min, max] = [Number(least), Number(most)];
  const slowly = (text: string): Cell => {
    const decimal = parseDecimal(text) ?? fail(Code.NOT_A_NUMBER, "the text is not a number");
    const units = rescale(decimal.units, decimal.scale, scale);
    if (decimal.scale > scale && rescale(units, scale, decimal.scale) !== decimal.units)
      fail(Code.BAD_ARGUMENT, `it has more decimals than ${typeName(type)} keeps`);
    if (units < least || units > most) fail(Code.OVERFLOW, `it is out of the range of ${typeName(type)}`);
    return isSqlite ? units : formatDecimal(String(units), scale);
  };
  return (text) => {
    const first = text.charCodeAt(0) === 45 ? 1 : 0;
    let units = 0;
    let point = -1;
    for (let at = first; at < text.length; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit >= 0 && digit <= 9) units = units * 10 + digit;
      else if (digit === -2 && point < 0 && at > first) point = at;
      else return slowly(text);
    }
    const missing = point < 0 ? scale : scale - (text.length - point - 1);
    if (text.length === first || missing < 0 || text.length + missing > SAFE_DIGITS) return slowly(text);
    for (let count = 0; count < missing; count++) units *= 10;
    if (first) units = 0 - units;
    if (units < min || units > max) return slowly(text);
    return isSqlite || scale === 0 ? units : text;
  };
}

function momentMaker(type: DateTimeType): (text: string) => Cell {
  const isDay = type.end <= DAY;
  const longest = type.start === YEAR && type.end >= DAY ? endOf(type) : 0;
  return (text) => {
    if (text.length <= longest && SURE_MOMENT.test(text))
      return isDay ? text : `${text.slice(0, 10)} ${text.slice(11)}${BLANK_MOMENT.slice(Math.max(11, text.length))}`;
    const moment = parseDateTime(text, type);
    const isFractionGiven = text.split(/\d+/).length - 1 === FRACTION - type.start + 1;
    if (isFractionGiven) refuseLostFraction(text, type.fraction, type);
    return isDay ? moment.slice(0, FIELD_STARTS[DAY + 1] - 1) : moment;
  };
}

function refuseLostFraction(text: string, digits: number, type: SqlType): void {
  if (/[1-9]/.test(/\.(\d+)\D*$/.exec(text)?.[1].slice(digits) ?? ""))
    fail(Code.BAD_ARGUMENT, `it has more decimals of a second than ${typeName(type)} keeps`);
}
