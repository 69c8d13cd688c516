import type { Edit } from "./script.ts";
import { tokenize } from "./tokens.ts";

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
