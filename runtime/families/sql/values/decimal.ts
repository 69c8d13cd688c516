// An exact number is a bigint that counts units of its last decimal. It never passes through a float.
import { overflow } from "../errors.ts";

export interface Decimal {
  units: bigint;
  scale: number;
}

/** Valid for JavaScript and for PostgreSQL. */
export const NUMBER_PATTERN = "^ *([+-]?)(?=[.]?[0-9])([0-9]*)(?:[.]([0-9]*))?(?:[eE]([+-]?[0-9]+))? *$";
const NUMBER = new RegExp(NUMBER_PATTERN);
/** Beyond any float. Keeps `1e999999999` from becoming a bigint of that size. */
const FARTHEST_DIGIT = 400;

/** Undefined for text that is no number. */
export function parseDecimal(text: string): Decimal | undefined {
  if (/^\d{1,18}$/.test(text)) return { units: BigInt(text), scale: 0 };
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole, decimals = "", exponent = "0"] = match;
  const all = (whole + decimals).replace(/^0+/, "");
  const digits = all.slice(0, FARTHEST_DIGIT);
  const scale = decimals.length - Number(exponent) - (all.length - digits.length);
  if (digits === "" || scale > 2 * FARTHEST_DIGIT)
    return { units: 0n, scale: Math.min(decimals.length, FARTHEST_DIGIT) };
  if (scale < -FARTHEST_DIGIT) throw overflow();
  const units = BigInt(sign + digits);
  return scale < 0 ? { units: rescale(units, scale, 0), scale: 0 } : { units, scale };
}

/** Surplus decimals are dropped, not rounded. */
export function rescale(units: bigint, from: number, to: number): bigint {
  if (from === to) return units;
  return to > from ? units * 10n ** BigInt(to - from) : units / 10n ** BigInt(from - to);
}

export function within(units: bigint, least: bigint, most: bigint): bigint {
  if (units < least || units > most) throw overflow();
  return units;
}

/** @example formatDecimal("-5", 2) === "-0.05" */
export function formatDecimal(units: string, scale: number): string {
  if (scale === 0) return units;
  if (units.charCodeAt(0) === 45) return `-${formatDecimal(units.slice(1), scale)}`;
  const point = units.length - scale;
  return point > 0 ? `${units.slice(0, point)}.${units.slice(point)}` : `0.${units.padStart(scale, "0")}`;
}

/** A float is good for 15 digits; what follows is noise, which must not turn 0.20 into 0.19. */
export function floatToDecimal(value: number): Decimal {
  if (!Number.isFinite(value)) throw overflow();
  return parseDecimal(value.toPrecision(15))!;
}
