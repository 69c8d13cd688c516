import { Structure, TIME_UNITS, timeRanges } from "../../../../runtime/families/pathway/layout.ts";
import { ddlUnknownName } from "../diagnostics.ts";
import { closest } from "../../../site/closest.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import { Abandoned, type Cursor, refuse } from "./cursor.ts";
import type { Declaration, Definition, Definitions, Elementary } from "./declaration.ts";
import { binaryType } from "./picture.ts";

export const LONGEST_ITEM = 2 ** 30;
const SQL_TYPES = ["VARCHAR", "DATE", "TIME", "TIMESTAMP", "DATETIME", "INTERVAL"];
const UNITS = TIME_UNITS.map((unit) => unit.toUpperCase());
const FRACTION = UNITS.indexOf("FRACTION");

/** Reads what follows `TYPE`. */
export function readType(cursor: Cursor, item: Declaration, definitions: Definitions): void {
  const { span, text } = cursor.peek();
  // SQL may be left out, but a definition called DATE comes first.
  if (cursor.accept("SQL") || (cursor.at(...SQL_TYPES) && !definitions.has(text))) item.type = readSqlType(cursor);
  else if (cursor.accept("*")) item.reference = findDefinition(item.name, item.span, definitions);
  else {
    const name = cursor.name().text;
    item.type = readBuiltIn(name, cursor, definitions);
    if (!item.type) item.reference = findDefinition(name, span, definitions);
  }
}

export function findDefinition(name: string, span: Span, definitions: Definitions): Definition {
  const found = definitions.get(name);
  if (found) return found;
  const candidates = [...definitions.keys(), "BINARY", "CHARACTER", "FLOAT", "LOGICAL"];
  throw new Abandoned(
    definitions.has(name) ? undefined : ddlUnknownName(span, "definition", name, closest(name, candidates)),
  );
}

function readBuiltIn(name: string, cursor: Cursor, definitions: Definitions): Elementary | undefined {
  switch (name) {
    case "CHARACTER":
      return { structure: Structure.TEXT, length: cursor.integerIn(1, LONGEST_ITEM, "a length"), width: 1 };
    case "BINARY": {
      const length = readSize(cursor, name, 16, [8, 16, 32, 64]) / 8;
      const isUnsigned = cursor.accept("UNSIGNED");
      const most = [0, 4, 9, 18][Math.log2(length)];
      const decimals = cursor.accept(",") ? cursor.integerIn(0 - most, most, "the scale") : 0;
      return binaryType(length, !(isUnsigned ?? cursor.accept("UNSIGNED")), decimals);
    }
    case "FLOAT": {
      const length = readSize(cursor, name, 32, [32, 64]) / 8;
      return { structure: length === 4 ? Structure.FLOAT32 : Structure.FLOAT64, length, width: length };
    }
    case "COMPLEX":
      return { structure: Structure.COMPLEX, length: 8, width: 4 };
    case "LOGICAL": {
      const length = readSize(cursor, name, 2, [1, 2, 4]);
      return {
        structure: [Structure.LOGICAL1, Structure.LOGICAL2, Structure.LOGICAL4][Math.log2(length)],
        length,
        width: length,
      };
    }
    case "ENUM":
      return { structure: Structure.ENUM, length: 2, width: 2 };
    case "BIT": {
      const bitLength = cursor.integerIn(1, 15, "the number of bits");
      const structure = cursor.accept("UNSIGNED") ? Structure.UNSIGNED_BITS : Structure.BITS;
      const named = cursor.accept("ENUM") ? cursor.name() : undefined;
      const members = named && findDefinition(named.text, named.span, definitions).declaration.members;
      return { structure, length: 2, bitLength, members, width: 2 };
    }
    default:
      return undefined;
  }
}

function readSize(cursor: Cursor, type: string, usual: number, sizes: number[]): number {
  const { span } = cursor.peek();
  const size = cursor.isAtInteger() ? Number(cursor.integer()) : usual;
  return sizes.includes(size)
    ? size
    : refuse(span, `there is no ${type} ${size}`, `The sizes are ${sizes.join(", ")}.`);
}

function readSqlType(cursor: Cursor): Elementary {
  const { span } = cursor.peek();
  const kind = cursor.expect(...SQL_TYPES);
  if (kind === "VARCHAR")
    return { structure: Structure.VARCHAR, length: 2 + cursor.integerIn(1, 32_767, "a length"), width: 2 };
  const isInterval = kind === "INTERVAL";
  const range = { DATE: [0, 2, 4, 0], TIME: [3, 5, 2, 0], TIMESTAMP: [0, FRACTION, 4, 6] }[kind];
  const [first, last, leading, fraction] = range ?? readRange(cursor, isInterval);
  const qualifier = first === last ? TIME_UNITS[first] : `${TIME_UNITS[first]} to ${TIME_UNITS[last]}`;
  const index = timeRanges().indexOf(`${isInterval ? "Interval" : "Datetime"} ${qualifier}`);
  if (index < 0) refuse(span, `there is no ${kind} ${qualifier.toUpperCase()}`, "Name the larger unit first.");
  // The longest text: a sign for an interval, the first unit, and each later one with its separator.
  let length = Number(isInterval) + (first === FRACTION ? fraction : leading);
  for (let unit = first + 1; unit <= last; unit++) length += 1 + (unit === FRACTION ? fraction : 2);
  return { structure: Structure.FIRST_DATETIME + index, length, width: 1 };
}

function readRange(
  cursor: Cursor,
  isInterval: boolean,
): [first: number, last: number, leading: number, fraction: number] {
  const readUnit = (): [number, number | undefined] => {
    const unit = UNITS.indexOf(cursor.expect(...UNITS));
    return [unit, cursor.isAtInteger() ? cursor.integerIn(1, unit === FRACTION ? 6 : 18, "a precision") : undefined];
  };
  const start = readUnit();
  const [last, precision] = cursor.accept("TO") ? readUnit() : start;
  return [start[0], last, isInterval ? (start[1] ?? 2) : start[0] === 0 ? 4 : 2, precision ?? 6];
}
