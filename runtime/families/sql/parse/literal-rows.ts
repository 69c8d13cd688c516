// A script of data is a million INSERTs that differ only in their literals. These are read without the parser.
import type { DateTimeType, IntervalType } from "../values/types.ts";
import type { Insert } from "./ast.ts";
import { Reader } from "./reader.ts";
import { finishTemporalType } from "./types.ts";

/** What stands before the values. Rows of one run share the object. */
export interface Into extends Pick<Insert, "table" | "columns"> {
  /** As written, up to the parenthesis after VALUES. */
  head: string;
}

export interface LiteralRow {
  into: Into;
  values: (string | null)[];
  /** How each value is written. */
  forms: ("null" | "number" | "string" | DateTimeType | IntervalType)[];
}

export const INSERT_HEAD = /^insert\s+into\s*[\w\s$\\.=^-]+?(?:\([\w\s,]*\)\s*|\s)values\s*\(/i;
const LITERAL =
  /\s*(?:(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|'([^']*(?:''[^']*)*)'|"([^"]*(?:""[^"]*)*)"|null|(date|time|timestamp|datetime|interval)\s*["']([^"']*)["']((?:[a-z\s]|\(\d\d?\))*))\s*(?:,|(\))\s*$)/iy;

const temporalTypes = new Map<string, DateTimeType | IntervalType | undefined>();

/** Undefined for a statement that is anything else, also for one with a fault. */
export function readLiteralRow(text: string, into: Into): LiteralRow | undefined {
  if (!text.startsWith(into.head) || text.includes("\0")) return undefined;
  const row: LiteralRow = { into, values: [], forms: [] };
  LITERAL.lastIndex = into.head.length;
  for (let match; (match = LITERAL.exec(text));) {
    const [, number, single, double, keyword, temporal, fields, close] = match;
    const string = single !== undefined ? undouble(single, "'") : double && undouble(double, '"');
    const form = keyword ? temporalType(keyword, fields) : number ? "number" : string === undefined ? "null" : "string";
    if (!form) break;
    row.values.push(number ?? string ?? temporal ?? null);
    row.forms.push(form);
    if (close) return row;
  }
  return undefined;
}

function undouble(text: string, quote: string): string {
  return text.includes(quote) ? text.replaceAll(quote + quote, quote) : text;
}

function temporalType(keyword: string, fields: string): DateTimeType | IntervalType | undefined {
  const key = keyword + fields;
  if (!temporalTypes.has(key)) {
    temporalTypes.set(key, undefined);
    try {
      const reader = new Reader(fields);
      const type = finishTemporalType(reader, keyword.toLowerCase());
      if (reader.isAtEnd) temporalTypes.set(key, type);
    } catch {
      // The parser will say what is wrong.
    }
  }
  return temporalTypes.get(key);
}
