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
  const bare = names.map((name) => name.slice(name.indexOf(".") + 1));
  const define = (key: string, index: number): void => {
    if (key === "" || key === "length" || Object.hasOwn(prototype, key)) return;
    Object.defineProperty(prototype, key, {
      get(this: Row) {
        return this[index];
      },
    });
  };
  names.forEach(define);
  bare.forEach(
    (key, index) => names.every((name, other) => bare[other] !== key || name === names[index]) && define(key, index),
  );
  return (row) => {
    const length = Math.min(row.length, names.length);
    const values = new ColumnValues(length);
    for (let index = 0; index < length; index++) values[index] = row[index];
    return values;
  };
}
