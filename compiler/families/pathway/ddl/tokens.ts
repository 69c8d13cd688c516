import type { SourceFile, Span } from "../../../diagnostics/source-file.ts";

export interface Token {
  /** `other` is any single character, such as the period. A `directive` is a whole line, without its `?`. */
  kind: "word" | "number" | "string" | "picture" | "directive" | "other" | "end";
  /** A word in upper case; a string without its quotes. */
  text: string;
  span: Span;
  /** The comment lines before it that are LightWave annotations. */
  annotations?: Span[];
}

const SKIPPED = /(?:^\*.*|![^!\r\n]*!?|[\s;\p{Cc}])/muy;
const ANNOTATION = /^\*\s*@LightWave/i;
const PATTERNS: [Token["kind"], RegExp][] = [
  ["directive", /^\?.*/my],
  ["string", /N?(?:"(?:[^"\r\n]|"")*"|'(?:[^'\r\n]|'')*')/iy],
  ["word", /[a-z_][\w-]*/iy],
  ["number", /[+-]?(?:%h[\da-f]+|%b[01]+|%[0-7]+|\d+(?:\.\d+)?)/iy],
  ["other", /[^]/y],
];
/** `S9(4)V99` would otherwise be read as words and numbers. */
const PICTURE = /(?!is\b)[a-z\d](?:[a-z\d]|[ \t]*\([ \t]*[\w-]+[ \t]*\))*/iy;

/** Never fails: what is wrong becomes a token that the parser does not expect. `columns` is as `?COLUMNS`. */
export function tokenize(file: SourceFile, columns: number): Token[] {
  const source = withinColumns(file.text, columns);
  let annotations: Span[] | undefined;
  const tokens: Token[] = [];
  const match = (pattern: RegExp, at: number): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(source)?.[0];
  };
  let wantsPicture: boolean = false;
  for (let at = 0; at < file.text.length;) {
    const skipped = match(SKIPPED, at);
    if (skipped) {
      if (ANNOTATION.test(skipped)) (annotations ??= []).push(file.span(at, at + skipped.trimEnd().length));
      at += skipped.length;
      continue;
    }
    for (const [kind, pattern] of wantsPicture ? [["picture", PICTURE] as const, ...PATTERNS] : PATTERNS) {
      const written = match(pattern, at);
      if (written === undefined) continue;
      const text = textOf(kind, written);
      // A word after a level number is a name, whatever it spells.
      const isKeyword: boolean = kind === "word" && !isLevel(tokens);
      wantsPicture = isKeyword && (text === "PIC" || text === "PICTURE" || (wantsPicture && text === "IS"));
      const token: Token = { kind, text, span: file.span(at, (at += written.length)) };
      if (annotations && kind !== "directive") [token.annotations, annotations] = [annotations, undefined];
      tokens.push(token);
      break;
    }
  }
  return tokens;
}

/** The width that a directive line sets, if it does. */
export function columnsOf(directives: string): number | undefined {
  return Number(/(?:^|,)\s*COLUMNS\s+(\d+)/i.exec(directives)?.[1]) || undefined;
}

/** Blanks what lies past the last column, such as sequence numbers, so that offsets stay those of the file. */
function withinColumns(text: string, columns: number): string {
  return text.replace(/.+/g, (line) => {
    if (line[0] === "?") columns = columnsOf(line.slice(1)) ?? columns;
    return line.slice(0, columns).padEnd(line.length);
  });
}

function isLevel(tokens: readonly Token[]): boolean {
  return tokens.at(-1)?.kind === "number" && tokens.at(-2)?.text === ".";
}

function textOf(kind: Token["kind"], written: string): string {
  if (kind === "directive") return written.slice(1);
  if (kind !== "string") return written.toUpperCase();
  const quote = written.at(-1)!;
  return written.slice(written.indexOf(quote) + 1, -1).replaceAll(quote + quote, quote);
}
