// Decimal text to and from the integers that messages hold. A number stands for an integer wherever it is exact.
export type Integer = number | bigint;

const EXACT_DIGITS = 15;
const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
export const DECIMAL = /^\s*([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?\s*$/i;
/** More digits than any field holds. It keeps `1e999999999` from being written out. */
const TOO_MANY_DIGITS = 1000;

/** `text` times ten to the `decimals`, rounded half away from zero. Undefined if it is no number. */
export function parseScaled(text: string, decimals: number): Integer | undefined {
  const isNegative = text.charCodeAt(0) === 0x2d;
  let value = 0;
  let digits = 0;
  let point = -1;
  for (let i = isNegative ? 1 : 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      digits++;
    } else if (digit === 0x2e - 0x30 && point < 0) point = digits;
    else return parseExactly(text, decimals);
  }
  const shift = point < 0 ? decimals : decimals - (digits - point);
  if (digits === 0 || shift < 0) return parseExactly(text, decimals);
  if (digits + shift > EXACT_DIGITS)
    return point < 0 && shift === 0 && digits < 21 ? BigInt(text) : parseExactly(text, decimals);
  return isNegative ? 0 - value * POWERS[shift] : value * POWERS[shift];
}

function parseExactly(text: string, decimals: number): Integer | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const digits = (whole + fraction).replace(/^0+/, "");
  const kept = digits.length + Number(exponent) + decimals - fraction.length;
  if (digits === "" || kept < 0) return 0;
  if (kept > TOO_MANY_DIGITS) return Infinity;
  const size = BigInt(digits.slice(0, kept).padEnd(kept, "0")) + (digits.charAt(kept) >= "5" ? 1n : 0n);
  return sign === "-" ? -size : size;
}

/** With exactly `decimals` places, and no leading zeros but one before the point. */
export function formatScaled(value: Integer, decimals: number): string {
  if (decimals === 0) return `${value}`;
  if (decimals < 0) return Number(value) === 0 ? "0" : `${value}${"0".repeat(-decimals)}`;
  if (typeof value === "number" && decimals <= 4) {
    const size = Math.abs(value);
    const whole = Math.floor(size / POWERS[decimals]);
    const fraction = size - whole * POWERS[decimals];
    const zeros = fraction >= POWERS[decimals - 1] ? "" : "000".slice(0, decimals - `${fraction}`.length);
    return `${value < 0 ? "-" : ""}${whole}.${zeros}${fraction}`;
  }
  const isNegative = value < 0;
  let digits = `${isNegative ? -value : value}`;
  if (digits.length <= decimals) digits = digits.padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  return `${isNegative ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
}
