import type { Dynamic } from "../support/dynamic.ts";

/** What an implicit global holds until the page first assigns it. */
export const unset: Dynamic = /* @__PURE__ */ Symbol("unset");

export function defined<T>(value: T, name: string): T {
  return value === unset ? notDefined(name) : value;
}

export function orUndefined(value: unknown): Dynamic {
  return value === unset ? undefined : value;
}

export function notDefined(name: string): Dynamic {
  throw new ReferenceError(`${name} is not defined`);
}

export function assignedConstant(): Dynamic {
  throw new TypeError("Assignment to constant variable.");
}
