import { formatDateTime } from "./datetime.ts";
import { formatInterval } from "./interval.ts";
import type { SqlType } from "./types.ts";

/** Turns what an engine gives for a column, NULL apart, into the text that a page reads. */
export type Show = (cell: string | number) => string;

/** For the types that both engines hand over alike. Undefined where the cell is that text already. */
export function showAlike(type: SqlType): Show | undefined {
  if (type.kind === "datetime") return (cell) => formatDateTime(cell as string, type);
  if (type.kind === "interval") return (cell) => formatInterval(BigInt(cell), type);
  if (type.kind === "float") return type.isSingle ? showSingle : (cell) => String(Number(cell));
  return undefined;
}

/** The fewest digits that still mean this 32-bit float. */
function showSingle(cell: string | number): string {
  const value = Math.fround(Number(cell));
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}
