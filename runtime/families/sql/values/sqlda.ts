import { mostOf } from "./interval.ts";
import { bytesOf, DAY, FRACTION, MONTH, type Range, type SqlType, UNBOUNDED, YEAR } from "./types.ts";

/** A result column or a parameter, as an entry of the SQLDA tells of it. */
export interface Variable {
  name: string;
  code: number;
  length: number;
  scale: number;
  precision: number;
  range: number;
  leading: number;
  fraction: number;
  charset: number;
  isNullable: boolean;
}

/** What is reported as the length of text that has no limit. */
const LONG_TEXT = 32767;

export function describeVariable(name: string, type: SqlType, isNullable: boolean): Variable {
  const zero = { code: 0, length: 0, scale: 0, precision: 0, range: 0, leading: 0, fraction: 0, charset: 0 };
  return { name, ...zero, ...factsOf(type), isNullable };
}

function factsOf(type: SqlType): Partial<Variable> {
  switch (type.kind) {
    case "char": {
      const { charset = 0 } = type;
      const isDouble = charset > 0 && charset < 100;
      const code = (type.isVarying ? 64 : 0) + (isDouble ? 2 : type.isUpshifted ? 1 : 0);
      return { code, charset, length: type.length >= UNBOUNDED ? LONG_TEXT : type.length * (isDouble ? 2 : 1) };
    }
    case "exact": {
      const length = bytesOf(type);
      const { scale } = type;
      if (type.storage === "decimal") return { code: type.isUnsigned ? 150 : 152, length, scale };
      const code = length === 8 ? 134 : (length === 2 ? 130 : 132) + (type.isUnsigned ? 1 : 0);
      return { code, length, scale, precision: type.storage === "integer" ? 0 : type.precision };
    }
    case "float":
      return type.isSingle ? { code: 140, length: 4, precision: 22 } : { code: 141, length: 8, precision: 54 };
    case "datetime": {
      const length = type.end - type.start + 1 + (type.start === YEAR ? 1 : 0) + (type.end === FRACTION ? 3 : 0);
      return { code: 192, length, range: rangeCode(type), fraction: type.fraction };
    }
    case "interval": {
      const { start, end, leading, fraction } = type;
      const [first, step] = end <= MONTH ? [195, end] : [198, end - DAY];
      const digits = String(mostOf(type)).length;
      const length = digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
      return { code: first + (step * (step + 1)) / 2 + end - start, length, range: rangeCode(type), leading, fraction };
    }
  }
}

function rangeCode({ start, end }: Range): number {
  return start === end ? start + 1 : [8, 14, 19, 23, 26, 28][start] + end - start - 1;
}
