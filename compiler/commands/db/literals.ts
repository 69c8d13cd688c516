import type { Expression } from "../../../runtime/families/sql/parse/ast.ts";
import {
  DATE,
  type DateTimeType,
  type IntervalType,
  isSameRange,
  type SqlType,
  TIME,
  TIMESTAMP,
  typeName,
} from "../../../runtime/families/sql/values/types.ts";

const CHARSETS: Record<number, string> = { 1: "KANJI", 12: "KSC5601" };

export const quote = (text: string): string => `'${text.includes("'") ? text.replaceAll("'", "''") : text}'`;

/** As a column is declared. */
export function writeType(type: SqlType): string {
  if (type.kind === "char" && type.charset)
    return `${typeName(type)} CHARACTER SET ${CHARSETS[type.charset] ?? `ISO8859${type.charset - 100}`}`;
  // Only a picture makes a number of ten digits or more that has no sign.
  if (type.kind === "exact" && type.isUnsigned && type.precision >= 10 && type.storage !== "integer") {
    const [whole, decimals] = [type.precision - type.scale, type.scale].map((digits) =>
      digits > 0 ? `9(${digits})` : "",
    );
    return `PIC ${whole}${decimals && `V${decimals}`}${type.storage === "binary" ? " COMP" : ""}`;
  }
  return shortName(type) ?? typeName(type);
}

/** Gives the literal for a value, as a query shows it. */
export function literalWriter(type: SqlType): (text: string) => string {
  if (type.kind === "char") return type.isVarying ? quote : (text) => quote(withoutPadding(text));
  if (type.kind === "exact") return (text) => text;
  // With no exponent it would be an exact number, of at most 18 digits.
  if (type.kind === "float") return (text) => (text.includes("e") ? text : `${text}e0`);
  const [keyword, ...fields] = (shortName(type) ?? typeName(type)).split(" ");
  const tail = fields.map((word) => ` ${word}`).join("");
  return (text) => `${keyword} '${text}'${tail}`;
}

export function withoutPadding(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 32) end--;
  return text.slice(0, end);
}

/** What may stand after DEFAULT. */
export function writeDefault(value: Expression): string {
  switch (value.kind) {
    case "number":
      return value.text;
    case "string":
      return quote(value.text);
    case "temporal":
      return literalWriter(value.type)(value.text);
    case "negate":
      return `- ${writeDefault(value.operand)}`;
    case "extend": {
      const { range, leading } = value;
      const type: DateTimeType | IntervalType =
        leading === undefined ? { kind: "datetime", ...range } : { kind: "interval", ...range, leading };
      return `${writeDefault(value.operand)} ${typeName(type).replace(/^\w+ /, "")}`;
    }
    default:
      return value.kind.toUpperCase();
  }
}

function shortName(type: SqlType): string | undefined {
  return type.kind === "datetime"
    ? Object.entries({ DATE, TIME, TIMESTAMP }).find(([, each]) => isSameRange(each, type))?.[0]
    : undefined;
}
