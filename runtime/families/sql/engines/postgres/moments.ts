// Date-time arithmetic in PostgreSQL's own operators. They cost little for each row.
import type { Dialect } from "../../translate/dialect.ts";
import { FIELDS, FRACTION, YEAR } from "../../values/types.ts";

/** Hours from the years 1 and 9999 to the ends of PostgreSQL's own range. */
const [BELOW, ABOVE] = [41_314_224, 2_491_921_032];

const hours = (count: number): string => `interval '1 hour' * ${count}`;

/** Fails outside the years 1 to 9999, by a trip to each end of PostgreSQL's range. A CASE would repeat the operand. */
function confine(sql: string): string {
  // With now(), the planner does not try it beforehand, and so fail for a value that no row needs.
  return `(${sql} + CASE WHEN now() IS NOT NULL THEN ${hours(ABOVE)} END - ${hours(ABOVE + BELOW)} + ${hours(BELOW)})`;
}

export const moments: NonNullable<Dialect["moments"]> = {
  // In two parts, since an interval is multiplied by a float.
  addMicroseconds: (sql, operator, count) =>
    confine(
      `${sql} ${operator} (${count} / 86400000000 * interval '24 hours' + ${count} % 86400000000 * interval '1 microsecond')`,
    ),
  addMonths(sql, operator, count) {
    const sum = `${sql} ${operator} ${count} * interval '1 month'`;
    // PostgreSQL falls back to the month's last day. Any day that it drops throws the result out of range.
    return confine(`${sum} + (date_part('day', ${sql}) - date_part('day', ${sum})) * interval '20000 years'`);
  },
  cut(sql, { start, end, fraction }) {
    const unit = end !== FRACTION ? FIELDS[end] : fraction === 3 ? "milliseconds" : undefined;
    return start === YEAR && unit ? `date_trunc('${unit}', ${sql}::timestamp)` : undefined;
  },
};
