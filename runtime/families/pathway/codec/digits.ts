// Numbers as decimal digits: one to a byte, with four ways to place a sign, or packed two to a byte.
import { Structure } from "../layout.ts";
import type { Integer } from "./decimal.ts";
import type { Slot } from "./slot.ts";

const ZERO = 0x30;
const PLUS = 0x2b;
const MINUS = 0x2d;
/** NonStop marks a negative digit with its top bit, where IBM overpunches. */
const EMBEDDED_MINUS = 0x80;

export function writeDigits(bytes: Uint8Array, at: number, { length, structure }: Slot, value: Integer): void {
  const isNegative = value < 0;
  let start = at;
  let end = at + length;
  if (structure === Structure.LEADING_SEPARATE) bytes[start++] = isNegative ? MINUS : PLUS;
  else if (structure === Structure.TRAILING_SEPARATE) bytes[--end] = isNegative ? MINUS : PLUS;
  let rest = sizeOf(value);
  for (let to = end - 1; to >= start; to--, rest = withoutDigit(rest)) bytes[to] = ZERO + lastDigit(rest);
  if (!isNegative) return;
  if (structure === Structure.LEADING_EMBEDDED) bytes[start] |= EMBEDDED_MINUS;
  else if (structure === Structure.TRAILING_EMBEDDED) bytes[end - 1] |= EMBEDDED_MINUS;
}

/** Blanks and NULs, which fill a field that nobody set, count for nothing. Undefined if anything else is no digit. */
export function readDigits(bytes: Uint8Array, at: number, { length, structure }: Slot): Integer | undefined {
  let start = at;
  let end = at + length;
  let embedded = -1;
  let sign = PLUS;
  if (structure === Structure.LEADING_SEPARATE) sign = bytes[start++];
  else if (structure === Structure.TRAILING_SEPARATE) sign = bytes[--end];
  else if (structure === Structure.LEADING_EMBEDDED) embedded = start;
  else if (structure === Structure.TRAILING_EMBEDDED) embedded = end - 1;
  if (embedded >= 0 && bytes[embedded] & EMBEDDED_MINUS) sign = MINUS;
  if (sign !== PLUS && sign !== MINUS && sign !== ZERO && !isFill(sign)) return undefined;
  let value: Integer = 0;
  for (let i = start; i < end; i++) {
    const byte = i === embedded ? bytes[i] & ~EMBEDDED_MINUS : bytes[i];
    if (byte >= ZERO && byte <= ZERO + 9) value = withDigit(value, byte - ZERO);
    else if (!isFill(byte)) return undefined;
  }
  return sign === MINUS ? negated(value) : value;
}

export function writePacked(bytes: Uint8Array, at: number, { length, isSigned }: Slot, value: Integer): void {
  let low = value < 0 ? 0xd : isSigned ? 0xc : 0xf;
  let rest = sizeOf(value);
  for (let to = at + length - 1; to >= at; to--, rest = withoutDigit(rest)) {
    bytes[to] = (lastDigit(rest) << 4) | low;
    low = lastDigit((rest = withoutDigit(rest)));
  }
}

export function readPacked(bytes: Uint8Array, at: number, { length }: Slot): Integer | undefined {
  const last = at + length - 1;
  let value: Integer = 0;
  for (let i = at; i <= last; i++) {
    const high = bytes[i] >> 4;
    const low = bytes[i] & 0xf;
    if (high > 9 || (i < last && low > 9)) return undefined;
    value = i < last ? withDigit(withDigit(value, high), low) : withDigit(value, high);
  }
  const sign = bytes[last] & 0xf;
  if (sign <= 9) return sign === 0 && value === 0 ? 0 : undefined;
  return sign === 0xd || sign === 0xb ? negated(value) : value;
}

function isFill(byte: number): boolean {
  return byte === 0 || byte === 0x20;
}

function withDigit(value: Integer, digit: number): Integer {
  return typeof value === "number" && value < 1e14 ? value * 10 + digit : BigInt(value) * 10n + BigInt(digit);
}

function sizeOf(value: Integer): Integer {
  return typeof value === "number" ? Math.abs(value) : value < 0n ? -value : value;
}

function lastDigit(value: Integer): number {
  // A remainder of doubles is a library call, several times as slow as this.
  return typeof value === "number" ? value - Math.floor(value / 10) * 10 : Number(value % 10n);
}

function withoutDigit(value: Integer): Integer {
  return typeof value === "number" ? Math.floor(value / 10) : value / 10n;
}

function negated(value: Integer): Integer {
  return value === 0 ? 0 : -value;
}
