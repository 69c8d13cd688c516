// What SQLite would do in floats, or without complaint, is done here.
import type { Dynamic } from "../../../../support/dynamic.ts";
import { Code, fail, overflow } from "../../errors.ts";
import { checkMoment, fromMicroseconds, toMicroseconds } from "../../values/datetime.ts";
import { floatToDecimal, formatDecimal, parseDecimal, rescale, within } from "../../values/decimal.ts";
import { INT64_MAX } from "../../values/types.ts";
import { explain } from "../messages.ts";
import type { Handle } from "./driver.ts";

const FUNCTIONS: Record<string, (...args: Dynamic[]) => unknown> = {
  atp_exact: calculateExactly,
  atp_float: calculateFloat,
  atp_rescale: (units, from, to, least, most) => within(rescale(units, Number(from), Number(to)), least, most),
  atp_to_float: (units, scale) => Number(`${units}e-${scale}`),
  atp_single: (value) => finite(Math.fround(value)),
  atp_from_float(value, to, least, most) {
    const { units, scale } = floatToDecimal(value);
    return within(rescale(units, scale, Number(to)), least, most);
  },
  atp_from_text(text, to, least, most) {
    const { units, scale } = parseDecimal(text) ?? raise(Code.NOT_A_NUMBER);
    return within(rescale(units, scale, Number(to)), least, most);
  },
  atp_parse_float: (text) => (parseDecimal(text) ? finite(Number(text)) : raise(Code.NOT_A_NUMBER)),
  atp_decimal_text: (units, scale) => formatDecimal(String(units), Number(scale)),
  atp_float_text: floatText,
  atp_substring(text: string, start: bigint, length?: bigint) {
    if (length !== undefined && length < 0n) raise(Code.BAD_ARGUMENT);
    const end = length === undefined ? undefined : Math.max(0, Number(start + length) - 1);
    return [...text].slice(Math.max(0, Number(start) - 1), end).join("");
  },
  atp_pad(text: string, length: bigint) {
    const kept = [...text].slice(0, Number(length));
    return kept.join("") + " ".repeat(Number(length) - kept.length);
  },
  atp_position(part: string, text: string, occurrence: bigint) {
    if (occurrence < 1n) raise(Code.BAD_ARGUMENT);
    if (part === "") return 1n;
    const pieces = text.split(part);
    return pieces.length > occurrence ? BigInt([...pieces.slice(0, Number(occurrence)).join(part)].length + 1) : 0n;
  },
  atp_replace: (text: string, pattern: string, replacement: string) =>
    text.replace(new RegExp(pattern, "gs"), replacement.replaceAll("\\", "$0")),
  atp_like_prefix(pattern: string, escape: string) {
    const [fixed] = pattern.split(/[%_]/, 1);
    return (escape ? fixed.split(escape, 1)[0] : fixed).replace(/(?<! ) +$/, "");
  },
  atp_moment: checkMoment,
  atp_microseconds: toMicroseconds,
  atp_from_microseconds: fromMicroseconds,
  atp_fail: (sqlcode, message = explain(Number(sqlcode))) => fail(Number(sqlcode), message),
};

export function defineFunctions(handle: Handle): void {
  for (const [name, run] of Object.entries(FUNCTIONS))
    handle.define(name, (...args) => (args.includes(null) ? null : run(...args)));
  const start = (): { sum: bigint; count: bigint } => ({ sum: 0n, count: 0n });
  const step = (total: ReturnType<typeof start>, value: bigint | null): typeof total => {
    if (value !== null) {
      total.sum += value;
      total.count++;
    }
    return total;
  };
  handle.defineAggregate("atp_sum", start, step, ({ sum, count }) => (count ? int64(sum) : null));
  handle.defineAggregate("atp_avg", start, step, ({ sum, count }) => (count ? sum / count : null));
}

function calculateExactly(
  operator: string,
  a: bigint,
  aScale: bigint,
  b: bigint,
  bScale: bigint,
  scale: bigint,
): bigint {
  const [p, q, to] = [Number(aScale), Number(bScale), Number(scale)];
  if (operator === "*") return int64(rescale(a * b, p + q, to));
  if (operator === "/")
    return b === 0n ? raise(Code.DIVISION_BY_ZERO) : int64(rescale(a, 0, to + q) / rescale(b, 0, p));
  const common = Math.max(p, q);
  const [x, y] = [rescale(a, p, common), rescale(b, q, common)];
  return int64(rescale(operator === "+" ? x + y : x - y, common, to));
}

function calculateFloat(operator: string, a: number, b: number): number {
  if (operator === "/" && b === 0) raise(Code.DIVISION_BY_ZERO);
  if (operator === "**" && (a === 0 ? b <= 0 : a < 0 && !Number.isInteger(b))) raise(Code.BAD_ARGUMENT);
  const result =
    operator === "+" ? a + b : operator === "-" ? a - b : operator === "*" ? a * b : operator === "/" ? a / b : a ** b;
  const hasVanished = result === 0 && a !== 0 && b !== 0 && operator !== "+" && operator !== "-";
  return finite(hasVanished ? NaN : result);
}

/** As PostgreSQL writes it. */
function floatText(value: number): string {
  const [digits, exponent] = value.toExponential().split("e");
  return +exponent >= -4 && +exponent < 15
    ? String(value)
    : `${digits}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

function int64(units: bigint): bigint {
  return within(units, -INT64_MAX - 1n, INT64_MAX);
}

function finite(value: number): number {
  if (!Number.isFinite(value)) throw overflow();
  return value;
}

function raise(sqlcode: number): never {
  return fail(sqlcode, explain(sqlcode));
}
