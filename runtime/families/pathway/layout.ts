/** A DDL dictionary as a build carries it. Names are lower case with `_`, in the order of the source. */
export interface DictionaryData {
  version: 1;
  layouts: Record<string, Item>;
}

/** A group or an elementary field. What is left out is 0, false or empty. */
export interface Item {
  structure: number;
  /** In bytes from the start of the layout, for the first occurrence. */
  offset: number;
  /** The bytes of one occurrence. */
  length: number;
  decimals?: number;
  /** Of a packed number, whose bytes may have room for one more. */
  digits?: number;
  bitOffset?: number;
  bitLength?: number;
  /** There for an item with OCCURS, even of 1. */
  occurs?: { min: number; max: number; stride: number; dependingOn?: string[] };
  /** It has REDEFINES or RENAMES, and so no bytes of its own. */
  isAlias?: boolean;
  isJustified?: boolean;
  /** Its `fields` are `indicator` and `valu`. */
  isNullable?: boolean;
  /** The text of its VALUE clause. */
  value?: string;
  heading?: string;
  /** The 89 items of an ENUM. */
  members?: Record<string, number>;
  /** Without the fillers. */
  fields?: Record<string, Item>;
  json?: JsonForm;
}

/** What an item's LightWave annotations say of its JSON. Pages and modules see none of it. */
export interface JsonForm {
  name?: string;
  /** These two replace the item's own. */
  structure?: number;
  decimals?: number;
  notation?: "boolean" | "base64Binary" | "hexBinary" | "timestamp";
  timestampFormat?: string;
  hide?: boolean;
  hideIfEmpty?: boolean;
  /** The paths, from the layout, of the fields that hold its count, its length and whether it is there. */
  dependsOn?: string[];
  sizeIs?: string[];
  isSet?: string[];
}

/** The dictionary's own numbers, but for the negative one, 27 and those from 100, which no source gives. */
export const Structure = {
  GROUP: -1,
  TEXT: 0,
  DIGITS: 1,
  INT16: 2,
  UINT16: 3,
  INT32: 4,
  UINT32: 5,
  INT64: 6,
  FLOAT32: 8,
  COMPLEX: 9,
  FLOAT64: 10,
  TRAILING_EMBEDDED: 12,
  TRAILING_SEPARATE: 13,
  LEADING_EMBEDDED: 14,
  LEADING_SEPARATE: 15,
  LOGICAL1: 17,
  LOGICAL2: 19,
  LOGICAL4: 21,
  INT8: 22,
  UINT8: 23,
  VARCHAR: 24,
  ENUM: 25,
  BITS: 26,
  UNSIGNED_BITS: 27,
  FIRST_DATETIME: 32,
  FIRST_INTERVAL: 60,
  LAST_INTERVAL: 77,
  UINT64: 100,
  PACKED: 101,
  UNSIGNED_PACKED: 102,
} as const;

export const TIME_UNITS = ["year", "month", "day", "hour", "minute", "second", "fraction"] as const;

/** The qualifiers of DATETIME and then of INTERVAL, in the order of their structure codes. */
export function timeRanges(): string[] {
  const ranges = (kind: string, units: readonly string[]): string[] =>
    units.flatMap((last, index) =>
      units
        .slice(0, index + 1)
        .reverse()
        .map((first) => `${kind} ${first === last ? first : `${first} to ${last}`}`),
    );
  return [
    ...ranges("Datetime", TIME_UNITS),
    ...ranges("Interval", TIME_UNITS.slice(0, 2)),
    ...ranges("Interval", TIME_UNITS.slice(2)),
  ];
}

const DESCRIPTIONS: Readonly<Record<number, string>> = {
  "-1": "Group",
  0: "Alphanumeric string",
  1: "Numeric string unsigned",
  2: "Binary 16 signed",
  3: "Binary 16 unsigned",
  4: "Binary 32 signed",
  5: "Binary 32 unsigned",
  6: "Binary 64 signed",
  8: "Float 32",
  9: "Complex 32*2",
  10: "Float 64",
  12: "Numeric string trailing embedded sign",
  13: "Numeric string trailing separate sign",
  14: "Numeric string leading embedded sign",
  15: "Numeric string leading separate sign",
  17: "Logical*1",
  19: "Logical*2",
  21: "Logical*4",
  22: "Binary 8 signed",
  23: "Binary 8 unsigned",
  24: "SQL VARCHAR",
  25: "Enumeration",
  26: "Bit signed",
  27: "Bit unsigned",
  100: "Binary 64 unsigned",
  101: "Packed decimal signed",
  102: "Packed decimal unsigned",
};

export function describeStructure(structure: number): string {
  return DESCRIPTIONS[structure] ?? timeRanges()[structure - Structure.FIRST_DATETIME];
}

/** How pages spell a DDL name. */
export function scriptName(name: string): string {
  return name.toLowerCase().replaceAll("-", "_");
}
