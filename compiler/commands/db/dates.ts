import { type DateTimeType, DAY, FRACTION, HOUR, typeName, YEAR } from "../../../runtime/families/sql/values/types.ts";
import type { LoadOptions } from "./options.ts";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME =
  /(?:^|[\sT:,]+)(\d\d?)([:.])(\d\d)(?:\2(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$/iy;
const DATE =
  /^(?:(\d{4})(\d\d)(\d\d)(?!\d)|(\d{1,4}|[a-z]+)(?:[-/]|\.?\s+|\.)(\d\d?|[a-z]+)(?:st|nd|rd|th)?(?:[-/]|[.,]?\s+|\.)(\d{1,4}))/i;

/** From a date or time as people write it to SQL/MP's default form. Whether there is such a day is not asked here. */
export function dateReader(type: DateTimeType, order: LoadOptions["dates"]): (text: string) => string {
  const hasDate = type.start === YEAR && type.end >= DAY;
  // No spreadsheet has a type such as MONTH TO DAY.
  if (!hasDate && type.start !== HOUR) return String;
  const plain =
    type.end === DAY
      ? /^\d{4}-\d\d-\d\d$/
      : hasDate && type.end >= FRACTION - 1
        ? /^\d{4}-\d\d-\d\d[ :T]\d\d:\d\d:\d\d$/
        : /^\d\d$/;
  return (text) => {
    if (plain.test(text) && (!hasDate || text.length > 2)) return text;
    const date = hasDate ? DATE.exec(text) : undefined;
    if (date === null) {
      const isSerial = /^\d{5}([.,]\d+)?$/.test(text);
      throw new Error(
        isSerial
          ? "it looks like a spreadsheet's count of days; format the column as a date"
          : "it is not a date; write it as 2024-02-01",
      );
    }
    const time = readTime(text, date?.[0].length ?? 0);
    const kept = time.slice(0, Math.max(0, type.end - DAY));
    if (time.slice(kept.length).some((field) => /[1-9]/.test(field)))
      throw new Error(`it has more of the time than ${typeName(type)} keeps`);
    const clock = kept.slice(0, 3).join(":") + (kept[3] ? `.${kept[3].replace(/(?<=\d{6})0+$/, "")}` : "");
    return date ? `${readDate(date, order)}${clock && ` ${clock}`}` : clock;
  };
}

function readDate(match: RegExpExecArray, order: LoadOptions["dates"]): string {
  const parts = match[1] ? match.slice(1, 4) : match.slice(4, 7);
  const named = parts.findIndex((part) => /\D/.test(part));
  if (named >= 0) {
    const month = MONTHS.findIndex((name) => parts[named].length >= 3 && name.startsWith(parts[named].toLowerCase()));
    if (month < 0) throw new Error(`${parts[named]} is no English name of a month; write the date as 2024-02-01`);
    parts[named] = String(month + 1);
  }
  const [first, second, third] = parts;
  const write = (year: string, month: string, day: string): string =>
    `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  if (first.length === 4) return write(first, second, third);
  if (third.length !== 4) throw new Error("its century is unknown; write the year with four digits");
  const [asDayFirst, asMonthFirst] = [write(third, second, first), write(third, first, second)];
  if (named >= 0) return named === 0 ? asMonthFirst : asDayFirst;
  if (order) return order === "dmy" ? asDayFirst : asMonthFirst;
  // With dots the day comes first, in SQL/MP as wherever they are written.
  if (match[0].includes(".") || Number(first) > 12 || asDayFirst === asMonthFirst) return asDayFirst;
  if (Number(second) > 12) return asMonthFirst;
  throw new Error("the day or the month could come first; say which, by --dates dmy or --dates mdy");
}

/** Hour, minute, second and fraction, as far as they are given. */
function readTime(text: string, from: number): string[] {
  if (from === text.length) return [];
  const lone = /^[\sT:](\d\d?)$/.exec(text.slice(from));
  if (lone) return [lone[1]];
  TIME.lastIndex = from;
  const [all, hour, , minute, second, fraction, half, zone] = TIME.exec(text) ?? [];
  if (!all || (half && (Number(hour) < 1 || Number(hour) > 12)))
    throw new Error("its time cannot be read; write it as 14:30:00");
  if (zone) throw new Error("it has a time zone, and the column keeps none; give the local time");
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hour;
  return [String(hours).padStart(2, "0"), minute, second, fraction].filter((field) => field !== undefined);
}
