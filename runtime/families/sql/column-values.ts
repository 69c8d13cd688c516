import type { Dynamic } from "../../support/dynamic.ts";
import type { Description, Row } from "./protocol.ts";

const makers = new WeakMap<Description, (row: Row) => Dynamic>();

/** Makes a statement's `column_value`: an array that also answers to `table.column`, and to `column` if only one has it. */
export function columnValuesFor(description: Description): (row: Row) => Dynamic {
  let make = makers.get(description);
  if (!make) makers.set(description, (make = createMaker(description.columns.map(({ name }) => name))));
  return make;
}

/** The names live on a prototype, so that a row costs no more than its values. */
function createMaker(names: string[]): (row: Row) => Dynamic {
  class ColumnValues extends Array {}
  const { prototype } = ColumnValues;
  // So that `slice` and `map` give plain arrays.
  Object.defineProperty(prototype, "constructor", { value: Array });
  for (const [key, index] of namesOfColumns(names)) {
    Object.defineProperty(prototype, key, {
      get(this: Row) {
        return this[index];
      },
    });
  }
  return (row) => {
    const length = Math.min(row.length, names.length);
    const values = new ColumnValues(length);
    for (let index = 0; index < length; index++) values[index] = row[index];
    return values;
  };
}

/** The column that each name means, given the columns' `column_name`. */
export function namesOfColumns(names: string[]): Map<string, number> {
  const found = new Map<string, number>();
  const bare = names.map((name) => name.slice(name.indexOf(".") + 1));
  const add = (key: string, index: number): void => {
    if (!["", "length", "constructor"].includes(key) && !found.has(key)) found.set(key, index);
  };
  names.forEach(add);
  bare.forEach(
    (key, index) => names.every((name, other) => bare[other] !== key || name === names[index]) && add(key, index),
  );
  return found;
}
