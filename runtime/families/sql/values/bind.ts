import { withoutFloatNoise } from "../../../support/float-noise.ts";
import { Code, fail, overflow, SqlError } from "../errors.ts";
import { parseDateTime } from "./datetime.ts";
import { type Decimal, parseDecimal, rescale, within } from "./decimal.ts";
import { parseInterval } from "./interval.ts";
import { boundsOf, type CharType, exact, type ExactType, MOST_DIGITS, type SqlType } from "./types.ts";

/** What a page gives for a parameter. */
export type Argument = string | number | null;

/** Text for characters, moments and free numbers; a bigint for exact numbers and intervals; a number for floats. */
export type Value = string | bigint | number | null;

/** Told of bad data that ATP would have let through. It may throw. */
export type Objector = (error: SqlError, outcome: string) => void;

export function bindValue(given: Argument, type: SqlType, object: Objector): Value {
  if (given === null) return null;
  switch (type.kind) {
    case "char":
      return bindText(String(given), type, object);
    case "datetime":
      return parseDateTime(String(given), type);
    case "interval":
      return parseInterval(String(given), type);
    case "float": {
      const float = readNumber(given, object).units === 0n ? 0 : Number(given);
      const value = type.isSingle ? Math.fround(float) : float;
      if (!Number.isFinite(value)) throw overflow();
      return value;
    }
    case "exact": {
      let decimal = readNumber(given, object);
      if (type.isFree) return `${decimal.units}e-${decimal.scale}`;
      if (decimal.scale > type.scale) decimal = readNumber(withoutFloatNoise(given, type.scale), object);
      return within(rescale(decimal.units, decimal.scale, type.scale), ...boundsOf(type));
    }
  }
}

/** The narrowest type that holds a number as it is written, up to 18 digits. */
export function typeOfNumber(given: Argument): ExactType {
  const isNoisy = typeof given === "number" && Number.isFinite(given) && !Number.isInteger(given);
  const { units = 0n, scale = 0 } = parseDecimal(String(isNoisy ? +given.toPrecision(15) : given).trim()) ?? {};
  const whole = Math.max(String(units < 0n ? -units : units).length - scale, 0);
  const kept = Math.max(0, Math.min(scale, MOST_DIGITS - whole));
  return exact(whole + kept, kept);
}

export function lengthOf(text: string): number {
  return /[\ud800-\udbff]/.test(text) ? [...text].length : text.length;
}

function readNumber(given: string | number, object: Objector): Decimal {
  const decimal = parseDecimal(String(given).trim());
  if (!decimal) object(new SqlError(Code.NOT_A_NUMBER, "the text is not a number"), "0 was used");
  return decimal ?? { units: 0n, scale: 0 };
}

function bindText(given: string, type: CharType, object: Objector): string {
  if (given.includes("\0")) fail(Code.BAD_ARGUMENT, "text cannot hold the character NUL");
  let text = given.toWellFormed();
  const length = lengthOf(text);
  if (length > type.length) {
    const kept = Array.from(text.slice(0, 2 * type.length))
      .slice(0, type.length)
      .join("");
    if (/[^ ]/.test(text.slice(kept.length))) {
      object(new SqlError(Code.STRING_TOO_LONG, `the text is longer than ${type.length} characters`), "it was cut");
    }
    text = kept;
  } else if (!type.isVarying) text += " ".repeat(type.length - length);
  return type.isUpshifted ? text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()) : text;
}
