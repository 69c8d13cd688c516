import { type Item, Structure } from "../layout.ts";

/** How a field's bytes are read. Several structure codes share each. */
export const TEXT = 0;
export const BINARY = 1;
export const DIGITS = 2;
export const PACKED = 3;
export const BITS = 4;
export const FLOAT = 5;
export const COMPLEX = 6;
export const VARCHAR = 7;
export const NULLABLE = 8;
export const UNKNOWN = 9;

/** In digits. COBOL stops at 18, but a DDL picture such as 9(40) is still a number. */
export const LONGEST_NUMBER = 255;

export interface Dimension {
  /** Bytes from one occurrence to the next. */
  stride: number;
  /** `Infinity` where a field made by hand does not tell. */
  count: number;
}

/** All that reading and writing need to know of a field, worked out once. Every slot has the same shape. */
export class Slot {
  /** For messages. */
  readonly name: string;
  readonly kind: number;
  readonly structure: number;
  readonly offset: number;
  readonly length: number;
  readonly decimals: number;
  readonly bitOffset: number;
  readonly bitLength: number;
  readonly isSigned: boolean;
  readonly isJustified: boolean;
  /** Outermost first. */
  readonly dimensions: readonly Dimension[];
  /** The range of the stored integer, exactly. */
  readonly least: bigint;
  readonly greatest: bigint;
  /** The same, as far as a number can hold it. */
  readonly min: number;
  readonly max: number;
  /** The `valu` of a nullable field. */
  readonly inner: Slot | undefined;

  constructor(name: string, item: Item, dimensions: readonly Dimension[]) {
    const { structure, length } = item;
    const [kind, isSigned, width] = formOf(structure);
    const isNumber = kind === DIGITS || kind === PACKED;
    const fits =
      (width ?? length) === length &&
      (isNumber ? length > 0 && length <= LONGEST_NUMBER : kind !== VARCHAR || length >= 2);
    this.name = name;
    this.kind = item.isNullable ? NULLABLE : fits ? kind : UNKNOWN;
    this.structure = structure;
    this.offset = item.offset;
    this.length = length;
    this.decimals = item.decimals ?? 0;
    this.bitOffset = item.bitOffset ?? 0;
    this.bitLength = item.bitLength ?? 0;
    this.isSigned = isSigned;
    this.isJustified = item.isJustified ?? false;
    this.dimensions = dimensions;
    [this.least, this.greatest] = rangeOf(this, item.digits);
    this.min = Math.max(Number(this.least), Number.MIN_SAFE_INTEGER);
    this.max = Math.min(Number(this.greatest), Number.MAX_SAFE_INTEGER);
    this.inner = item.isNullable ? new Slot(name, item.fields!.valu, dimensions) : undefined;
  }
}

function formOf(structure: number): [kind: number, isSigned: boolean, width?: number] {
  switch (structure) {
    case Structure.GROUP:
    case Structure.TEXT:
      return [TEXT, false];
    case Structure.DIGITS:
      return [DIGITS, false];
    case Structure.TRAILING_EMBEDDED:
    case Structure.TRAILING_SEPARATE:
    case Structure.LEADING_EMBEDDED:
    case Structure.LEADING_SEPARATE:
      return [DIGITS, true];
    case Structure.INT8:
    case Structure.LOGICAL1:
      return [BINARY, true, 1];
    case Structure.INT16:
    case Structure.LOGICAL2:
    case Structure.ENUM:
      return [BINARY, true, 2];
    case Structure.INT32:
    case Structure.LOGICAL4:
      return [BINARY, true, 4];
    case Structure.INT64:
      return [BINARY, true, 8];
    case Structure.UINT8:
      return [BINARY, false, 1];
    case Structure.UINT16:
      return [BINARY, false, 2];
    case Structure.UINT32:
      return [BINARY, false, 4];
    case Structure.UINT64:
      return [BINARY, false, 8];
    case Structure.FLOAT32:
      return [FLOAT, true, 4];
    case Structure.FLOAT64:
      return [FLOAT, true, 8];
    case Structure.COMPLEX:
      return [COMPLEX, true, 8];
    case Structure.VARCHAR:
      return [VARCHAR, false];
    case Structure.BITS:
    case Structure.UNSIGNED_BITS:
      return [BITS, structure === Structure.BITS];
    case Structure.PACKED:
    case Structure.UNSIGNED_PACKED:
      return [PACKED, structure === Structure.PACKED];
    default:
      return [structure >= Structure.FIRST_DATETIME && structure <= Structure.LAST_INTERVAL ? TEXT : UNKNOWN, false];
  }
}

function rangeOf(slot: Slot, packedDigits: number | undefined): [bigint, bigint] {
  const { kind, length, isSigned, structure } = slot;
  if (kind === BINARY || kind === BITS) {
    const size = 1n << BigInt(kind === BITS ? slot.bitLength : length * 8);
    return isSigned ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
  }
  if (kind !== DIGITS && kind !== PACKED) return [0n, 0n];
  const hasSignByte = structure === Structure.LEADING_SEPARATE || structure === Structure.TRAILING_SEPARATE;
  const digits = kind === PACKED ? (packedDigits ?? length * 2 - 1) : length - Number(hasSignByte);
  const greatest = 10n ** BigInt(digits) - 1n;
  return [isSigned ? -greatest : 0n, greatest];
}
