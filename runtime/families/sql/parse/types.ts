import {
  type CharType,
  DATE,
  type DateTimeType,
  DAY,
  DOUBLE,
  type ExactType,
  FIELDS,
  FRACTION,
  INTEGER,
  type IntervalType,
  LARGEINT,
  MOST_DIGITS,
  type Range,
  SMALLINT,
  type SqlType,
  TIME,
  TIMESTAMP,
} from "../values/types.ts";
import type { Reader } from "./reader.ts";

export const LONGEST_TEXT = 1_000_000;
const KANJI = 1;
const CHARSETS: Record<string, number> = { unknown: 0, kanji: KANJI, ksc5601: 12 };

export function parseType(reader: Reader): SqlType {
  const temporal = parseTemporalType(reader);
  if (temporal) return temporal;
  if (reader.takeOneOf("pic", "picture")) return parsePicture(reader);
  if (reader.is("char", "character", "varchar", "varcharacter", "national", "nchar")) return parseCharacter(reader);
  if (reader.take("smallint")) return withSign(reader, SMALLINT);
  if (reader.takeOneOf("int", "integer")) return withSign(reader, INTEGER);
  if (reader.take("largeint")) return withSign(reader, LARGEINT);
  if (reader.take("real")) return { kind: "float", isSingle: true };
  if (reader.take("double", "precision")) return DOUBLE;
  if (reader.take("float")) return { kind: "float", isSingle: (parseSize(reader, 54) ?? 54) <= 22 };
  const name = reader.takeOneOf("numeric", "decimal", "dec") ?? reader.expected("a data type");
  let [precision, scale] = [1, 0];
  if (reader.take("(")) {
    precision = reader.integer(1, MOST_DIGITS);
    if (reader.take(",")) scale = reader.integer(0, precision);
    reader.expect(")");
  }
  return withSign(reader, { kind: "exact", precision, scale, storage: name === "numeric" ? "binary" : "decimal" });
}

export function parseTemporalType(reader: Reader): DateTimeType | IntervalType | undefined {
  const name = reader.takeOneOf("date", "time", "timestamp", "datetime", "interval");
  return name && finishTemporalType(reader, name);
}

/** Reads the fields that DATETIME and INTERVAL need. In a literal they come after the string. */
export function finishTemporalType(reader: Reader, name: string): DateTimeType | IntervalType {
  if (name !== "datetime" && name !== "interval") return name === "date" ? DATE : name === "time" ? TIME : TIMESTAMP;
  const { range, leading } = parseRange(reader);
  if (name === "datetime") {
    if (leading !== undefined) reader.fail("only an INTERVAL has a leading precision");
    return { kind: "datetime", ...range };
  }
  if (range.start < DAY && range.end >= DAY) reader.fail("an INTERVAL lies within YEAR TO MONTH or DAY TO FRACTION");
  return { kind: "interval", ...range, leading: leading ?? 2 };
}

export function isAtRange(reader: Reader): boolean {
  return reader.is(...FIELDS);
}

export function parseField(reader: Reader): number {
  return FIELDS.indexOf(reader.expectOneOf(...FIELDS));
}

export function parseRange(reader: Reader): { range: Range; leading?: number } {
  const start = parseField(reader);
  const leading = start === FRACTION ? undefined : parseSize(reader, MOST_DIGITS);
  const end = reader.take("to") ? parseField(reader) : start;
  if (end < start) reader.fail("a range of fields runs from the larger to the smaller");
  return { range: { start, end, fraction: end === FRACTION ? (parseSize(reader, 6) ?? 6) : 0 }, leading };
}

/** Only the binary order is built, and another must not pass for it. */
export function skipCollation(reader: Reader): void {
  if (reader.take("collate") && !reader.take("character", "set")) {
    reader.fail("collations are not supported; text is compared by its character codes");
  }
}

function parseSize(reader: Reader, most: number): number | undefined {
  return reader.is("(") ? reader.parenthesized(() => reader.integer(1, most)) : undefined;
}

function withSign(reader: Reader, type: ExactType): ExactType {
  if (reader.takeOneOf("signed", "unsigned") !== "unsigned") return type;
  if (type !== INTEGER && type.precision >= 10) reader.fail("a number of 10 digits or more must be signed");
  return { ...type, isUnsigned: true };
}

function parseCharacter(reader: Reader): CharType {
  const isNational = reader.take("national") || reader.is("nchar");
  const isVarying = reader.next().text.startsWith("var") || reader.take("varying");
  const length = parseSize(reader, LONGEST_TEXT) ?? 1;
  return withOptions(reader, { kind: "char", length, isVarying, charset: isNational ? KANJI : 0 });
}

function withOptions(reader: Reader, type: CharType): CharType {
  for (;;) {
    if (reader.take("upshift")) type.isUpshifted = true;
    else if (reader.is("collate")) skipCollation(reader);
    else if (reader.take("character", "set")) {
      const { text } = reader.token;
      if (/^iso8859[1-9]$/.test(text)) type.charset = 100 + Number(text[7]);
      else type.charset = Object.hasOwn(CHARSETS, text) ? CHARSETS[text] : reader.expected("a character set");
      reader.next();
    } else if (!reader.take("display")) return type;
  }
}

function parsePicture(reader: Reader): SqlType {
  const picture = reader.takeText(/(?:[sv]|[x9](?:\s*\(\s*\d{1,6}\s*\))?)+/iy) ?? reader.expected("a picture");
  const spelt = picture.replace(/([x9])\s*\(\s*(\d+)\s*\)/g, (_, symbol: string, count) => symbol.repeat(count));
  if (/^x+$/.test(spelt)) return withOptions(reader, { kind: "char", length: spelt.length, isVarying: false });
  const [, sign, whole, decimals = ""] = /^(s?)(9*)(?:v(9*))?$/.exec(spelt) ?? reader.fail("the picture is malformed");
  const precision = whole.length + decimals.length;
  if (precision < 1 || precision > MOST_DIGITS) reader.fail(`a picture has 1 to ${MOST_DIGITS} digits`);
  const storage = reader.takeOneOf("comp", "computational") ? "binary" : "decimal";
  if (reader.take("display") && reader.take("sign")) reader.expect("is", "leading");
  return { kind: "exact", precision, scale: decimals.length, storage, isUnsigned: !sign };
}
