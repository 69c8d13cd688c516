/** A value as JavaScript makes it a string. A promise here means that a blocking call was not waited for. */
export function toText(value: unknown): string {
  if (typeof value === "string") return value;
  if (value instanceof Promise) throw new TypeError("a promise cannot be written to a page");
  return String(value);
}

/** A value as `+` would join it to a string: there an object's valueOf comes before its toString. */
export function toPrimitive(value: unknown): unknown {
  if (!value || (typeof value !== "object" && typeof value !== "function")) return value;
  return value instanceof Promise ? toText(value) : "" + value;
}
