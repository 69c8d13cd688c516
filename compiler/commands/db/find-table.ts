import type { Catalog } from "../../../runtime/families/sql/catalog/catalog.ts";
import type { Table } from "../../../runtime/families/sql/catalog/model.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { closest } from "../../site/closest.ts";

/** By a name from the command line. */
export function findTable(catalog: Catalog, written: string): Table {
  const name = written.toLowerCase();
  if (name.startsWith("."))
    throw new UsageError(`${written} is no name; put a name with $ in single quotes, or the shell drops its volume`);
  if (catalog.find(name)) return catalog.getTable(name);
  const near = closest(
    name.split(".").at(-1)!,
    catalog.tables.map((table) => table.name.split(".").at(-1)!),
  );
  throw new Error(`the table ${written} does not exist${near ? `; did you mean ${near}?` : ""}`);
}
