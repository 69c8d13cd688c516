import { scriptName } from "../../../../runtime/families/pathway/layout.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import { readClauses, readValue } from "./clauses.ts";
import { SIGN_HINT } from "./copybook.ts";
import { Abandoned, Cursor, refuse } from "./cursor.ts";
import type { Declaration, Definition, Definitions } from "./declaration.ts";
import type { AlignedToken } from "./directives.ts";
import { findDefinition } from "./type-clause.ts";

const OPENERS = ["DEF", "DEFINITION", "RECORD", "CONSTANT"];

/** Reads every statement, and gives the definitions and records that stand at the end. `accept` may abandon one. */
export function readStatements(
  tokens: AlignedToken[],
  accept: (definition: Definition) => void,
  report: Report,
): Definitions {
  const cursor = new Cursor(tokens);
  const definitions: Definitions = new Map();
  while (cursor.peek().kind !== "end") {
    const first = cursor.peek();
    const name = cursor.at("DEF", "DEFINITION", "RECORD") ? cursor.peek(1).text : undefined;
    try {
      if (name === undefined) readOther(cursor, definitions);
      else {
        const definition = { declaration: readDefinition(cursor, definitions), alignment: first.alignment };
        accept(definition);
        definitions.set(name, definition);
        cursor.constants.delete(name);
      }
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      if (error.diagnostic) report.add(error.diagnostic);
      if (name !== undefined) definitions.set(name, undefined);
      if (cursor.peek() === first) cursor.next();
      while (cursor.peek().kind !== "end" && !isAtStatement(cursor)) cursor.next();
    }
  }
  return definitions;
}

function isAtStatement(cursor: Cursor): boolean {
  const startsLine = cursor.peek().span.file.positionOf(cursor.peek().span.start).column === 1;
  return (
    cursor.at(...OPENERS) && cursor.peek(1).text !== "IS" && (startsLine || /^(\.|END)$/.test(cursor.peek(-1).text))
  );
}

function readOther(cursor: Cursor, definitions: Definitions): void {
  if (cursor.accept(".")) return;
  if (cursor.accept("CONSTANT")) readConstant(cursor, definitions);
  else if (cursor.accept("DELETE")) {
    cursor.name();
    while (!cursor.accept(".")) {
      const { text } = cursor.name();
      definitions.delete(text);
      cursor.constants.delete(text);
      cursor.accept(",");
    }
  } else if (cursor.accept("TOKEN-MAP")) {
    while (!cursor.accept("END")) cursor.skipPastPeriod();
  } else if (cursor.accept("OUTPUT", "SHOW", "TOKEN-TYPE", "TOKEN-CODE")) cursor.skipPastPeriod();
  else if (!cursor.accept("EXIT")) cursor.fail("DEF, RECORD or CONSTANT");
}

function readConstant(cursor: Cursor, definitions: Definitions): void {
  const { text: name } = cursor.name();
  while (!cursor.accept("VALUE")) {
    if (cursor.peek().kind === "end" || cursor.at(".")) cursor.fail("VALUE");
    cursor.next();
  }
  cursor.accept("IS");
  const isVersion = cursor.accept("VERSION");
  const { kind, text } = cursor.peek();
  const named = kind === "word" ? cursor.constants.get(text) : undefined;
  if (kind === "string" || named !== undefined) cursor.next();
  const value = kind === "string" ? text : (named ?? cursor.integer());
  // A product version such as "D20" is its letter in the high byte and its number in the low.
  const version = isVersion && /^([A-Z])(\d\d)$/i.exec(String(value));
  cursor.constants.set(
    name,
    version ? BigInt(version[1].toUpperCase().charCodeAt(0) * 256 + Number(version[2])) : value,
  );
  definitions.delete(name);
  if (cursor.at("TYPE", "LN", ",")) cursor.skipPastPeriod();
  else cursor.expect(".");
}

function readDefinition(cursor: Cursor, definitions: Definitions): Declaration {
  const { annotations } = cursor.peek();
  const isRecord = cursor.next().text === "RECORD";
  const { text: name, span } = cursor.name();
  const root: Declaration = { name, span, level: 1, annotations, items: [] };
  const hasBegin = readClauses(cursor, root, definitions);
  if (root.occurs || root.redefines || root.renames) {
    refuse(
      span,
      "a whole definition cannot have OCCURS, REDEFINES or RENAMES",
      "Put the clause on an item of level 02 or deeper.",
    );
  }
  if (hasType(root) && !hasBegin && cursor.peek().kind !== "number") return root;
  const open = [root];
  while (!cursor.accept("END")) {
    if (isRecord && cursor.accept("FILE", "KEY", "SEQUENCE")) cursor.skipPastPeriod();
    else if (isRecord && cursor.accept("DEF", "DEFINITION")) {
      cursor.accept("IS");
      const named = cursor.name();
      root.reference = findDefinition(named.text, named.span, definitions);
      cursor.expect(".");
    } else if (cursor.peek().kind === "number") readItem(cursor, open, definitions);
    else cursor.fail("a level number or END");
  }
  cursor.accept(".");
  return root;
}

/** `open` is the chain from the definition to the latest item. */
function readItem(cursor: Cursor, open: Declaration[], definitions: Definitions): void {
  const { span: levelSpan, annotations } = cursor.peek();
  const level = Number(cursor.integer());
  const { text: name, span } = cursor.name();
  if (level === 89) return readMember(cursor, open.at(-1)!, name);
  const item: Declaration = { name, span, level, annotations, items: [] };
  readClauses(cursor, item, definitions);
  if (level === 88) return;
  if (level !== 66 && (level < 2 || level > 49))
    refuse(
      levelSpan,
      `there is no level ${level}`,
      `Levels run from 02 to 49.${level === 1 || level === 77 ? ` ${SIGN_HINT}` : ""}`,
    );
  if ((level === 66) !== (item.renames !== undefined))
    refuse(span, "level 66 and RENAMES go together", "Write 66 NAME RENAMES OTHER.");
  while (open.length > 1 && (level === 66 || open.at(-1)!.level >= level)) open.pop();
  const parent = open.at(-1)!;
  if (hasType(parent))
    refuse(span, `${parent.name} has a type, so ${name} cannot be inside it`, "Check the level numbers.");
  if (name !== "FILLER" && parent.items.some((other) => scriptName(other.name) === scriptName(name))) {
    refuse(span, `${parent.name} has two items called ${name}`, "Rename one of them.");
  }
  parent.items.push(item);
  open.push(item);
}

function readMember(cursor: Cursor, owner: Declaration, name: string): void {
  const members = (owner.members ??= {});
  let value = (Object.values(members).at(-1) ?? -1) + 1;
  while (!cursor.accept(".")) {
    const clause = cursor.expect("VALUE", "AS", "LN", ",");
    cursor.accept("IS");
    const earlier = scriptName(cursor.peek().text);
    if (clause === "AS") readValue(cursor);
    else if (clause !== "VALUE") cursor.next();
    else if (cursor.isAtInteger() || !Object.hasOwn(members, earlier))
      value = cursor.integerIn(-32_768, 65_535, "an enumerated value");
    else value = members[scriptName(cursor.next().text)];
  }
  members[scriptName(name)] = value;
}

function hasType({ picture, type, reference }: Declaration): boolean {
  return picture !== undefined || type !== undefined || reference !== undefined;
}
