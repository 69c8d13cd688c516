import { Code, fail } from "../errors.ts";
import {
  boundsOf,
  type CharType,
  type DateTimeType,
  DOUBLE,
  type ExactType,
  type IntervalType,
  isNumeric,
  LARGEINT,
  type SqlType,
  TEXT,
  typeName,
} from "../values/types.ts";
import { convertInterval, extend, formatIntervalIn, formatMoment, intervalOf, widestRange } from "./datetimes.ts";
import type { Dialect, Typed } from "./dialect.ts";
import { parseMomentIn } from "./moment-text.ts";
import { type Numeric, toFloat, widestExact } from "./numbers.ts";
import type { Translation } from "./scope.ts";

export function isOfKind<K extends SqlType["kind"]>(
  value: Typed,
  kind: K,
): value is Typed<Extract<SqlType, { kind: K }>> {
  return value.type.kind === kind;
}

export function isNumber(value: Typed): value is Numeric {
  return isNumeric(value.type);
}

export function mismatch(a: SqlType, b: SqlType): never {
  return fail(Code.TYPE_MISMATCH, `${typeName(a)} does not go with ${typeName(b)}`);
}

/** The type of a CASE or of a UNION's column. */
export function commonType(types: SqlType[]): SqlType {
  const [first] = types;
  for (const type of types)
    if (type.kind !== first.kind && !(isNumeric(type) && isNumeric(first))) mismatch(first, type);
  if (types.every((type) => typeName(type) === typeName(first))) return first;
  if (types.some((type) => type.kind === "float")) return DOUBLE;
  switch (first.kind) {
    case "char":
      return { ...TEXT, length: Math.max(...(types as CharType[]).map(({ length }) => length)) };
    case "datetime":
      return { kind: "datetime", ...widestRange(types as DateTimeType[]) };
    case "interval":
      return intervalOf(widestRange(types as IntervalType[]));
    default:
      return widestExact(types as ExactType[]);
  }
}

/** The SQL by which these values are compared with each other. */
export function comparable(translation: Translation, values: Typed[], isOrdered: boolean): string[] {
  const { dialect } = translation;
  const type = commonType(values.map((value) => value.type));
  const hasColumn = values[0].stored !== undefined && !translation.isConstant;
  if (type.kind === "char") return values.map(({ sql }) => dialect.collate(sql, isOrdered, hasColumn));
  if (type.kind !== "exact") return values.map((value) => assign(translation, value, type, false).sql);
  const numbers = values as Typed<ExactType>[];
  // An engine that counts units may overflow into a float here, which still compares rightly.
  const scale = Math.max(...numbers.map((value) => value.type.scale));
  return numbers.map((value) => (type.isFree ? value.sql : dialect.rescale(value, scale)));
}

/** The SQL by which a value is sorted, or told from others. */
export function distinguished(dialect: Dialect, { sql, type }: Typed, isOrdered: boolean): string {
  return type.kind === "char" ? dialect.collate(sql, isOrdered) : sql;
}

/** A value as it is stored in a column of this type. */
export function assign(translation: Translation, value: Typed, type: SqlType, isChecked = true): Typed {
  const { dialect } = translation;
  const result = (sql: string): Typed => ({ sql, type, isNullable: value.isNullable });
  if (value.type === type) return result(value.sql);
  if (type.kind === "char" && isOfKind(value, "char")) {
    const fits = type.isVarying
      ? value.type.length <= type.length
      : !value.type.isVarying && value.type.length === type.length;
    if (fits && !type.isUpshifted) return result(value.sql);
    const text = dialect.fitText(dialect.toText(value.sql), type);
    return result(dialect.fromText(type.isUpshifted ? dialect.upshift(text) : text));
  }
  if (type.kind === "float" && isNumber(value)) {
    const sql = toFloat(dialect, value);
    return result(type.isSingle ? dialect.toSingle(sql) : sql);
  }
  if (type.kind === "exact" && isNumber(value)) {
    if (type.isFree) return result(`CAST(${value.sql} AS numeric)`);
    const [least, most] = boundsOf(type);
    if (!isOfKind(value, "exact")) return result(dialect.floatToExact(value.sql, type.scale, [least, most]));
    const growth = 10n ** BigInt(Math.max(0, type.scale - value.type.scale));
    const [low, high] = boundsOf(value.type);
    const fits = !value.type.isFree && low * growth >= least && high * growth <= most;
    return result(dialect.rescale(value, type.scale, fits ? undefined : [least, most]));
  }
  if (type.kind === "datetime" && isOfKind(value, "datetime")) return result(extend(translation, value, type).sql);
  if (type.kind === "interval" && isOfKind(value, "interval")) return convertInterval(dialect, value, type, isChecked);
  return mismatch(value.type, type);
}

export function cast(translation: Translation, value: Typed, type: SqlType): Typed {
  const { dialect } = translation;
  const via = (sql: string, between: SqlType): Typed =>
    assign(translation, { sql, type: between, isNullable: value.isNullable }, type);
  if (type.kind === "char" && value.type.kind !== "char") {
    const text = isOfKind(value, "datetime")
      ? formatMoment(dialect, value, "default").text
      : isOfKind(value, "interval")
        ? formatIntervalIn(dialect, value)
        : dialect.numberToText(value);
    // A number that lost its last digits would pass for another.
    const check = dialect.failIf(`length(${text}) > ${type.length}`, Code.STRING_TOO_LONG);
    return via(dialect.fromText(`substr(${text}, ${check})`), TEXT);
  }
  if (value.type.kind === "char") {
    const text = dialect.toText(value.sql);
    if (type.kind === "exact") return via(dialect.textToExact(text, type.scale, boundsOf(type)), type);
    if (type.kind === "float") return via(dialect.textToFloat(text), DOUBLE);
    if (type.kind === "datetime") return via(parseMomentIn(dialect, text, type), type);
  }
  if (type.kind === "interval" && type.start === type.end && isOfKind(value, "exact")) {
    return via(assign(translation, value, LARGEINT).sql, { ...type });
  }
  if (isNumeric(type) && isOfKind(value, "interval") && value.type.start === value.type.end)
    return via(value.sql, LARGEINT);
  return assign(translation, value, type);
}
