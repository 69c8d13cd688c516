import { Code, fail } from "../errors.ts";
import type { Expression } from "../parse/ast.ts";
import {
  DATE,
  type DateTimeType,
  DOUBLE,
  INTEGER,
  LARGEINT,
  SMALLINT,
  type SqlType,
  TIMESTAMP,
} from "../values/types.ts";
import { assign, distinguished, isOfKind } from "./conversions.ts";
import { dayOfWeek, extend, formatMoment, intervalOf } from "./datetimes.ts";
import type { Typed } from "./dialect.ts";
import { ownerOf } from "./grouping.ts";
import { calculateWhole, whole } from "./numbers.ts";
import type { Scope } from "./scope.ts";
import { type Hint, translateAlike, translateText, translateValue, unify } from "./values.ts";

type Node<K> = Extract<Expression, { kind: K }>;

/** The Julian timestamp of the first moment of 1970. */
const JULIAN_1970 = 210866760000000000n;

export function translateFunction(node: Node<"call" | "trim" | "dateformat">, scope: Scope, hint: Hint): Typed {
  const { dialect } = scope;
  if (node.kind === "call") return translateCall(node, scope, hint);
  if (node.kind === "dateformat") {
    const value = translateMoment(node.operand, scope, TIMESTAMP);
    const { text, length } = formatMoment(dialect, value, node.format);
    return {
      sql: dialect.fromText(text),
      type: { kind: "char", length, isVarying: false },
      isNullable: value.isNullable,
    };
  }
  const value = translateText(node.operand, scope);
  const character = node.character && translateText(node.character, scope);
  const name = { leading: "ltrim", trailing: "rtrim", both: "trim" }[node.side];
  return {
    sql: dialect.fromText(
      `${name}(${dialect.toText(value.sql)}, ${character ? dialect.toText(character.sql) : "' '"})`,
    ),
    type: { ...value.type, isVarying: true },
    isNullable: value.isNullable || character?.isNullable === true,
  };
}

export function translateAggregate(node: Node<"aggregate">, scope: Scope): Typed {
  const { name, isDistinct, operand } = node;
  const owner = ownerOf(operand, scope);
  if (owner !== scope) {
    const value = translateAggregate(node, owner);
    // SQLite takes an outer query's aggregate only in a select list.
    return { ...value, sql: `(SELECT ${value.sql})` };
  }
  if (!scope.allowsAggregate) fail(Code.INVALID, `${name.toUpperCase()} cannot stand here`);
  const { dialect } = scope;
  scope.aggregates++;
  scope.allowsAggregate = false;
  const value = operand && translateValue(operand, scope, "number");
  scope.allowsAggregate = true;
  if (!value) return { sql: "count(*)", type: LARGEINT, isNullable: false };
  const sql = `${name}(${isDistinct ? "DISTINCT " : ""}${distinguished(dialect, value, name !== "count")})`;
  if (name === "count") return { sql, type: LARGEINT, isNullable: false };
  const result = (text: string, type: SqlType): Typed => ({ sql: text, type, isNullable: true });
  if (name === "min" || name === "max") return result(sql, value.type);
  if (isOfKind(value, "float")) return result(sql, DOUBLE);
  if (isOfKind(value, "interval"))
    return result(dialect.total(name, isDistinct, whole(value.sql)), intervalOf(value.type));
  if (!isOfKind(value, "exact")) return fail(Code.TYPE_MISMATCH, `${name.toUpperCase()} takes numbers or intervals`);
  const { scale, isFree, isQuotient } = value.type;
  return result(isFree ? sql : dialect.total(name, isDistinct, value), { ...LARGEINT, scale, isFree, isQuotient });
}

function translateCall({ name, args }: Node<"call">, scope: Scope, hint: Hint): Typed {
  const { translation, dialect } = scope;
  if (name === "coalesce" && args.length > 1) {
    const values = unify(translateAlike(args, scope, hint), scope);
    const sql = `coalesce(${values.map((value) => value.sql).join(", ")})`;
    return { sql, type: values[0].type, isNullable: values.every((value) => value.isNullable) };
  }
  if (args.length > 1 && name !== "substring" && name !== "position")
    fail(Code.INVALID, `there is no function ${name.toUpperCase()} of ${args.length} values`);
  let isNullable = false;
  const noted = <T extends Typed>(value: T): T => {
    isNullable ||= value.isNullable;
    return value;
  };
  const text = (index: number): string => dialect.toText(noted(translateText(args[index], scope)).sql);
  const number = (index: number, type: SqlType): string =>
    assign(translation, noted(translateValue(args[index], scope, type)), type).sql;
  const moment = (type: DateTimeType): Typed<DateTimeType> =>
    extend(translation, noted(translateMoment(args[0], scope, type)), type);
  const result = (sql: string, type: SqlType): Typed => ({ sql, type, isNullable });
  switch (name) {
    case "upshift":
    case "upper": {
      const value = noted(translateText(args[0], scope));
      return result(dialect.fromText(dialect.upshift(dialect.toText(value.sql))), value.type);
    }
    case "char_length":
    case "character_length":
      return result(`length(${text(0)})`, INTEGER);
    case "octet_length":
      return result(`octet_length(${text(0)})`, INTEGER);
    case "position":
      return result(dialect.position(text(0), text(1), args[2] && number(2, INTEGER)), INTEGER);
    case "substring": {
      const value = noted(translateText(args[0], scope));
      const sql = dialect.substring(dialect.toText(value.sql), number(1, INTEGER), args[2] && number(2, INTEGER));
      return result(dialect.fromText(sql), { ...value.type, isVarying: true });
    }
    case "dayofweek":
      return result(dayOfWeek(dialect, moment(DATE)), SMALLINT);
    case "juliantimestamp":
      return result(`(${dialect.toMicroseconds(moment(TIMESTAMP))} + ${JULIAN_1970})`, LARGEINT);
    case "converttimestamp":
      return result(
        dialect.fromMicroseconds(calculateWhole(dialect, number(0, LARGEINT), "-", JULIAN_1970)),
        TIMESTAMP,
      );
    default:
      return fail(Code.INVALID, `there is no function ${name.toUpperCase()}`);
  }
}

function translateMoment(node: Expression, scope: Scope, hint: DateTimeType): Typed<DateTimeType> {
  const value = translateValue(node, scope, hint);
  return isOfKind(value, "datetime") ? value : fail(Code.TYPE_MISMATCH, "a date-time is needed here");
}
