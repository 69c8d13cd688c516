import type { Value } from "../../values/bind.ts";
import { formatDecimal } from "../../values/decimal.ts";
import { showAlike } from "../../values/show.ts";
import { DATE, isSameRange, type SqlType, TIME } from "../../values/types.ts";
import type { Codec } from "../engine.ts";

/** PostgreSQL quotes the text that it cannot read as a number or a time, and so the SQLCODE comes back. */
export const MARKER = "atp-sqlcode";

export const postgresCodec: Codec = { bind: toParameter, show: showAlike };

export function toParameter(value: Value, type: SqlType): string | null {
  return value === null
    ? null
    : typeof value === "bigint" && type.kind === "exact"
      ? formatDecimal(String(value), type.scale)
      : String(value);
}

/** As `format_type` writes it. */
export function nativeType(type: SqlType): string {
  switch (type.kind) {
    case "char":
      return type.isVarying ? "bpchar" : `character(${type.length})`;
    case "exact":
      if (type.isFree) return "numeric";
      if (type.storage !== "integer") return `numeric(${type.precision},${type.scale})`;
      return ["smallint", "integer", "bigint"][Math.floor(type.precision / 9) + (type.isUnsigned ? 1 : 0)];
    case "float":
      return type.isSingle ? "real" : "double precision";
    case "interval":
      return "bigint";
    case "datetime":
      return isSameRange(type, DATE) ? "date" : `${isSameRange(type, TIME) ? "time" : "timestamp"} without time zone`;
  }
}
