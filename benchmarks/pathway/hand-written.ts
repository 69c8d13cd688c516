// What a programmer would write for this one message with a DataView: text in and text out, exact and range-checked.

function putText(view: DataView, at: number, room: number, text: string): void {
  if (text.length > room) throw new RangeError("too long");
  for (let i = 0; i < room; i++) {
    const code = i < text.length ? text.charCodeAt(i) : 0;
    if (code > 0xff) throw new RangeError("no such byte");
    view.setUint8(at + i, code);
  }
}

function getText(view: DataView, at: number, room: number): string {
  let text = "";
  for (let i = 0, code; i < room && (code = view.getUint8(at + i)) !== 0; i++) text += String.fromCharCode(code);
  return text;
}

/** Of a number with up to 15 digits. `scale` is 1, or 100 for two decimals. */
function scaled(text: string, scale: number, min: number, max: number): number {
  const value = Math.round(Number(text) * scale);
  if (!(value >= min && value <= max)) throw new RangeError("overflow");
  return value;
}

function cents(value: number): string {
  const size = Math.abs(value);
  const fraction = size % 100;
  return `${value < 0 ? "-" : ""}${(size - fraction) / 100}.${fraction < 10 ? "0" : ""}${fraction}`;
}

function putDigits(view: DataView, at: number, count: number, value: number): void {
  for (let i = count - 1; i >= 0; i--, value = Math.floor(value / 10)) view.setUint8(at + i, 0x30 + (value % 10));
}

function getDigits(view: DataView, at: number, count: number): number {
  let value = 0;
  for (let i = 0; i < count; i++) value = value * 10 + view.getUint8(at + i) - 0x30;
  return value;
}

function putPacked(view: DataView, at: number, length: number, value: number): void {
  let size = Math.abs(value);
  view.setUint8(at + length - 1, ((size % 10) << 4) | (value < 0 ? 0xd : 0xc));
  size = Math.floor(size / 10);
  for (let i = length - 2; i >= 0; i--, size = Math.floor(size / 100)) {
    view.setUint8(at + i, ((Math.floor(size / 10) % 10) << 4) | (size % 10));
  }
}

function getPacked(view: DataView, at: number, length: number): number {
  let value = 0;
  for (let i = 0; i < length - 1; i++) {
    const byte = view.getUint8(at + i);
    value = value * 100 + (byte >> 4) * 10 + (byte & 0xf);
  }
  const last = view.getUint8(at + length - 1);
  return (value * 10 + (last >> 4)) * ((last & 0xf) === 0xd ? -1 : 1);
}

const PART_BYTES = 72;

export function fillByHand(values: readonly string[]): DataView {
  const view = new DataView(new ArrayBuffer(3 * PART_BYTES));
  for (let at = 0, i = 0; i < 30; at += PART_BYTES, i += 10) {
    view.setInt16(at, scaled(values[i], 1, -32_768, 32_767));
    putText(view, at + 2, 20, values[i + 1]);
    putText(view, at + 22, 10, values[i + 2]);
    putText(view, at + 32, 2, values[i + 3]);
    view.setInt32(at + 34, scaled(values[i + 4], 1, -(2 ** 31), 2 ** 31 - 1));
    view.setInt32(at + 38, scaled(values[i + 5], 100, -(2 ** 31), 2 ** 31 - 1));
    const serial = BigInt(values[i + 6]);
    if (serial !== BigInt.asIntN(64, serial)) throw new RangeError("overflow");
    view.setBigInt64(at + 42, serial);
    putDigits(view, at + 50, 8, scaled(values[i + 7], 1, 0, 99_999_999));
    const delta = scaled(values[i + 8], 100, -99_999_999, 99_999_999);
    view.setUint8(at + 58, delta < 0 ? 0x2d : 0x2b);
    putDigits(view, at + 59, 8, Math.abs(delta));
    putPacked(view, at + 67, 5, scaled(values[i + 9], 100, -999_999_999, 999_999_999));
  }
  return view;
}

export function readByHand(view: DataView, into: string[]): void {
  for (let at = 0, i = 0; i < 30; at += PART_BYTES, i += 10) {
    into[i] = `${view.getInt16(at)}`;
    into[i + 1] = getText(view, at + 2, 20);
    into[i + 2] = getText(view, at + 22, 10);
    into[i + 3] = getText(view, at + 32, 2);
    into[i + 4] = `${view.getInt32(at + 34)}`;
    into[i + 5] = cents(view.getInt32(at + 38));
    into[i + 6] = `${view.getBigInt64(at + 42)}`;
    into[i + 7] = `${getDigits(view, at + 50, 8)}`;
    into[i + 8] = cents(getDigits(view, at + 59, 8) * (view.getUint8(at + 58) === 0x2d ? -1 : 1));
    into[i + 9] = cents(getPacked(view, at + 67, 5));
  }
}
