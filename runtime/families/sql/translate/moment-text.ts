import { BLANK_MOMENT, endOf, FIELD_STARTS } from "../values/datetime.ts";
import { type DateTimeType, DAY, FRACTION, HOUR, YEAR } from "../values/types.ts";
import type { Dialect } from "./dialect.ts";

const MARK = "[-/.: t]";

/** Reads what `parseDateTime` reads, but within the engine. Each step rewrites the text, so that it is named only once. */
export function parseMomentIn(dialect: Dialect, given: string, type: DateTimeType): string {
  const fields = Array.from({ length: type.end - type.start + 1 }, (_, index) => type.start + index);
  const dates = fields.filter((field) => field <= DAY).map((_, index) => `\\${index + 1}`);
  let text = `lower(trim(${given}))`;
  const rewrite = (pattern: string, replacement: string): void => {
    text = dialect.replace(text, pattern, replacement);
  };

  if (dates.length > 1) {
    const parted = (mark: string): string => `^${dates.map(() => "([0-9]+)").join(mark)}`;
    rewrite(parted("[.]"), dates.toReversed().join("-"));
    rewrite(parted("/"), (type.start === YEAR ? [dates.at(-1), ...dates.slice(0, -1)] : dates).join("-"));
  }

  const shape = fields.reduceRight((rest, field, index) => {
    const digits = field === YEAR ? "[0-9]{4}" : field === FRACTION ? "[0-9]{1,6}" : "[0-9]{1,2}";
    return index === 0 ? digits + rest : field <= DAY ? `-${digits}${rest}` : `(?:${MARK}${digits}${rest})?`;
  }, "");
  const hasHour = fields.includes(HOUR);
  rewrite(`^(?!${shape}${hasHour ? "(?: ?[ap]m)?" : ""}$).+`, "x");

  if (hasHour) {
    // The hour goes behind AM or PM, where plain replacements find it.
    rewrite(`^((?:[0-9]+${MARK}){${dates.length}})0?([1-9]|1[0-2])((?:${MARK}[0-9]+)*) ?([ap])m$`, "\\1<\\4\\2>\\3");
    for (let hour = 0; hour < 24; hour++)
      text = `replace(${text}, '<${hour < 12 ? "a" : "p"}${hour % 12 || 12}>', '${hour}')`;
  }

  rewrite("([0-9]+)", "0\\1");
  text = `(${text} || ':00:00:00:00:00')`;
  const taken = fields.map((field) =>
    field === YEAR ? "0([0-9]{4})" : field === FRACTION ? "0([0-9]+)" : "0?([0-9]{2})",
  );
  const placed = fields.map(
    (field, index) => `${index > 0 ? BLANK_MOMENT[FIELD_STARTS[field] - 1] : ""}\\${index + 1}`,
  );
  rewrite(
    `^${taken.join(MARK)}(?::0+)+$`,
    `${BLANK_MOMENT.slice(0, FIELD_STARTS[type.start])}${placed.join("")}000000!`,
  );
  // Only what the last step has matched ends in its mark.
  rewrite(`^(.{${endOf(type)}}).*0!$|^.*$`, `\\1${BLANK_MOMENT.slice(endOf(type))}`);
  return dialect.textToMoment(text, type);
}
