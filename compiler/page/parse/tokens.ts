import jsTokens from "js-tokens";

export interface Token {
  value: string;
  start: number;
  /** Of a bracket, the index of the one that closes it. */
  partner?: number;
}

const OPENING: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

export function isOpening({ value }: Token): boolean {
  return value === "(" || value === "[" || value === "{";
}

export function isClosing({ value }: Token): boolean {
  return value === ")" || value === "]" || value === "}";
}

/** Works on script that does not parse. Blanks and comments are left out. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const open: Token[] = [];
  let start = 0;
  // The tokenizer does not know that <!-- starts a comment.
  for (const { type, value } of jsTokens(text.replace(/^([ \t]*)<!--/gm, "$1//--"))) {
    const token: Token = { value, start };
    start += value.length;
    if (/Space|Comment|LineTerminator/.test(type)) continue;
    if (isOpening(token)) open.push(token);
    else if (isClosing(token)) {
      // A brace gives up the other brackets that are open inside it, and they never reach past one.
      const index = open.findLastIndex((each) => each.value === OPENING[value] || each.value === "{");
      if (open[index]?.value === OPENING[value]) open.splice(index)[0].partner = tokens.length;
    }
    tokens.push(token);
  }
  return tokens;
}
