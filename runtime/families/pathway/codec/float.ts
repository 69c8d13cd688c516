// Tandem's format: a sign bit, then 22 or 54 bits of fraction, and in the lowest 9 bits the exponent plus 256.
const EXPONENT_BITS = 9;
const BIAS = 256;
const LARGEST_EXPONENT = 511;

/** False, with nothing written, if the value is too large. */
export function writeFloat(view: DataView, at: number, length: number, value: number, isIeee: boolean): boolean {
  if (!Number.isFinite(isIeee && length === 4 ? Math.fround(value) : value)) return false;
  if (!isIeee) {
    const [high, low] = toTandem(value, length);
    if (Number.isNaN(high)) return false;
    view.setUint32(at, high);
    if (length === 8) view.setUint32(at + 4, low);
  } else if (length === 4) view.setFloat32(at, value);
  else view.setFloat64(at, value);
  return true;
}

/** The shortest text that gives the same bits again, so that a stored 0.1 reads as "0.1". */
export function readFloat(view: DataView, at: number, length: number, isIeee: boolean): string {
  if (length === 8) return `${isIeee ? view.getFloat64(at) : fromTandem(view.getUint32(at), view.getUint32(at + 4))}`;
  const bits = view.getUint32(at);
  const value = isIeee
    ? view.getFloat32(at)
    : fromTandem(bits - (bits % 2 ** EXPONENT_BITS), bits % 2 ** EXPONENT_BITS);
  for (let precision = 6; precision <= 9; precision++) {
    const short = Number(value.toPrecision(precision));
    if (isIeee ? Math.fround(short) === value : toTandem(short, 4)[0] === bits) return `${short}`;
  }
  return `${value}`;
}

/** The first and the second 32 bits. The first is NaN if the value is too large. */
function toTandem(value: number, length: number): [number, number] {
  const size = Math.abs(value);
  if (size < 2 ** -BIAS) return [0, 0];
  let exponent = Math.floor(Math.log2(size));
  if (2 ** exponent > size) exponent--;
  else if (2 ** (exponent + 1) <= size) exponent++;
  // In units of the first word's lowest bit. Every step here is exact, but for the rounding to 22 bits.
  let fraction = (size / 2 ** exponent - 1) * 2 ** 31;
  if (length === 4) fraction = Math.round(fraction / 2 ** EXPONENT_BITS) * 2 ** EXPONENT_BITS;
  if (fraction === 2 ** 31) [fraction, exponent] = [0, exponent + 1];
  if (exponent + BIAS > LARGEST_EXPONENT) return [NaN, 0];
  const high = (value < 0 ? 2 ** 31 : 0) + Math.floor(fraction);
  return length === 4 ? [high + exponent + BIAS, 0] : [high, (fraction % 1) * 2 ** 32 + exponent + BIAS];
}

function fromTandem(high: number, low: number): number {
  if (high === 0 && low === 0) return 0;
  const exponent = low % 2 ** EXPONENT_BITS;
  const size = (1 + (high % 2 ** 31) / 2 ** 31 + (low - exponent) / 2 ** 63) * 2 ** (exponent - BIAS);
  return high >= 2 ** 31 ? -size : size;
}
