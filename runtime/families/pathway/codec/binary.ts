// Two's complement, big-endian; bit 0 is the top bit of its 16-bit word.
import type { Integer } from "./decimal.ts";
import type { Slot } from "./slot.ts";

const WORD = 2 ** 32;
/** A high word below this in size leaves the whole within a number's 53 bits. */
const EXACT_HIGH = 2 ** 21;

export function writeBinary(view: DataView, at: number, length: number, value: Integer): void {
  if (length === 2) view.setInt16(at, Number(value));
  else if (length === 4) view.setInt32(at, Number(value));
  else if (length === 1) view.setInt8(at, Number(value));
  else if (typeof value === "bigint") view.setBigInt64(at, value);
  else {
    view.setInt32(at, Math.floor(value / WORD));
    view.setInt32(at + 4, value);
  }
}

export function readBinary(view: DataView, at: number, { length, isSigned }: Slot): Integer {
  if (length === 2) return isSigned ? view.getInt16(at) : view.getUint16(at);
  if (length === 1) return isSigned ? view.getInt8(at) : view.getUint8(at);
  const high = isSigned ? view.getInt32(at) : view.getUint32(at);
  if (length === 4) return high;
  if (Math.abs(high) < EXACT_HIGH) return high * WORD + view.getUint32(at + 4);
  return isSigned ? view.getBigInt64(at) : view.getBigUint64(at);
}

export function writeBits(view: DataView, at: number, { bitOffset, bitLength }: Slot, value: Integer): void {
  const shift = 16 - bitOffset - bitLength;
  const mask = ((1 << bitLength) - 1) << shift;
  view.setUint16(at, (view.getUint16(at) & ~mask) | ((Number(value) << shift) & mask));
}

export function readBits(view: DataView, at: number, { bitOffset, bitLength, isSigned }: Slot): number {
  const top = view.getUint16(at) << (16 + bitOffset);
  return isSigned ? top >> (32 - bitLength) : top >>> (32 - bitLength);
}
