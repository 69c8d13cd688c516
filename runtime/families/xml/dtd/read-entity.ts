import { malformed, type Place } from "../read/fault.ts";
import { matchAt, readReference } from "../read/syntax.ts";
import { type Cursor, PARAMETER_REFERENCE } from "./cursor.ts";
import type { Entity, ExternalId } from "./dtd.ts";

export function readEntity(cursor: Cursor): void {
  const { dtd, place, isOutsideDocument } = cursor;
  const isParameter = cursor.eat("%");
  if (isParameter) cursor.expectSpace();
  const entity: Entity = { name: cursor.readName(), place, isExternal: isOutsideDocument };
  cursor.expectSpace();
  if (cursor.seesQuote) {
    const { source, at } = cursor.input;
    entity.value = expandValue(cursor, cursor.readQuoted(), { source, offset: at + 1 }, []);
  } else {
    Object.assign(entity, readExternalId(cursor, "system"));
    if (cursor.skipSpace() && !isParameter && cursor.eat("NDATA")) {
      cursor.expectSpace();
      entity.notation = cursor.readName();
    }
  }
  // The first declaration binds, and it may be in a part that was left unread.
  const entities = isParameter ? dtd.parameterEntities : dtd.entities;
  if (!entities.has(entity.name) && (!dtd.isIncomplete || dtd.isStandalone)) entities.set(entity.name, entity);
}

export function readNotation(cursor: Cursor): void {
  const { dtd, place } = cursor;
  const name = cursor.readName();
  cursor.expectSpace();
  const id = readExternalId(cursor, "either");
  if (dtd.notations.has(name)) dtd.object(`the notation ${name} is declared twice`, place);
  else dtd.notations.set(name, id);
}

export function readExternalId(cursor: Cursor, needs: "system" | "either"): ExternalId {
  const keyword = cursor.take(/SYSTEM|PUBLIC/y) ?? cursor.fail("expected SYSTEM or PUBLIC");
  cursor.expectSpace();
  if (keyword === "SYSTEM") return { systemId: cursor.readQuoted() };
  const written = cursor.readQuoted();
  const illegal = /[^-\w \r\n'()+,./:=?;!*#@$%]/.exec(written);
  if (illegal) cursor.fail(`a public identifier cannot hold ${JSON.stringify(illegal[0])}`);
  const publicId = written.trim().replace(/\s+/g, " ");
  if (cursor.skipSpace() && cursor.seesQuote) return { publicId, systemId: cursor.readQuoted() };
  return needs === "either" ? { publicId } : cursor.fail("expected a blank and a system identifier");
}

/** Character references and parameter entities are replaced now; general entities, where the entity is used. */
function expandValue(cursor: Cursor, text: string, { source, offset }: Place, within: readonly Entity[]): string {
  let value = "";
  let at = 0;
  for (const { index } of text.matchAll(/[&%]/g)) {
    value += text.slice(at, index);
    if (text[index] === "&") {
      const { character, end } = readReference(text, index, source, offset);
      value += character ?? text.slice(index, end);
      at = end;
      continue;
    }
    const match = matchAt(PARAMETER_REFERENCE, text, index);
    if (!match) throw malformed('in an entity\'s value, write "%" as &#37;', source, offset + index);
    cursor.checkReferenceAllowed();
    const opened = cursor.openEntity(match[1], { source, offset: offset + index }, within);
    if (opened) {
      const [entity, { source: inner, start }] = opened;
      value += expandValue(cursor, inner.text.slice(start), { source: inner, offset: start }, [...within, entity]);
    }
    at = index + match[0].length;
  }
  return value + text.slice(at);
}
