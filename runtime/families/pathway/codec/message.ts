import { Structure } from "../layout.ts";
import { readBinary, readBits, writeBinary, writeBits } from "./binary.ts";
import type { CodePage } from "./code-page.ts";
import { DECIMAL, formatScaled, type Integer, parseScaled } from "./decimal.ts";
import { readDigits, readPacked, writeDigits, writePacked } from "./digits.ts";
import { readFloat, writeFloat } from "./float.ts";
import { BINARY, BITS, COMPLEX, DIGITS, FLOAT, NULLABLE, PACKED, type Slot, TEXT, VARCHAR } from "./slot.ts";

export const LONGEST_MESSAGE = 31_000;
const FIRST_CAPACITY = 256;
const BLANK = 0x20;

/** What a message cannot decide by itself. */
export interface Policy {
  /** Data is about to be replaced or cut, as `instead` says. Throws to refuse that. */
  mend(fault: string, instead: string): void;
  /** The byte of a character beyond ASCII. Throws if there is none. */
  byteOf(character: number, slot: Slot): number;
}

/** The bytes of a request or reply, and the conversions between them and text. `at` is where an occurrence lies. */
export class Message {
  /** The bytes in use. */
  length = 0;
  isCobol: boolean;
  isIeee = false;
  /** No write may end beyond this. */
  longest = LONGEST_MESSAGE;
  codePage: CodePage = undefined;
  /** By offset, the characters written beyond ASCII: which bytes they need is not known until the send. */
  characters: Map<number, number> | undefined = undefined;
  readonly #policy: Policy;
  #bytes: Uint8Array;
  #view: DataView;

  constructor(policy: Policy, isCobol: boolean, received?: Uint8Array) {
    this.isCobol = isCobol;
    this.length = received?.length ?? 0;
    this.#policy = policy;
    this.#bytes = received ?? new Uint8Array(FIRST_CAPACITY);
    this.#view = new DataView(this.#bytes.buffer, this.#bytes.byteOffset, this.#bytes.length);
  }

  toBytes(): Uint8Array {
    this.#reserve(this.length);
    return this.#bytes.slice(0, this.length);
  }

  write(slot: Slot, at: number, text: string | null): void {
    const end = at + (slot.kind === BITS ? 2 : slot.length);
    this.#prepare(slot, end);
    const { kind } = slot;
    if (kind === TEXT) this.#writeText(slot, at, slot.length, `${text}`);
    else if (kind <= BITS) {
      const value = this.#integerOf(slot, `${text}`);
      if (kind === BINARY) writeBinary(this.#view, at, slot.length, value);
      else if (kind === DIGITS) writeDigits(this.#bytes, at, slot, value);
      else if (kind === PACKED) writePacked(this.#bytes, at, slot, value);
      else writeBits(this.#view, at, slot, value);
      if (this.characters) this.#forget(at, end);
    } else this.#writeOther(slot, at, text);
    if (end > this.length) this.length = end;
  }

  /** Null only for a nullable field. A number past the end of the message is 0, and text stops there. */
  read(slot: Slot, at: number): string | null {
    if (slot.kind === TEXT) return this.#readText(at, at + slot.length, !this.isCobol);
    if (at >= this.length && slot.kind === VARCHAR) return "";
    // What lies far past the end is read from zeros, so that a layout of megabytes costs nothing.
    if (at >= this.#bytes.length && at > 0) return new Message(this.#policy, this.isCobol).read(slot, 0);
    this.#reserve(at + slot.length + 1);
    switch (slot.kind) {
      case BINARY:
        return formatScaled(readBinary(this.#view, at, slot), slot.decimals);
      case DIGITS:
        return this.#format(slot, at, readDigits(this.#bytes, at, slot));
      case PACKED:
        return this.#format(slot, at, readPacked(this.#bytes, at, slot));
      case BITS:
        return formatScaled(readBits(this.#view, at, slot), slot.decimals);
      case FLOAT:
        return readFloat(this.#view, at, slot.length, this.isIeee);
      case COMPLEX:
        return `${readFloat(this.#view, at, 4, this.isIeee)},${readFloat(this.#view, at + 4, 4, this.isIeee)}`;
      case VARCHAR:
        return this.#readText(at + 2, at + Math.min(2 + this.#view.getUint16(at), slot.length), false);
      case NULLABLE:
        return this.#view.getInt16(at) < 0 ? null : this.read(slot.inner!, innerAt(slot, at));
      default:
        throw unknownTypeError(slot);
    }
  }

  /** May run past the field's end. */
  writeBytes(slot: Slot, at: number, bytes: Uint8Array): void {
    const end = at + bytes.length;
    this.#prepare(slot, end);
    this.#bytes.set(bytes, at);
    this.#forget(at, end);
    if (end > this.length) this.length = end;
  }

  readBytes(at: number, length: number): Uint8Array {
    this.#reserve(this.length);
    return this.#bytes.subarray(at, Math.min(at + length, this.length));
  }

  #prepare(slot: Slot, end: number): void {
    if (end > this.longest) {
      throw new RangeError(`${slot.name} would end at byte ${end}, and a message holds at most ${this.longest}`);
    }
    this.#reserve(end);
  }

  #reserve(end: number): void {
    if (end <= this.#bytes.length) return;
    const bytes = new Uint8Array(Math.max(end, this.#bytes.length * 4));
    bytes.set(this.#bytes);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }

  #forget(start: number, end: number): void {
    for (let at = start; at < end && this.characters; at++) this.characters.delete(at);
  }

  #integerOf(slot: Slot, text: string): Integer {
    const value = parseScaled(text, slot.decimals) ?? this.#noNumber(slot, text);
    if (
      typeof value === "number" ? value >= slot.min && value <= slot.max : value >= slot.least && value <= slot.greatest
    ) {
      return value;
    }
    const [least, greatest] = [slot.least, slot.greatest].map((bound) => formatScaled(bound, slot.decimals));
    throw new RangeError(`overflow: ${slot.name} holds numbers from ${least} to ${greatest}`);
  }

  #noNumber({ name, structure }: Slot, text: string): number {
    const isLogical = structure >= Structure.LOGICAL1 && structure <= Structure.LOGICAL4;
    if (isLogical && /^(true|false)$/i.test(text)) return text.length === 4 ? 1 : 0;
    // The text itself stays out of the log: it may be a password typed into the wrong box.
    this.#policy.mend(`the text given for ${name} is not a number`, "0 is stored");
    return 0;
  }

  #format(slot: Slot, at: number, value: Integer | undefined): string {
    if (value !== undefined) return formatScaled(value, slot.decimals);
    this.#policy.mend(`the bytes of ${slot.name} are not a number`, "they are read as text");
    return this.#readText(at, at + slot.length, false);
  }

  #writeOther(slot: Slot, at: number, text: string | null): void {
    const { kind, length } = slot;
    if (kind === NULLABLE) {
      if (text !== null) this.write(slot.inner!, innerAt(slot, at), text);
      this.#view.setInt16(at, text === null ? -1 : 0);
    } else if (kind === VARCHAR) {
      this.#view.setUint16(at, this.#writeText(slot, at + 2, length - 2, `${text}`));
    } else if (kind === FLOAT) {
      this.#writeFloat(slot, at, length, `${text}`);
    } else if (kind === COMPLEX) {
      const [, real, imaginary = "0"] = /^([^,]*)(?:,([^]*))?$/.exec(`${text}`)!;
      this.#writeFloat(slot, at, 4, real);
      this.#writeFloat(slot, at + 4, 4, imaginary);
    } else throw unknownTypeError(slot);
    this.#forget(at, at + (kind === FLOAT || kind === COMPLEX ? length : 2));
  }

  #writeFloat(slot: Slot, at: number, length: number, text: string): void {
    const value = DECIMAL.test(text) ? Number(text) : this.#noNumber(slot, text);
    if (!writeFloat(this.#view, at, length, value, this.isIeee)) {
      throw new RangeError(`overflow: the number is too large for ${slot.name}`);
    }
  }

  /** Gives the number of characters stored. */
  #writeText(slot: Slot, at: number, room: number, text: string): number {
    if (text.length > room) text = this.#cut(slot, room, text);
    const count = text.length;
    let all = 0;
    for (let i = 0; i < count; i++) all |= text.charCodeAt(i);
    // Looked up before anything is stored, so that an error leaves the field as it was.
    const stored = all < 0x80 ? text : this.#encode(slot, text);
    const bytes = this.#bytes;
    const start = slot.isJustified ? at + room - count : at;
    const fill = this.isCobol ? BLANK : 0;
    // A C string that began with NULs would read as empty.
    for (let i = at; i < start; i++) bytes[i] = BLANK;
    for (let i = 0; i < count; i++) bytes[start + i] = stored.charCodeAt(i);
    for (let i = start + count; i < at + room; i++) bytes[i] = fill;
    if (this.characters) this.#forget(at, at + room);
    if (all >= 0x80) this.#remember(start, text);
    return count;
  }

  #cut({ name }: Slot, room: number, text: string): string {
    if (/[^ ]/.test(text.slice(room))) {
      this.#policy.mend(`${text.length} characters are too long for ${name}, which holds ${room}`, "the text is cut");
    }
    return text.slice(0, room);
  }

  #encode(slot: Slot, text: string): string {
    return text.replace(/[^\p{ASCII}]/gu, (character) =>
      String.fromCharCode(this.#policy.byteOf(character.codePointAt(0)!, slot)),
    );
  }

  #remember(start: number, text: string): void {
    this.characters ??= new Map();
    for (let i = 0; i < text.length; i++)
      if (text.charCodeAt(i) >= 0x80) this.characters.set(start + i, text.charCodeAt(i));
  }

  #readText(start: number, end: number, stopsAtNul: boolean): string {
    if (end > this.length) end = this.length;
    this.#reserve(end);
    const bytes = this.#bytes;
    let all = 0;
    for (let at = start; at < end; at++) {
      if (bytes[at] === 0 && stopsAtNul) end = at;
      all |= bytes[at];
    }
    const text = latin1(bytes, start, end);
    if (all < 0x80 || !(this.characters ?? this.codePage)) return text;
    return text.replace(/[\x80-\xff]/g, (byte, index: number) => {
      const written = this.characters?.get(start + index);
      return written ? String.fromCharCode(written) : (this.codePage?.[byte.charCodeAt(0) - 0x80] ?? byte);
    });
  }
}

/** Under SHARED8 there may be filler between an indicator and its value. */
function innerAt({ inner, offset }: Slot, at: number): number {
  return at + inner!.offset - offset;
}

/** Four at a time: fields are too short to repay an array or a decoder. */
function latin1(bytes: Uint8Array, at: number, end: number): string {
  let text = "";
  for (; at + 4 <= end; at += 4) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  for (; at < end; at++) text += String.fromCharCode(bytes[at]);
  return text;
}

function unknownTypeError({ name, structure, length }: Slot): TypeError {
  return new TypeError(`${name} cannot be converted: there is no structure ${structure} of ${length} bytes`);
}
