// Columns that are read through a conversion, and how their indexes are reached all the same.
import type { Bound, Stored } from "../../translate/dialect.ts";

const UUID = "^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$";
const UUID_ENDS = { ">=": "0".repeat(32), "<=": "f".repeat(32) };
/** A condition for each of more values than this costs more to plan than it saves. */
const MOST_RANGES = 200;

export const isText = (native: string): boolean => /^(text|character varying(\(\d+\))?)$/.test(native);
export const isTime = (native: string): boolean => /^time\b/.test(native);
export const isZoned = (native: string): boolean => /^timestamp.* with time zone$/.test(native);

/** A cast to text would drop the trailing blanks, and keep the collation. */
export const toText = (sql: string): string => `textin(bpcharout(${sql}))`;

export function seek(sql: string, native: string, bound: Bound, values: string[], zone: string): string | undefined {
  const relate = (items: string[]): string => `(${sql} ${bound === "=" ? "IN" : bound} (${items.join(", ")}))`;
  const anyOf = (range: (value: string) => string): string | undefined =>
    values.length > MOST_RANGES ? undefined : `(${values.map(range).join(" OR ")})`;
  if (isTime(native)) return relate(values.map((value) => `${value}::timestamp::time`));
  if (native === "uuid") {
    const otherwise = bound === "=" ? "" : ` ELSE '${UUID_ENDS[bound]}'`;
    return relate(
      values.map((value) => `(CASE WHEN ${value}::text ~ '${UUID}' THEN ${value}::text${otherwise} END)::uuid`),
    );
  }
  if (isText(native) && bound === "=") {
    // In any collation, a text with blanks after it sorts between these two.
    return anyOf((value) => `${sql} BETWEEN rtrim(${toText(value)}) AND (rtrim(${toText(value)}) || ' 0')`);
  }
  if (!isZoned(native)) return undefined;
  // Near a change of the clocks, a local time may have the offset from before it or that from after it.
  const instants = (value: string): string =>
    ["-48", "48"]
      .map(
        (hours) =>
          `((${value}::timestamp + interval '${hours} hours') AT TIME ZONE ${zone}) - interval '${hours} hours'`,
      )
      .join(", ");
  return anyOf((value) =>
    [
      bound !== "<=" && `${sql} >= least(${instants(value)})`,
      bound !== ">=" && `${sql} <= greatest(${instants(value)})`,
    ]
      .filter(Boolean)
      .join(" AND "),
  );
}

export function sortsAsStored({ column: { native = "" } }: Stored): boolean {
  return native === "uuid" || isZoned(native);
}
