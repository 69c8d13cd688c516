import { collapseSpaces, normalizeValue } from "../read/attribute-value.ts";
import type { Cursor } from "./cursor.ts";
import type { AttributeRule } from "./dtd.ts";

export function readAttributeList(cursor: Cursor): void {
  const { dtd } = cursor;
  const element = cursor.readName();
  const rules = dtd.attributes.get(element) ?? new Map<string, AttributeRule>();
  dtd.attributes.set(element, rules);
  while (cursor.skipSpace() && !cursor.sees(">")) {
    const rule = readRule(cursor);
    // The first declaration binds, and it may be in a part that was left unread.
    if (!rules.has(rule.name) && (!dtd.isIncomplete || dtd.isStandalone)) rules.set(rule.name, rule);
  }
}

function readRule(cursor: Cursor): AttributeRule {
  const { place, isOutsideDocument: isExternal } = cursor;
  const name = cursor.readName();
  cursor.expectSpace();
  const type =
    cursor.take(/CDATA|ID(REFS?)?|ENTIT(Y|IES)|NMTOKENS?|NOTATION|(?=\()/y) ??
    cursor.fail("expected an attribute type");
  if (type === "NOTATION") cursor.expectSpace();
  const choices = type === "" || type === "NOTATION" ? readChoices(cursor, type) : undefined;
  cursor.expectSpace();
  const presence = cursor.take(/(#REQUIRED|#IMPLIED|#FIXED)?/y) as AttributeRule["presence"];
  const rule = { name, type, choices, presence, place, isExternal };
  if (presence === "#REQUIRED" || presence === "#IMPLIED") return rule;
  if (presence === "#FIXED") cursor.expectSpace();
  const start = cursor.place;
  const value = normalizeValue(cursor.readQuoted(), cursor.dtd, start, !isExternal);
  return { ...rule, value: type === "CDATA" ? value : collapseSpaces(value) };
}

function readChoices(cursor: Cursor, type: string): Set<string> {
  const choices = new Set<string>();
  cursor.expect("(");
  do {
    cursor.skipSpace();
    const choice = type === "NOTATION" ? cursor.readName() : cursor.readNameToken();
    if (choices.has(choice)) cursor.dtd.object(`${choice} is listed twice`, cursor.place);
    choices.add(choice);
    cursor.skipSpace();
  } while (cursor.eat("|"));
  cursor.expect(")");
  return choices;
}
