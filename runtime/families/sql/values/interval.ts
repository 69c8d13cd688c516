// An interval is a bigint that counts units of its last field.
import { Code, fail } from "../errors.ts";
import { within } from "./decimal.ts";
import { FRACTION, type IntervalType, MONTH, type Range, typeName } from "./types.ts";

/** In months up to MONTH, and in microseconds from DAY on. */
const SIZES = [12n, 1n, 86400000000n, 3600000000n, 60000000n, 1000000n];

export function unitOf({ end, fraction }: Range): bigint {
  return end === FRACTION ? 10n ** BigInt(6 - fraction) : SIZES[end];
}

export interface Part {
  /** What stands before it. */
  mark: string;
  /** Units in one of this field. */
  size: bigint;
  /** Digits, unless it leads. */
  width: number;
}

export function partsOf(range: Range): Part[] {
  return Array.from({ length: range.end - range.start + 1 }, (_, index) => {
    const field = range.start + index;
    const mark = index === 0 ? "" : field === MONTH ? "-" : field === FRACTION ? "." : ":";
    if (field === FRACTION) return { mark, size: 1n, width: range.fraction };
    return { mark, size: SIZES[field] / unitOf(range), width: index === 0 ? 1 : 2 };
  });
}

/** The greatest count of units. */
export function mostOf(type: IntervalType): bigint {
  const most = 10n ** BigInt(type.start === FRACTION ? type.fraction : type.leading) * partsOf(type)[0].size - 1n;
  return most < 10n ** 18n ? most : 10n ** 18n - 1n;
}

export function parseInterval(text: string, type: IntervalType): bigint {
  const malformed = (): never => fail(Code.MALFORMED_DATETIME, `the text is not written as an ${typeName(type)}`);
  const [, sign, body] = /^([+-]?) ?(\d{1,18}(?:[-:. ]\d{1,6}){0,4})$/.exec(text.trim()) ?? malformed();
  const parts = partsOf(type);
  const fields = body.split(/\D/);
  const marks = body.replace(/\d+/g, "").replace(" ", ":");
  if (fields.length < parts.length - (type.end === FRACTION ? 1 : 0) || fields.length > parts.length) malformed();
  let units = 0n;
  for (const [index, field] of fields.entries()) {
    const { size, width, mark } = parts[index];
    if (index > 0 && marks[index - 1] !== mark) malformed();
    const count = BigInt(type.start + index === FRACTION ? field.slice(0, width).padEnd(width, "0") : field) * size;
    if (index > 0 && count >= parts[index - 1].size)
      fail(Code.INVALID_DATETIME, "a field of the interval is too large");
    units += count;
  }
  return within(units, 0n, mostOf(type)) * (sign === "-" ? -1n : 1n);
}

export function formatInterval(units: bigint, range: Range): string {
  let rest = units < 0n ? -units : units;
  let text = units < 0n ? "-" : "";
  for (const { mark, size, width } of partsOf(range)) {
    text += mark + String(rest / size).padStart(width, "0");
    rest %= size;
  }
  return text;
}
