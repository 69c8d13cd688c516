import type { Particle } from "./content-model.ts";
import type { Cursor, Input } from "./cursor.ts";
import type { Content } from "./dtd.ts";

export function readElementRule(cursor: Cursor): void {
  const { dtd, place, isOutsideDocument } = cursor;
  const name = cursor.readName();
  cursor.expectSpace();
  const content = readContent(cursor);
  if (dtd.elements.has(name)) dtd.object(`the element ${name} is declared twice`, place);
  else dtd.elements.set(name, { content, place, isExternal: isOutsideDocument });
}

function readContent(cursor: Cursor): Content {
  if (cursor.eat("EMPTY")) return { kind: "empty" };
  if (cursor.eat("ANY")) return { kind: "any" };
  const opening = cursor.input;
  if (!cursor.eat("(")) cursor.fail('expected EMPTY, ANY or "("');
  cursor.skipSpace();
  if (!cursor.eat("#PCDATA")) return { kind: "children", particle: readGroup(cursor, opening, 1) };

  const names = new Set<string>();
  for (cursor.skipSpace(); cursor.eat("|"); cursor.skipSpace()) {
    cursor.skipSpace();
    const name = cursor.readName();
    if (names.has(name)) cursor.dtd.object(`${name} is listed twice`, cursor.place);
    names.add(name);
  }
  cursor.close(")", opening);
  if (!cursor.eat("*") && names.size > 0) cursor.fail('mixed content must end in ")*"');
  return { kind: "mixed", names };
}

/** Reads on from after the `(`. */
function readGroup(cursor: Cursor, opening: Input, depth: number): Particle {
  cursor.dtd.options.budget.checkDepth(depth, cursor.place);
  const parts: Particle[] = [];
  let separator: string | undefined;
  do {
    cursor.skipSpace();
    const { input } = cursor;
    parts.push(
      cursor.eat("(") ? readGroup(cursor, input, depth + 1) : { name: cursor.readName(), repeat: readRepeat(cursor) },
    );
    cursor.skipSpace();
    separator ??= cursor.sees("|") ? "|" : ",";
  } while (cursor.eat(separator));
  cursor.close(")", opening);
  return { parts, isChoice: separator === "|", repeat: readRepeat(cursor) };
}

function readRepeat(cursor: Cursor): string {
  return cursor.take(/[?*+]?/y)!;
}
