// Most values need no escaping. A build puts these in place of `out.value`, where they fit its escaper.
import type { Escaper } from "./escapers.ts";
import type { Output } from "./output.ts";

/** For an escaper that leaves letters, digits, blanks and `_./-` alone. */
export function writeWords(out: Output, value: unknown, escaper: Escaper): void {
  if (typeof value === "string" && out.markup === "html" && isPlain(value)) out.print(value);
  else writeCount(out, value, escaper);
}

/** For an escaper that leaves a whole number alone. */
export function writeCount(out: Output, value: unknown, escaper: Escaper): void {
  if (typeof value === "number" && value === (value & 0x7fffffff) && out.markup === "html") out.print(value);
  else out.value(value, escaper);
}

function isPlain(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    const isLetter = ((unit | 32) - 97) >>> 0 < 26;
    // From the hyphen to the nine.
    if (!isLetter && (unit - 45) >>> 0 > 12 && unit !== 32 && unit !== 95) return false;
  }
  return true;
}
