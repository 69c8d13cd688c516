import type { Dynamic } from "../support/dynamic.ts";
import { LimitError } from "../support/errors.ts";
import type { Markup } from "./content-type.ts";
import { escapeHTML } from "./escape.ts";
import type { Escaper } from "./escapers.ts";
import { type Fixed, SHORT_TEXT } from "./fixed.ts";
import { Marked } from "./marked.ts";
import { makeSlab, returnSlab, type Slab, takeSlab } from "./pool.ts";
import { toPrimitive, toText } from "./text.ts";

interface Owner {
  end(reason: Error): never;
  stayEnded(): void;
}

/** Strings longer than this go to the native encoder, whose call costs about as much as this many characters. */
const LONG_STRING = 96;
/** Bytes that one UTF-16 unit can become: `&quot;`. */
const WIDEST_UNIT = 6;
const CHUNK_UNITS = 16384;

/** `" & ' < >`, as a bit for each of the characters from 32 to 63. */
const SPECIAL = 0x500000c4;

// Each entity as little-endian words, so that it takes two stores.
const AMP = 0x706d6126;
const LT = 0x3b746c26;
const GT = 0x3b746726;
const QUOT = 0x6f757126;
const APOS = 0x39332326;

let encoder: InstanceType<typeof TextEncoder> | undefined;

/** A page's body, written as UTF-8 straight into a pooled buffer. */
export class Output {
  /** Decides how values are escaped. Follows the content type. */
  markup: Markup = "html";
  /** Set once a value is written with less care than HTML needs: the response can then no longer become HTML. */
  isUnfitForHtml = false;
  readonly #owner: Owner;
  readonly #most: number;
  #slab: Slab | undefined;
  #bytes: Uint8Array;
  #view: DataView;
  #at = 0;
  /** Writes may end here at the latest. Short of the slab's end, as fixed text is stored in whole words; -1 when sealed. */
  #room: number;
  /** Where a string ended in half a surrogate pair, and that half. The next string may complete it. */
  #halfAt = -1;
  #half = 0;
  /** Byte ranges that are no part of the body unless it is HTML, as start and end in turn. */
  #htmlOnly: number[] | undefined = undefined;

  constructor(owner: Owner, mostBytes: number) {
    const slab = takeSlab();
    this.#owner = owner;
    this.#most = mostBytes;
    this.#slab = slab;
    this.#bytes = slab.bytes;
    this.#view = slab.view;
    this.#room = slab.bytes.length - SHORT_TEXT;
  }

  /**
   * Writes markup, and escapes the values in it. A build turns such a statement into the calls below.
   * @example out.write`<td>${name}</td>`;
   */
  write(texts: TemplateStringsArray, ...values: unknown[]): void {
    for (let i = 0; i < texts.length; i++) {
      if (i > 0) this.html(values[i - 1]);
      this.#string(texts[i], false);
    }
  }

  text(text: Fixed): void {
    const at = this.#at;
    const { length } = text;
    if (at + length > this.#room) this.#grow(length);
    const view = this.#view;
    view.setFloat64(at, text.w0, true);
    if (length > 8) {
      view.setFloat64(at + 8, text.w1, true);
      if (length > 16) this.#textTail(text, at);
    }
    this.#at = at + length;
  }

  /** Fixed text of up to sixteen bytes, as `Fixed` holds it. As constants in the code, its words need no loading. `_spelt` is for whoever reads the bundle. */
  words(length: number, first: number, second: number, _spelt: string): void {
    const at = this.#at;
    if (at + length > this.#room) this.#grow(length);
    const view = this.#view;
    view.setFloat64(at, first, true);
    if (length > 8) view.setFloat64(at + 8, second, true);
    this.#at = at + length;
  }

  #textTail(text: Fixed, at: number): void {
    if (text.length > SHORT_TEXT) return this.#bytes.set(text.bytes, at);
    const view = this.#view;
    view.setFloat64(at + 16, text.w2, true);
    view.setFloat64(at + 24, text.w3, true);
    view.setFloat64(at + 32, text.w4, true);
    view.setFloat64(at + 40, text.w5, true);
  }

  /** Text that stays only if the response turns out to be HTML: a META tag, or quotes that the compiler added. */
  htmlOnly(text: Fixed): void {
    (this.#htmlOnly ??= []).push(this.#at, this.#at + text.length);
    this.text(text);
  }

  /** A value as it is. */
  print(value: unknown): void {
    if (typeof value === "string") this.#string(value, false);
    else if (typeof value === "number") this.#number(value);
    else this.#string(toText(value), false);
  }

  /** A value that the page joins to a string with `+`. */
  append(value: unknown): void {
    this.print(toPrimitive(value));
  }

  /** What `atp.escapeHTML` would give. */
  escaped(value: unknown): void {
    if (typeof value === "number") this.#number(value);
    else this.#string(toText(value), true);
  }

  /** A backquote's value in text or in an attribute. */
  html(value: unknown): void {
    if (typeof value === "number") return this.#number(value);
    if (typeof value === "object" && value instanceof Marked) return value.writeTo(this);
    const text = typeof value === "string" ? value : toText(value);
    if (this.markup === "none") {
      this.isUnfitForHtml = true;
      this.#string(text, false);
    } else this.#string(text, true);
  }

  /** A backquote's value in any other place. */
  value(value: unknown, escaper: Escaper): void {
    this.#string(this.escape(value, escaper), false);
  }

  /** A value that a fragment joins with literals. Only text is escaped, so that `+` still adds numbers. */
  part(value: unknown, escaper: Escaper): Dynamic {
    const primitive = toPrimitive(value);
    return typeof primitive === "string" ? this.escape(primitive, escaper) : primitive;
  }

  /** The left side of a fragment's `||`. */
  escapeIfTrue(value: unknown, escaper: Escaper): string | undefined {
    return value ? this.escape(value, escaper) : undefined;
  }

  escape(value: unknown, escaper: Escaper): string {
    if (this.markup === "html") return escaper(value, this);
    this.isUnfitForHtml = true;
    return this.markup === "xml" ? escapeHTML(toText(value)) : toText(value);
  }

  #number(value: number): void {
    if (value !== (value & 0x7fffffff)) return this.#string(`${value}`, false);
    if (this.#at + 10 > this.#room) this.#grow(10);
    const bytes = this.#bytes;
    let rest = value | 0;
    let end = this.#at + 1;
    for (let power = 10; power <= rest; power *= 10) end++;
    this.#at = end;
    do {
      const next = (rest / 10) | 0;
      bytes[--end] = 48 + rest - next * 10;
      rest = next;
    } while (rest > 0);
  }

  #string(text: string, escapes: boolean): void {
    if (text.length > LONG_STRING) this.#longString(text, escapes);
    else this.#units(text, escapes);
  }

  #longString(text: string, escapes: boolean): void {
    for (let start = 0; start < text.length; start += CHUNK_UNITS) {
      const chunk = text.length > CHUNK_UNITS ? text.slice(start, start + CHUNK_UNITS) : text;
      const isNearHalf = this.#at === this.#halfAt || (chunk.charCodeAt(chunk.length - 1) & 0xfc00) === 0xd800;
      // The native encoder is quick for ASCII alone.
      if (isNearHalf || chunk.charCodeAt(0) >= 0x80) this.#units(chunk, escapes);
      else this.#encode(chunk, escapes);
    }
  }

  /** To escape, encodes further along in the buffer and moves the bytes down, four at a time where none is special. */
  #encode(text: string, escapes: boolean): void {
    const gap = escapes ? text.length * WIDEST_UNIT : 0;
    if (this.#at + gap + text.length * 3 > this.#room) this.#grow(gap + text.length * 3);
    const bytes = this.#bytes;
    const view = this.#view;
    let at = this.#at;
    let from = at + gap;
    const end = from + (encoder ??= new TextEncoder()).encodeInto(text, bytes.subarray(from)).written;
    while (escapes && from < end) {
      const word = view.getInt32(from, true);
      view.setInt32(at, word, true);
      // A byte of these is zero for < or >, and for " & ' or #.
      const angles = (word | 0x02020202) ^ 0x3e3e3e3e;
      const quotes = (word | 0x05050505) ^ 0x27272727;
      const zeros = (((angles - 0x01010101) & ~angles) | ((quotes - 0x01010101) & ~quotes)) & 0x80808080;
      if (zeros === 0) {
        at += 4;
        from += 4;
        continue;
      }
      const plain = (31 - Math.clz32(zeros & -zeros)) >> 3;
      const unit = bytes[from + plain];
      from += plain + 1;
      at = unit === 35 || from > end ? at + plain + 1 : this.#entity(unit, at + plain);
    }
    this.#at = escapes ? at - (from - end) : end;
  }

  /** Escapes and encodes in one pass. */
  #units(text: string, escapes: boolean): void {
    const { length } = text;
    if (this.#at + length * WIDEST_UNIT > this.#room) this.#grow(length * WIDEST_UNIT);
    const bytes = this.#bytes;
    let at = this.#at;
    const special = escapes ? SPECIAL : 0;
    for (let i = 0; i < length; i++) {
      const unit = text.charCodeAt(i);
      if (unit < 0x80) {
        // No branch tells letters from blanks and digits: the processor could not foresee it.
        if (((special >> unit) & (unit >> 5) & ~(unit >> 6) & 1) === 0) bytes[at++] = unit;
        else at = this.#entity(unit, at);
      } else if (unit < 0x800) {
        this.#view.setUint16(at, 0xc080 | ((unit << 2) & 0x1f00) | (unit & 63));
        at += 2;
      } else if ((unit & 0xf800) === 0xd800) at = this.#surrogate(unit, at);
      else {
        this.#view.setInt32(at, 0x8080e0 | (unit >> 12) | ((unit << 2) & 0x3f00) | ((unit & 63) << 16), true);
        at += 3;
      }
    }
    this.#at = at;
  }

  #entity(unit: number, at: number): number {
    const view = this.#view;
    if (unit >= 60) {
      view.setUint32(at, unit === 60 ? LT : GT, true);
      return at + 4;
    }
    view.setUint32(at, unit === 38 ? AMP : unit === 34 ? QUOT : APOS, true);
    view.setUint16(at + 4, unit === 34 ? 0x3b74 : 0x3b, true);
    return unit === 34 ? at + 6 : at + 5;
  }

  /** Writes U+FFFD for half a pair, and takes it back if the other half comes next. */
  #surrogate(unit: number, at: number): number {
    if (unit >= 0xdc00 && at === this.#halfAt) {
      const point = 0x10000 + ((this.#half & 0x3ff) << 10) + (unit & 0x3ff);
      const spread = ((point >> 18) << 24) | (((point >> 12) & 63) << 16) | (((point >> 6) & 63) << 8) | (point & 63);
      this.#view.setInt32(at - 3, 0xf0808080 | spread);
      return at + 1;
    }
    this.#view.setUint32(at, 0xefbfbd00);
    if (unit < 0xdc00) {
      this.#half = unit;
      this.#halfAt = at + 3;
    }
    return at + 3;
  }

  #grow(more: number): void {
    this.#owner.stayEnded();
    const overflow = this.overflow();
    if (overflow) this.#owner.end(overflow);
    const size = Math.max(this.#at + more, Math.min(this.#bytes.length * 2, this.#most)) + SHORT_TEXT;
    const slab = makeSlab(size);
    slab.bytes.set(this.bytes());
    this.#slab = slab;
    this.#bytes = slab.bytes;
    this.#view = slab.view;
    this.#room = size - SHORT_TEXT;
  }

  overflow(): LimitError | undefined {
    if (this.#at <= this.#most) return undefined;
    return new LimitError(`the page wrote more than ${this.#most} bytes (limits.outputBytes)`);
  }

  /** Any further write throws the page's ending. */
  seal(): void {
    this.#room = -1;
  }

  /** A view of the body, good until `release`. */
  bytes(): Uint8Array {
    return new Uint8Array(this.#view.buffer, 0, this.#at);
  }

  dropHtmlOnly(): void {
    const cuts = this.#htmlOnly ?? [];
    for (let i = cuts.length - 2; i >= 0; i -= 2) {
      this.#bytes.copyWithin(cuts[i], cuts[i + 1], this.#at);
      this.#at -= cuts[i + 1] - cuts[i];
    }
  }

  /** Rewrites the body in place. `rewrite` gives its new length. */
  shrink(rewrite: (body: Uint8Array) => number): void {
    this.#at = rewrite(this.bytes());
  }

  release(): void {
    if (this.#slab) returnSlab(this.#slab);
    this.#slab = undefined;
  }
}
