import { LONGEST_NUMBER } from "../../../../runtime/families/pathway/codec/slot.ts";
import { Structure } from "../../../../runtime/families/pathway/layout.ts";
import { refuse } from "./cursor.ts";
import type { Declaration, Elementary } from "./declaration.ts";

const HINT = "Pictures are like X(8), 9(4), S9(7)V99, 9(3)S, T9(3) or N(4); USAGE takes S only in front.";

/** The type of a picture whose repeat counts are all numbers. A group's `usage` binds only its numeric items. */
export function typeOfPicture({ picture, usage: own }: Declaration, inherited: Declaration["usage"]): Elementary {
  const { text, span } = picture!;
  const runs = [...text.matchAll(/(.)(?:\((\d+)\))?/g)].map(([, symbol, count = "1"]) => ({
    symbol,
    count: Number(count),
  }));
  const symbols = runs.map(({ symbol, count }) => symbol.repeat(Math.min(count, 2))).join("");
  const countOf = (wanted: string, from = 0): number =>
    runs.slice(from).reduce((sum, { symbol, count }) => sum + (wanted.includes(symbol) ? count : 0), 0);
  const wrong = (): never => refuse(span, `${text}${own ? " with this USAGE" : ""} is not a valid picture`, HINT);
  if (runs.some(({ count }) => count === 0)) wrong();
  if (/^([AX9]*[AX][AX9]*|N+)$/.test(symbols)) {
    return own ? wrong() : { structure: Structure.TEXT, length: countOf("AX9") + 2 * countOf("N"), width: 1 };
  }
  const digits = countOf("9T");
  if (!/^([ST]?9*V?9*|9*V?9*[ST])$/.test(symbols) || digits === 0 || digits >= LONGEST_NUMBER) wrong();
  const point = runs.findIndex(({ symbol }) => symbol === "V");
  const decimals = point < 0 ? 0 : countOf("9T", point);
  const usage = own ?? inherited;
  if (!usage) return { structure: displayStructure(symbols), length: countOf("9TS"), decimals, width: 1 };
  if (/T|.S/.test(symbols) || (usage !== "packed" && digits > 18)) wrong();
  const isSigned = symbols.startsWith("S");
  if (usage === "packed") {
    const structure = isSigned ? Structure.PACKED : Structure.UNSIGNED_PACKED;
    return { structure, length: Math.floor(digits / 2) + 1, decimals, digits, width: 1 };
  }
  return binaryType(digits <= 4 ? 2 : digits <= 9 ? 4 : 8, isSigned, decimals);
}

export function binaryType(length: number, isSigned: boolean, decimals = 0): Elementary {
  const structures = isSigned
    ? [Structure.INT8, Structure.INT16, Structure.INT32, Structure.INT64]
    : [Structure.UINT8, Structure.UINT16, Structure.UINT32, Structure.UINT64];
  return { structure: structures[Math.log2(length)], length, decimals, width: length };
}

function displayStructure(symbols: string): number {
  if (symbols.startsWith("S")) return Structure.LEADING_SEPARATE;
  if (symbols.endsWith("S")) return Structure.TRAILING_SEPARATE;
  if (symbols.startsWith("T")) return Structure.LEADING_EMBEDDED;
  return symbols.endsWith("T") ? Structure.TRAILING_EMBEDDED : Structure.DIGITS;
}
