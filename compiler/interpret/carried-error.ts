import type { Dynamic } from "../../runtime/support/dynamic.ts";
import { ATPException, LimitError } from "../../runtime/support/errors.ts";

/** An error on its way to another thread. A structured clone would lose its name and its own properties. */
export interface CarriedError {
  name: string;
  message: string;
  /** Own properties that are not objects, such as `code` and `detail`. */
  fields: Record<string, unknown>;
}

export function carryError(error: Dynamic): CarriedError {
  const fields = Object.entries(error ?? {}).filter(([, value]) => !/object|function|symbol/.test(typeof value));
  return {
    name: String(error?.name ?? "Error"),
    message: String(error?.message ?? error),
    fields: Object.fromEntries(fields),
  };
}

/** Makes the error anew with the classes of `global`, so that its stack shows the line of the page that called. */
export function reviveError({ name, message, fields }: CarriedError, global: Dynamic): Error {
  const isBuiltIn = /^(Eval|Range|Reference|Syntax|Type|URI)Error$/.test(name);
  const Class = name === "ATPException" ? ATPException : name === "LimitError" ? LimitError : undefined;
  const error: Error = new (Class ?? global[isBuiltIn ? name : "Error"])(message);
  if (error.name !== name) Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
  // The context's own limit on frames is too low to reach past ours to the page's.
  Error.captureStackTrace(error);
  return Object.assign(error, fields);
}
