import { fmlError, type TuxedoError } from "./errors.ts";
import type { TypeName } from "./field-types.ts";

/** Told when ATP would have lost data without a word. It gives an error if the site wants one. */
export type OnLoss = (what: string) => TuxedoError | undefined;

const BITS = { short: 16, int: 32, long: 64 } as const;
/** What `atol` and `atof` would read. */
const LEADING_NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?/i;

/** Every value is kept as the text that `getData` gives. This is that of a value never set. */
export function emptyValue(type: TypeName): string {
  return isNumeric(type) ? "0" : "";
}

export function isNumeric(type: TypeName): boolean {
  return type in BITS || type === "float" || type === "double" || type === "dec_t";
}

/** The text as a field of this type holds it. No message quotes the text, which may be a secret. */
export function convert(text: string, name: string, type: TypeName, onLoss: OnLoss): string | TuxedoError {
  switch (type) {
    case "string":
    case "mbstring": {
      const end = text.indexOf("\0");
      return end < 0 ? text : (onLoss(`${name} was cut at a NUL`) ?? text.slice(0, end));
    }
    case "char":
      if (text.charCodeAt(0) > 255) return fmlError("FTYPERR", `${name} holds a byte, and this character has none`);
      return (text.length > 1 && onLoss(`${name} was cut to one character`)) || text.slice(0, 1).replace("\0", "");
    case "carray":
      return /[\u0100-\uffff]/.test(text) ? fmlError("FTYPERR", `${name} holds bytes, and a character has none`) : text;
    case "ptr":
    case "fml32":
    case "view32":
      return fmlError("FEBADOP", `${name} is of type ${type}, which a page cannot use`);
    default:
      return convertNumber(text.trim(), name, type, onLoss);
  }
}

function convertNumber(text: string, name: string, type: TypeName, onLoss: OnLoss): string | TuxedoError {
  const overflow = (): TuxedoError => fmlError("FEINVAL", `the number is too large for ${name}, a ${type}`);
  const match = LEADING_NUMBER.exec(text);
  if (match?.[0] !== text) {
    const refusal = onLoss(`${name} was given text that is no number`);
    if (refusal || !match) return refusal ?? "0";
  }
  const [number, sign, whole, fraction = "", exponent = "0"] = match;
  const value = type === "float" ? Math.fround(Number(number)) : Number(number);
  if (!Number.isFinite(value)) return overflow();
  if (type === "float") return shortestFloat(value);
  if (type === "double") return String(value);

  // By digits, since a double is not exact at 64 bits.
  const point = value === 0 ? 0 : whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(-point, 0)) + (whole + fraction).padEnd(point, "0");
  const integer = BigInt(sign + (digits.slice(0, Math.max(point, 0)) || "0"));
  const rest = digits.slice(Math.max(point, 0));
  if (type === "dec_t") {
    if (value === 0) return "0";
    return `${integer === 0n && value < 0 ? "-" : ""}${integer}${rest && `.${rest}`}`;
  }
  if (BigInt.asIntN(BITS[type as keyof typeof BITS], integer) !== integer) return overflow();
  return (/[1-9]/.test(rest) && onLoss(`${name} lost its decimals`)) || String(integer);
}

/** The fewest digits that give the same single-precision number: 0.1, not 0.10000000149011612. */
function shortestFloat(value: number): string {
  for (let precision = 1; ; precision++) {
    const near = Number(value.toPrecision(precision));
    if (Math.fround(near) === value) return String(near);
  }
}

/** Logs a loss, or refuses it where the site has `strictData`. */
export function lossHandler(isStrict: boolean, log: (line: string) => void): OnLoss {
  return (what) => (isStrict ? fmlError("FEINVAL", `${what} (strictData)`) : void log(what));
}
