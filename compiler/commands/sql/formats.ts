import { once } from "node:events";
import type { Description, Row } from "../../../runtime/families/sql/protocol.ts";

export type Format = "table" | "json";

/** Gives the text for each batch of one result. Columns are as wide as the first batch needs. */
export function createPrinter(format: Format, { columns }: Description): (rows: Row[]) => string {
  const bare = columns.map(({ name }) => name.slice(name.indexOf(".") + 1));
  const names = columns.map(({ name }, index) => {
    const isShared = (all: string[]): boolean => all.indexOf(all[index]) !== all.lastIndexOf(all[index]);
    return name === "" || isShared(columns.map((each) => each.name))
      ? `(${index + 1})`
      : isShared(bare)
        ? name
        : bare[index];
  });
  if (format === "json") {
    return (rows) =>
      rows
        .map((row) => `${JSON.stringify(Object.fromEntries(names.map((name, index) => [name, row[index]])))}\n`)
        .join("");
  }
  let widths: number[] | undefined;
  const line = (cells: string[]): string => {
    const isNumber = (index: number): boolean => columns[index].code >= 130 && columns[index].code <= 154;
    return `${cells
      .map((cell, index) => cell[isNumber(index) ? "padStart" : "padEnd"](widths![index]))
      .join("  ")
      .trimEnd()}\n`;
  };
  return (rows) => {
    const cells = rows.map((row) => names.map((_, index) => visible(row[index])));
    if (widths) return cells.map(line).join("");
    widths = names.map((name, index) => Math.max(name.length, ...cells.map((row) => row[index].length)));
    return [names, widths.map((width) => "-".repeat(width)), ...cells].map(line).join("");
  };
}

/** Waits for a slow reader, so that output does not pile up in memory. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

/** NULL is `?`, as in SQLCI. Stored text must not steer the terminal. */
function visible(value: string | null): string {
  return (
    value?.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`) ?? "?"
  );
}
