import type { Arithmetic } from "../parse/ast.ts";
import {
  DOUBLE,
  exact,
  type ExactType,
  type FloatType,
  integerDigits,
  LARGEINT,
  MOST_DIGITS,
} from "../values/types.ts";
import type { Dialect, Typed } from "./dialect.ts";

export type Numeric = Typed<ExactType | FloatType>;

/** The fewest decimals to which a quotient's are cut to make room. */
const KEPT_DECIMALS = 6;

export function calculate(dialect: Dialect, operator: Arithmetic, a: Numeric, b: Numeric): Numeric {
  if (operator !== "**" && a.type.kind === "exact" && b.type.kind === "exact") {
    return calculateExactly(dialect, operator, a as Typed<ExactType>, b as Typed<ExactType>);
  }
  const sql = dialect.float(operator, toFloat(dialect, a), toFloat(dialect, b));
  return { sql, type: DOUBLE, isNullable: a.isNullable || b.isNullable };
}

export function toFloat(dialect: Dialect, value: Numeric): string {
  return value.type.kind === "float" ? value.sql : dialect.exactToFloat(value as Typed<ExactType>);
}

/** Arithmetic on whole numbers of up to 64 bits, which truncates. */
export function calculateWhole(
  dialect: Dialect,
  a: string,
  operator: "+" | "-" | "*" | "/",
  b: string | bigint,
): string {
  if (b === 1n && (operator === "*" || operator === "/")) return a;
  return dialect.exact(operator, whole(a), whole(typeof b === "string" ? b : dialect.literal(b, LARGEINT)), 0, false);
}

export function whole(sql: string): Typed<ExactType> {
  return { sql, type: LARGEINT, isNullable: true };
}

/** The type that holds the values of all of these. */
export function widestExact(types: ExactType[]): ExactType {
  const digits = Math.max(...types.map((type) => type.precision - type.scale));
  return {
    ...fit(digits, Math.max(...types.map(({ scale }) => scale)), types),
    isFree: types.some(({ isFree }) => isFree),
  };
}

function calculateExactly(
  dialect: Dialect,
  operator: Exclude<Arithmetic, "**">,
  a: Typed<ExactType>,
  b: Typed<ExactType>,
): Typed<ExactType> {
  const [x, y] = [a.type, b.type];
  const isNullable = a.isNullable || b.isNullable;
  if (x.isFree || y.isFree)
    return { sql: `(CAST(${a.sql} AS numeric) ${operator} ${b.sql})`, type: x.isFree ? x : y, isNullable };
  if (operator === "/") {
    // By SQL/MP's formula alone, NUMERIC(18,2) / 1.05 would have no cents.
    const scale = Math.max(
      MOST_DIGITS - integerDigits(x) - y.scale,
      x.isQuotient ? Math.min(x.scale, KEPT_DECIMALS) : x.scale,
    );
    return {
      sql: dialect.exact("/", a, b, scale, false),
      type: { ...exact(MOST_DIGITS + 1, scale), isQuotient: true },
      isNullable,
    };
  }
  const [p, q] = [x.precision - x.scale, y.precision - y.scale];
  const [digits, scale] =
    operator === "*" ? [p + q, x.scale + y.scale] : [Math.max(p, q) + 1, Math.max(x.scale, y.scale)];
  const type = fit(digits, scale, [x, y]);
  return { sql: dialect.exact(operator, a, b, type.scale, digits + scale <= MOST_DIGITS), type, isNullable };
}

function fit(digits: number, wanted: number, operands: ExactType[]): ExactType {
  const isQuotient = operands.some((type) => type.isQuotient);
  const declared = operands.map((type) => (type.isQuotient ? 0 : type.scale));
  const room = isQuotient ? Math.max(MOST_DIGITS - digits, KEPT_DECIMALS, ...declared) : MOST_DIGITS;
  const scale = Math.min(wanted, room);
  return { ...exact(digits + scale, scale), isQuotient };
}
