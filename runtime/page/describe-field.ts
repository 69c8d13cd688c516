import type { Dynamic } from "../support/dynamic.ts";

/** For `atp.describe`. The field itself supplies the description. */
export function describeField(field: Dynamic): Dynamic {
  const description = field?.[Symbol.for("atp.describe")];
  if (description === undefined) throw new TypeError("atp.describe needs an atp.field");
  return description;
}
