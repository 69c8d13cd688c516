import { compare } from "./comparisons.ts";
import type { RowKey, Translation } from "./scope.ts";

/**
 * The columns by which WHERE CURRENT OF tells that a row has changed since the query `sql` fetched it. Any query may
 * turn out to be a cursor, so the plain reads of most pages fetch only what they name. So do those of a table that is
 * not ours, where the site may have no right to the other columns.
 */
export function watchedColumns(
  { table, columns, isLocked }: RowKey,
  sql: string,
  { variant }: Translation,
): RowKey["columns"] {
  if (variant.isInTransaction && isLocked) return [];
  if (variant.isInTransaction && !table.foreign) return columns;
  // `_1.c1` is not named by `_1.c10`.
  return columns.filter(({ value }) =>
    sql
      .split(value.sql)
      .slice(1)
      .some((rest) => !/^\d/.test(rest)),
  );
}

/** The condition that finds a cursor's row. Its key is bound after the statement's own values. */
export function matchKey({ values }: RowKey, translation: Translation): string {
  return values
    .map((key) => compare(translation, "=", [[key, translation.slot(translation.slots.length, key.type)]]))
    .join(" AND ");
}
