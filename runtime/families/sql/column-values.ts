import type { Dynamic } from "../../support/dynamic.ts";
import type { Description, Row } from "./protocol.ts";

const makers = new WeakMap<Description, (row: Row) => Dynamic>();

/** Makes a statement's `column_value`: an array that also answers to `table.column`, and to `column` if only one has it. */
export function columnValuesFor(description: Description): (row: Row) => Dynamic {
  let make = makers.get(description);
  if (!make) makers.set(description, (make = createMaker(description.columns.map(({ name }) => name))));
  return make;
}

/** The names live on a prototype. V8 gives an array another prototype four times as fast as it makes one of a subclass. */
function createMaker(names: string[]): (row: Row) => Dynamic {
  const prototype: object = Object.create(Array.prototype);
  for (const [key, index] of namesOfColumns(names)) {
    Object.defineProperty(prototype, key, {
      get(this: Row) {
        return this[index];
      },
    });
  }
  return (row) => {
    // A copy, since the page may change it, and WHERE CURRENT OF needs the row as it was read.
    return Object.setPrototypeOf(row.slice(0, names.length), prototype);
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
