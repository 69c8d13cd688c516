import type { Column, Table } from "../../../runtime/families/sql/catalog/model.ts";
import { closest } from "../../site/closest.ts";

/** The rows of a file, whatever its form. */
export interface Source {
  /** For each cell of a row, its column; none for a cell that is left out. */
  columns: (Column | undefined)[];
  /** For each cell: from its text to SQL/MP's own form, or null. Throws an `Error` that says what is wrong with it. */
  readers: ((text: string) => string | null)[];
  batches: Iterable<Rows>;
}

export interface Rows {
  /** A cell that is null is NULL, whatever its reader would say. */
  cells: (string | null)[][];
  /** For each row: its first line, or the number of its record. */
  lines: number[];
}

/** `Order No`, `ORDER-NO` and `order_no` are one name. */
export function plainName(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_");
}

export function listNames(names: string | undefined): string[] {
  return names?.split(",").map(plainName) ?? [];
}

/** By its name, with or without the table's before it, or by its heading. */
export function findColumn({ columns }: Table, written: string): Column | undefined {
  const name = plainName(written);
  return (
    columns.find((column) => column.name === name.replace(/^[\w$.]+\./, "")) ??
    columns.find(({ heading }) => heading && plainName(heading) === name)
  );
}

/** `at` begins each message. */
export function matchColumns(table: Table, names: string[], ignored: string[], at: string): (Column | undefined)[] {
  const columns = names.map((name) => {
    if (name.trim() === "" || ignored.includes(plainName(name))) return undefined;
    const column = findColumn(table, name);
    if (column) return column;
    const near = closest(
      plainName(name),
      table.columns.map((each) => each.name),
    );
    throw new Error(
      `${at}: ${table.name} has no column ${show(name)}; ${near ? `call it ${near}, or ` : ""}leave it out with --ignore`,
    );
  });
  const repeated = columns.find((column, index) => column && columns.indexOf(column) < index);
  if (repeated) throw new Error(`${at}: the column ${repeated.name} is named twice`);
  if (columns.every((column) => !column)) throw new Error(`${at}: no column is left to load`);
  return columns;
}

/** A value in a message. It must not steer the terminal, nor fill it. */
export function show(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/\p{Cc}/gu, "?");
}
