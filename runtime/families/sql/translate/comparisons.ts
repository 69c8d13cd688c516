// A column that must be converted before it is compared is hidden from its indexes. Such a comparison stays as it is, and
// gets a second one beside it, on the column as stored. That one follows from the first, so it changes no result.
import type { Comparison } from "../parse/ast.ts";
import { MOST_DIGITS } from "../values/types.ts";
import { comparable, isOfKind } from "./conversions.ts";
import { extend } from "./datetimes.ts";
import type { Bound, Typed } from "./dialect.ts";
import type { Translation } from "./scope.ts";

const BOUNDS: Partial<Record<Comparison, Bound>> = { "=": "=", "<": "<=", "<=": "<=", ">": ">=", ">=": ">=" };
const MIRRORED: Record<Comparison, Comparison> = { "=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** With several pairs, it is SQL/MP's `a, b > x, y`. */
export function compare(translation: Translation, operator: Comparison, pairs: Typed[][]): string {
  const { dialect } = translation;
  if (
    pairs.every(
      ([left, right]) => !left.stored && right.stored && left.type.kind === "char" && right.type.kind === "char",
    )
  )
    return compare(
      translation,
      MIRRORED[operator],
      pairs.map((pair) => pair.toReversed()),
    );
  const isOrdered = operator !== "=" && operator !== "<>";
  const written = pairs.map((pair) =>
    comparable(translation, pair, isOrdered).map((sql, side) =>
      // The planner must see a value to judge an index by it.
      translation.isConstant || pair[1 - side].stored?.isIndexed ? sql : dialect.once(sql),
    ),
  );
  const [left, right] = [0, 1].map((side) => written.map((pair) => pair[side]).join(", "));
  const condition = pairs.length > 1 ? `((${left}) ${operator} (${right}))` : `(${left} ${operator} ${right})`;
  const implied = [BOUNDS[operator], BOUNDS[MIRRORED[operator]]].flatMap((bound, side) =>
    (isOrdered ? pairs.slice(0, 1) : pairs).map(
      (pair) => bound && seek(translation, pair[side], bound, [pair[1 - side]]),
    ),
  );
  return allOf([...implied, condition]);
}

export function compareWithList(translation: Translation, value: Typed, items: Typed[]): string {
  const [left, ...list] = comparable(translation, [value, ...items], false);
  return allOf([seek(translation, value, "=", items), `(${left} IN (${list.join(", ")}))`]);
}

export function allOf(conditions: (string | undefined)[]): string {
  const given = conditions.filter((each) => each !== undefined);
  return given.length > 1 ? `(${given.join(" AND ")})` : given[0];
}

/** What an index can use, where `column` stands so to one of `values`. Undefined if the comparison itself serves. */
function seek(translation: Translation, column: Typed, bound: Bound, values: Typed[]): string | undefined {
  const { stored } = column;
  if (!stored?.isIndexed || translation.isConstant) return undefined;
  const coarse = values.map((value) => coarsen(translation, value, column));
  if (!coarse.every((sql) => sql !== undefined)) return undefined;
  if (stored.sql !== column.sql) return translation.dialect.seek?.(stored, bound, coarse);
  if (column.type.kind === "char" || comparable(translation, [column, ...values], false)[0] === column.sql)
    return undefined;
  return `(${column.sql} ${bound === "=" ? "IN" : bound} (${coarse.join(", ")}))`;
}

/** The value without the decimals or fields that the column lacks. No value of the column lies between the two. */
function coarsen(translation: Translation, value: Typed, { type }: Typed): string | undefined {
  if (type.kind === "char") return value.sql;
  if (type.kind === "datetime" && isOfKind(value, "datetime") && value.type.start === type.start)
    return extend(translation, value, type).sql;
  if (type.kind === "exact" && isOfKind(value, "exact") && !type.isFree && !value.type.isFree)
    return value.type.scale > type.scale && value.type.precision > MOST_DIGITS + 1
      ? undefined
      : translation.dialect.rescale(value, type.scale);
  return undefined;
}
