import { implicitName } from "../catalog/catalog.ts";
import type { ObjectName } from "./ast.ts";
import { Reader, type Token, type WrittenName } from "./reader.ts";

/**
 * The statement with other names for its tables. What `orders.total` meant beside `=orders`, it still means.
 * @example renameObjects("select t.a from =t", names, () => "$a.b.c") === "select t.a from $a.b.c t"
 */
export function renameObjects(text: string, names: WrittenName[], rename: (name: ObjectName) => ObjectName): string {
  const edits: Edit[] = [];
  for (const { name, start, end, hasAlias } of names) {
    const to = rename(name);
    if (to === name) continue;
    const [before, after] = [implicitName(name), implicitName(to)];
    const needsAlias = before !== after && hasAlias === false && new Reader(before).isAtName;
    // In `from=t`, nothing parts the name from the word before it.
    edits.push({ start, end, to: `${/\w/.test(text[start - 1]) ? " " : ""}${to}${needsAlias ? ` ${before}` : ""}` });
    // The table that a statement changes can have no correlation name.
    if (before === after || hasAlias !== undefined) continue;
    if (names.some((other) => other.hasAlias === false && implicitName(other.name) === before)) continue;
    for (const token of findQualifiers(text)) {
      const isInName = names.some((each) => token.start >= each.start && token.start < each.end);
      if (token.text === before && !isInName) edits.push({ ...token, to: after });
    }
  }
  return applyEdits(text, edits);
}

/** A constraint knows one table, so `t.a > 0` says no more than `a > 0`, which holds under any name of the table. */
export function withoutQualifiers(condition: string): string {
  const edits = findQualifiers(condition).map(({ start }) => ({
    start,
    end: condition.indexOf(".", start) + 1,
    to: "",
  }));
  return applyEdits(condition, edits);
}

interface Edit {
  start: number;
  end: number;
  to: string;
}

function findQualifiers(text: string): Token[] {
  const qualifiers: Token[] = [];
  for (const reader = new Reader(text); reader.token.kind !== "end";) {
    const token = reader.next();
    if (token.kind === "word" && reader.is(".")) qualifiers.push(token);
  }
  return qualifiers;
}

function applyEdits(text: string, edits: Edit[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, { start, end, to }) => result.slice(0, start) + to + result.slice(end), text);
}
