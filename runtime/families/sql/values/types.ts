/** Date-time fields, as indexes from the largest. */
export const FIELDS = ["year", "month", "day", "hour", "minute", "second", "fraction"] as const;
export const [YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FRACTION] = [0, 1, 2, 3, 4, 5, 6];

export interface CharType {
  kind: "char";
  /** In characters. */
  length: number;
  isVarying: boolean;
  isUpshifted?: boolean;
  /** The SQLDA's number for the character set. */
  charset?: number;
}

export interface ExactType {
  kind: "exact";
  precision: number;
  scale: number;
  /** An `integer` is bounded by its bytes, the others by their digits. */
  storage: "integer" | "binary" | "decimal";
  isUnsigned?: boolean;
  /** Comes from a division, so its last decimals may give way when a later result needs room. */
  isQuotient?: boolean;
  /** PostgreSQL's `numeric` with no declared scale: each value has its own. */
  isFree?: boolean;
}

export interface FloatType {
  kind: "float";
  isSingle?: boolean;
}

export interface Range {
  start: number;
  end: number;
  /** Digits; 0 unless `end` is FRACTION. */
  fraction: number;
}

export interface DateTimeType extends Range {
  kind: "datetime";
}

export interface IntervalType extends Range {
  kind: "interval";
  /** Digits of the first field. */
  leading: number;
}

export type SqlType = CharType | ExactType | FloatType | DateTimeType | IntervalType;

export const MOST_DIGITS = 18;
export const UNBOUNDED = 0x3fffffff;
export const INT64_MAX = 0x7fffffffffffffffn;
export const TEXT: CharType = { kind: "char", length: UNBOUNDED, isVarying: true };
export const SMALLINT: ExactType = { kind: "exact", precision: 5, scale: 0, storage: "integer" };
export const INTEGER: ExactType = { kind: "exact", precision: 10, scale: 0, storage: "integer" };
export const LARGEINT: ExactType = { kind: "exact", precision: 19, scale: 0, storage: "integer" };
export const DOUBLE: FloatType = { kind: "float" };
export const DATE: DateTimeType = { kind: "datetime", start: YEAR, end: DAY, fraction: 0 };
export const TIME: DateTimeType = { kind: "datetime", start: HOUR, end: SECOND, fraction: 0 };
export const TIMESTAMP: DateTimeType = { kind: "datetime", start: YEAR, end: FRACTION, fraction: 6 };

/** The type of a computed number. Past 18 digits it is whatever 64 bits hold. */
export function exact(precision: number, scale: number): ExactType {
  return precision > MOST_DIGITS
    ? { ...LARGEINT, scale }
    : { kind: "exact", precision: Math.max(precision, scale, 1), scale, storage: "binary" };
}

export function bytesOf({ precision, storage }: ExactType): number {
  if (storage === "decimal") return precision;
  const digits = storage === "integer" ? precision - 1 : precision;
  return digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
}

export function integerDigits({ precision, scale }: ExactType): number {
  return Math.min(precision, MOST_DIGITS) - scale;
}

/** The least and greatest values, in units of the last decimal. */
export function boundsOf(type: ExactType): [bigint, bigint] {
  if (type.storage === "integer") {
    const half = 1n << BigInt(bytesOf(type) * 8 - 1);
    return type.isUnsigned ? [0n, 2n * half - 1n] : [-half, half - 1n];
  }
  const most = 10n ** BigInt(type.precision) - 1n;
  return [type.isUnsigned ? 0n : -most, most];
}

export function isNumeric(type: SqlType): type is ExactType | FloatType {
  return type.kind === "exact" || type.kind === "float";
}

export function isSameRange(a: Range, b: Range): boolean {
  return a.start === b.start && a.end === b.end && a.fraction === b.fraction;
}

/** As SQL/MP would declare it. */
export function typeName(type: SqlType): string {
  switch (type.kind) {
    case "char":
      return `${type.isVarying ? "VARCHAR" : "CHAR"}${type.length === UNBOUNDED ? "" : `(${type.length})`}${type.isUpshifted ? " UPSHIFT" : ""}`;
    case "exact": {
      const sign = type.isUnsigned ? " UNSIGNED" : "";
      if (type.isFree) return "NUMERIC";
      if (type.storage === "integer" && type.scale === 0) {
        return { 2: "SMALLINT", 4: "INTEGER", 8: "LARGEINT" }[bytesOf(type)] + sign;
      }
      return `${type.storage === "decimal" ? "DECIMAL" : "NUMERIC"}(${type.precision},${type.scale})${sign}`;
    }
    case "float":
      return type.isSingle ? "REAL" : "DOUBLE PRECISION";
    default: {
      const leading = type.kind === "interval" && type.start !== FRACTION ? `(${type.leading})` : "";
      const end = type.end === type.start ? "" : ` TO ${FIELDS[type.end]}`;
      return `${type.kind} ${FIELDS[type.start]}${leading}${end}${type.fraction ? `(${type.fraction})` : ""}`.toUpperCase();
    }
  }
}
