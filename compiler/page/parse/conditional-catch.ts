import jsTokens from "js-tokens";
import type { Edit } from "./script.ts";

interface Token {
  value: string;
  start: number;
  /** Of a bracket, the index of the one that closes it. */
  partner?: number;
}

/**
 * Rewrites `catch (e if test) A catch (f) B` as `catch (e) { if (test) A else try { throw e } catch (f) B }`.
 * Throwing again gives each clause its own name for the error.
 */
export function mendConditionalCatch(text: string): Edit[] {
  if (!/\bcatch\s*\(\s*[\w$]+\s+if\b/.test(text)) return [];
  const tokens = tokenize(text);
  const insert = (at: number, added: string): Edit => ({ start: at, end: at, text: added });
  /** The index of the `}` that ends the clause whose `catch` is at `index`. */
  const endOfClause = (index: number): number | undefined => tokens[(tokens[index + 1]?.partner ?? -2) + 1]?.partner;

  const edits: Edit[] = [];
  tokens.forEach((token, i) => {
    const end = token.value === "catch" && tokens[i + 3]?.value === "if" ? endOfClause(i) : undefined;
    if (end === undefined) return;
    const name = tokens[i + 2].value;
    let last = end;
    while (tokens[last + 1]?.value === "catch" && endOfClause(last + 1)) last = endOfClause(last + 1)!;
    edits.push(insert(tokens[i + 3].start, ") { "), insert(tokens[i + 3].start + 2, " ("));
    // Ahead of the closing braces that earlier clauses have put at the same offset.
    edits.unshift(insert(tokens[end].start + 1, last > end ? ` else try { throw ${name}; }` : ` else throw ${name};`));
    edits.push(insert(tokens[last].start + 1, " }"));
  });
  return edits;
}

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const open: Token[] = [];
  let start = 0;
  // The tokenizer does not know that <!-- starts a comment.
  for (const { type, value } of jsTokens(text.replace(/^([ \t]*)<!--/gm, "$1//--"))) {
    const token: Token = { value, start };
    start += value.length;
    if (/Space|Comment|LineTerminator/.test(type)) continue;
    if (value === "(" || value === "{") open.push(token);
    else if ((value === ")" || value === "}") && open.length > 0) open.pop()!.partner = tokens.length;
    tokens.push(token);
  }
  return tokens;
}
