// The pieces of markup that both a document and a DTD can hold.
import { findIllegalCharacter, NAME, SPACE } from "../names.ts";
import { malformed, type Source } from "./fault.ts";

export interface Declaration {
  version: string;
  encoding: string;
  standalone: string;
  end: number;
}

export interface Instruction {
  target: string;
  data: string;
  end: number;
}

/** `character` for a character reference, `name` for an entity's. */
export type Reference = { end: number } & ({ character: string; name?: never } | { name: string; character?: never });

const pseudoAttribute = (name: string, value: string): string =>
  `(?:${SPACE}+${name}${SPACE}*=${SPACE}*(?:"(${value})"|'(${value})'))?`;
const DECLARATION = new RegExp(
  `<\\?xml${pseudoAttribute("version", "1\\.[0-9]+")}${pseudoAttribute("encoding", "[A-Za-z][\\w.-]*")}` +
    `${pseudoAttribute("standalone", "yes|no")}${SPACE}*\\?>`,
  "y",
);
const TARGET = new RegExp(`<\\?(${NAME})(?:${SPACE}+|(?=\\?>))`, "y");
const REFERENCE = new RegExp(`&(?:#([0-9]+)|#x([0-9a-fA-F]+)|(${NAME}));`, "y");

export const PREDEFINED: ReadonlyMap<string, string> = new Map([
  ["lt", "<"],
  ["gt", ">"],
  ["amp", "&"],
  ["quot", '"'],
  ["apos", "'"],
]);

export function matchAt(sticky: RegExp, text: string, offset: number): RegExpExecArray | null {
  sticky.lastIndex = offset;
  return sticky.exec(text);
}

/** The `<?xml ...?>` that opens a document, or an external entity, if it has one. */
export function readDeclaration(source: Source, of: "document" | "entity"): Declaration | undefined {
  if (!/^<\?xml[ \t\n?]/.test(source.text)) return undefined;
  const match = matchAt(DECLARATION, source.text, 0);
  const [version, encoding, standalone] = [1, 3, 5].map((group) => match?.[group] ?? match?.[group + 1] ?? "");
  if (match && (of === "document" ? version : encoding && !standalone))
    return { version, encoding, standalone, end: match[0].length };
  const form =
    of === "document" ? 'version="1.0" [encoding="..."] [standalone="yes|no"]' : '[version="1.0"] encoding="..."';
  throw malformed(`the XML declaration must have the form <?xml ${form}?>`, source, 0);
}

/** Gives the offset after the comment that starts at `start`. */
export function skipComment(source: Source, start: number): number {
  const dashes = source.text.indexOf("--", start + "<!--".length);
  if (dashes < 0) throw malformed("this comment is never closed", source, start);
  if (source.text[dashes + 2] !== ">") throw malformed('a comment cannot hold "--"', source, dashes);
  return dashes + "-->".length;
}

export function readInstruction(source: Source, start: number): Instruction {
  const match = matchAt(TARGET, source.text, start);
  if (!match) throw malformed("a processing instruction starts with a name and a blank", source, start);
  const [opening, target] = match;
  if (target.toLowerCase() === "xml")
    throw malformed("<?xml ...?> can only be the very first thing in a document, in lower case", source, start);
  const close = source.text.indexOf("?>", start + opening.length);
  if (close < 0) throw malformed("this processing instruction is never closed", source, start);
  return { target, data: source.text.slice(start + opening.length, close), end: close + "?>".length };
}

/** Reads the reference at `at` in `text`, which is the part of `source` that starts at `base`. */
export function readReference(text: string, at: number, source: Source, base: number): Reference {
  const match = matchAt(REFERENCE, text, at);
  if (!match) throw malformed('"&" must start a reference such as &amp;', source, base + at);
  const [whole, decimal, hex, name] = match;
  const end = at + whole.length;
  if (name) return { name, end };
  const point = decimal ? Number(decimal) : Number.parseInt(hex, 16);
  const character = point <= 0x10ffff ? String.fromCodePoint(point) : "\0";
  if (findIllegalCharacter(character) >= 0)
    throw malformed(`${whole} is not a character that XML allows`, source, base + at);
  return { character, end };
}
