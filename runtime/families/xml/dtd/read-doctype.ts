import type { Source } from "../read/fault.ts";
import { readInstruction, skipComment } from "../read/syntax.ts";
import { checkDeclarations } from "./check-declarations.ts";
import { Cursor, type Input } from "./cursor.ts";
import type { Dtd } from "./dtd.ts";
import { readAttributeList } from "./read-attribute-list.ts";
import { readElementRule } from "./read-element-rule.ts";
import { readEntity, readExternalId, readNotation } from "./read-entity.ts";

const DECLARATIONS = [
  ["<!ELEMENT", readElementRule],
  ["<!ATTLIST", readAttributeList],
  ["<!ENTITY", readEntity],
  ["<!NOTATION", readNotation],
] as const;

/** Fills `dtd` from the DOCTYPE at `start` and the files that it leads to. Gives the offset after it. */
export function readDoctype(source: Source, start: number, dtd: Dtd): number {
  const input: Input = { source, at: start + "<!DOCTYPE".length, isExternal: false, isWhole: true };
  const cursor = new Cursor(dtd, input);
  cursor.expectSpace();
  dtd.name = cursor.readName();
  if (cursor.skipSpace() && !cursor.sees("[") && !cursor.sees(">")) dtd.id = readExternalId(cursor, "system");
  cursor.skipSpace();
  if (cursor.eat("[")) {
    const subsetStart = input.at;
    readSubset(cursor, () => cursor.input === input && cursor.sees("]"));
    dtd.internalSubset = source.text.slice(subsetStart, input.at++);
    cursor.skipSpace();
  }
  cursor.expect(">");

  const { systemId } = dtd.id;
  if (systemId !== undefined && !dtd.skips(systemId)) {
    const place = { source, offset: start };
    const file = dtd.open(systemId, place, place);
    const external = new Cursor(dtd, { source: file.source, at: file.start, isExternal: true, isWhole: true });
    readSubset(external, () => external.isAtEnd);
  }
  if (dtd.options.validates) checkDeclarations(dtd);
  return input.at;
}

function readSubset(cursor: Cursor, isOver: () => boolean): void {
  /** Where each open `<![INCLUDE[` started. */
  const sections: Input[] = [];
  for (cursor.skipSpace("between"); !isOver(); cursor.skipSpace("between")) {
    const { input } = cursor;
    if (cursor.sees("<!--")) input.at = skipComment(input.source, input.at);
    else if (cursor.sees("<?")) input.at = readInstruction(input.source, input.at).end;
    else if (sections.length > 0 && cursor.sees("]]>")) cursor.close("]]>", sections.pop()!);
    else if (cursor.eat("<![")) {
      if (openSection(cursor) === "INCLUDE") sections.push(input);
      else skipIgnored(cursor);
    } else {
      const [, read] = DECLARATIONS.find(([opener]) => cursor.eat(opener)) ?? cursor.fail("expected a declaration");
      cursor.expectSpace();
      read(cursor);
      cursor.skipSpace();
      cursor.close(">", input);
    }
  }
  if (sections.length > 0) cursor.fail("a conditional section is never closed");
}

function openSection(cursor: Cursor): string {
  const { input } = cursor;
  if (!input.isExternal) cursor.fail("the internal subset cannot have a conditional section");
  cursor.skipSpace();
  const keyword = cursor.take(/INCLUDE|IGNORE/y) ?? cursor.fail("expected INCLUDE or IGNORE");
  cursor.skipSpace();
  cursor.close("[", input);
  return keyword;
}

function skipIgnored(cursor: Cursor): void {
  for (let depth = 1; depth > 0;) {
    const passed = cursor.take(/[^]*?(?:<!\[|\]\]>)/y) ?? cursor.fail("a conditional section is never closed");
    depth += passed.endsWith("[") ? 1 : -1;
  }
}
