import { distinguished } from "./conversions.ts";
import type { Dialect, Typed } from "./dialect.ts";
import type { Rows } from "./queries.ts";
import type { SortKey, Translation } from "./scope.ts";

/** Up to this many rows are found by an index and then sorted. More are read in order, so that the first come soon. */
const MOST_SORTED = 20_000;

/** NULL sorts above every value. `isPlain`: each row is a row of the tables, so their stored columns are at hand. */
export function writeOrder(dialect: Dialect, order: SortKey[] = [], isPlain = false): string {
  const keys = new Map<string, string>();
  for (const { value, isDescending } of order) {
    const nulls = !value.isNullable ? "" : isDescending ? " NULLS FIRST" : " NULLS LAST";
    const { stored } = value;
    const sql = isPlain && stored && dialect.sortsAsStored?.(stored) ? stored.sql : sortable(dialect, value, true);
    if (!keys.has(value.sql)) keys.set(value.sql, `${sql}${isDescending ? " DESC" : ""}${nulls}`);
  }
  return keys.size > 0 ? ` ORDER BY ${[...keys.values()].join(", ")}` : "";
}

/** A bare number here would be taken for a position. */
export function sortable(dialect: Dialect, value: Typed, isOrdered: boolean): string {
  return /^[(-]*\d+\)*$/.test(value.sql) ? `CAST(${value.sql} AS bigint)` : distinguished(dialect, value, isOrdered);
}

/** Whether the engine might pass over an index that finds the rows, for one that has them in order. */
export function mayScanForOrder({ hasSeek, hasRange, order }: Rows, { dialect, locks }: Translation): boolean {
  // With statistics, only a range is misjudged by much. Rows that are locked are locked in order.
  return order.length > 0 && (dialect.hasStatistics ? hasRange === true && !locks : hasSeek);
}

/** Finds up to `limit` rows as if no order were wanted, and then sorts those. */
export function sortAfterwards(rows: Rows, items: string[], limit: string | number, translation: Translation): string {
  const { dialect } = translation;
  const alias = translation.newAlias();
  const inner = [...items];
  const cell = (sql: string): string => `${alias}.c${inner.includes(sql) ? inner.indexOf(sql) : inner.push(sql) - 1}`;
  const order = rows.order.map(({ value: { sql, type, isNullable, stored }, isDescending }) => ({
    value: { sql: cell(sql), type, isNullable, stored: stored && { ...stored, sql: cell(stored.sql) } },
    isDescending,
  }));
  const outer = items.map((_, index) => `${alias}.c${index}`).join(", ");
  return `SELECT ${outer} FROM (${dialect.takeAny(rows.select(nameCells(inner)), limit)}) ${alias}${writeOrder(dialect, order, true)}`;
}

/** For SQLite. Counts the rows, up to a point, and then takes one of two ways to them. A LIMIT of 0 shuts the other, and -1 is none. */
export function sortIfFew(rows: Rows, items: string[], translation: Translation): string {
  const inOrder = rows.select(nameCells(items), rows.order);
  const count = `SELECT count(*) <= ${MOST_SORTED} AS few FROM (${rows.select(["1"])} LIMIT ${MOST_SORTED + 1})`;
  const sorted = sortAfterwards(rows, items, "(SELECT -few FROM _0)", translation);
  return `WITH _0 AS MATERIALIZED (${count}) SELECT * FROM (${inOrder} LIMIT (SELECT few - 1 FROM _0)) UNION ALL SELECT * FROM (${sorted} LIMIT -1)`;
}

export function nameCells(items: string[]): string[] {
  return items.map((sql, index) => `${sql} AS c${index}`);
}
