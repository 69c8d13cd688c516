/** The longest text that is written as eight-byte words. Past it, one bulk copy is cheaper. */
export const SHORT_TEXT = 48;

/**
 * A page's fixed text, encoded once. Short text is also held as doubles, the widest store that JavaScript has.
 * No eight bytes of UTF-8 spell a NaN, whose bits an engine would be free to change.
 */
export class Fixed {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly w0: number;
  readonly w1: number;
  readonly w2: number;
  readonly w3: number;
  readonly w4: number;
  readonly w5: number;

  constructor(bytes: Uint8Array) {
    const head = new Uint8Array(SHORT_TEXT);
    head.set(bytes.subarray(0, SHORT_TEXT));
    const words = new DataView(head.buffer);
    this.bytes = bytes;
    this.length = bytes.length;
    this.w0 = words.getFloat64(0, true);
    this.w1 = words.getFloat64(8, true);
    this.w2 = words.getFloat64(16, true);
    this.w3 = words.getFloat64(24, true);
    this.w4 = words.getFloat64(32, true);
    this.w5 = words.getFloat64(40, true);
  }
}

export function fixed(text: string): Fixed {
  return new Fixed(new TextEncoder().encode(text));
}
