import { refuseCobolClause } from "./copybook.ts";
import { type Cursor, integerOf, refuse } from "./cursor.ts";
import type { Declaration, Definitions } from "./declaration.ts";
import { LONGEST_ITEM, readType } from "./type-clause.ts";

const USAGES: Record<string, Declaration["usage"]> = {
  COMP: "binary",
  COMPUTATIONAL: "binary",
  "COMP-3": "packed",
  "COMPUTATIONAL-3": "packed",
  "PACKED-DECIMAL": "packed",
  INDEX: "index",
};

/** Reads an item's clauses and its period. True if they end in `BEGIN`. */
export function readClauses(cursor: Cursor, item: Declaration, definitions: Definitions): boolean {
  let hasBegin = false;
  while (!cursor.accept(".")) {
    const { span } = cursor.peek();
    if (cursor.at("PIC", "PICTURE", "TYPE") && (item.picture || item.type || item.reference)) {
      refuse(span, `${item.name} has a type already`, "Give it one PIC or one TYPE, and end it with a period.");
    }
    if (cursor.accept("BEGIN")) hasBegin = true;
    else if (cursor.accept("PIC", "PICTURE")) item.picture = readPicture(cursor);
    else if (cursor.accept("TYPE")) {
      cursor.accept("IS");
      readType(cursor, item, definitions);
    } else if (cursor.accept("USAGE") || cursor.at(...Object.keys(USAGES))) {
      cursor.accept("IS");
      item.usage = USAGES[cursor.expect(...Object.keys(USAGES))];
    } else if (cursor.accept("OCCURS")) item.occurs = readOccurs(cursor);
    else if (cursor.accept("REDEFINES")) item.redefines = cursor.qualifiedName().at(-1);
    else if (cursor.accept("RENAMES")) {
      item.renames = [cursor.qualifiedName(), ...(cursor.accept("THRU", "THROUGH") ? [cursor.qualifiedName()] : [])];
    } else if (cursor.accept("JUSTIFIED", "JUST")) {
      cursor.accept("RIGHT");
      item.isJustified = true;
    } else if (cursor.at("NOT", "SQLNULLABLE")) {
      item.isNullable = !cursor.accept("NOT");
      cursor.expect("SQLNULLABLE");
    } else if (cursor.accept("VALUE", "VALUES")) item.value = readValues(cursor);
    else if (cursor.accept("NOVALUE")) item.value = null;
    else if (cursor.accept("HEADING")) item.heading = readValue(cursor);
    else skipClause(cursor);
  }
  return hasBegin;
}

function readPicture(cursor: Cursor): Declaration["picture"] {
  cursor.accept("IS");
  const { kind, text, span } = cursor.peek();
  if (kind !== "picture" && kind !== "string") cursor.fail("a picture");
  cursor.next();
  const plain = text.toUpperCase().replace(/\s/g, "");
  return { text: plain.replace(/(?<=\()[A-Z_][\w-]*/g, (name) => String(cursor.constants.get(name) ?? name)), span };
}

function readOccurs(cursor: Cursor): Declaration["occurs"] {
  const { span } = cursor.peek();
  const min = cursor.integerIn(0, LONGEST_ITEM, "a count");
  const max = cursor.accept("TO") ? cursor.integerIn(min, LONGEST_ITEM, "the greatest count") : min;
  if (max === 0) refuse(span, "an item cannot occur 0 times at most", "Give a count from 1.");
  cursor.accept("TIMES");
  let dependingOn: string[] | undefined;
  for (let word; (word = cursor.accept("DEPENDING", "INDEXED"));) {
    cursor.accept("ON", "BY");
    const name = cursor.qualifiedName();
    if (word === "DEPENDING") dependingOn = name;
  }
  return { min, max, dependingOn };
}

/** Clauses that only other tools read. */
function skipClause(cursor: Cursor): void {
  if (cursor.accept("EXTERNAL", "UPSHIFT")) return;
  if (cursor.accept("MUST")) {
    cursor.expect("BE");
    readValues(cursor);
  } else if (cursor.accept("AS", "DISPLAY", "EDIT-PIC", "HELP", "KEYTAG", "LN", "NULL", "SPI-NULL", "TACL")) {
    readValues(cursor);
    while (cursor.peek().kind === "string") readValues(cursor);
    if (cursor.accept("DUPLICATES")) {
      cursor.accept("NOT");
      cursor.accept("ALLOWED");
    }
  } else {
    refuseCobolClause(cursor);
    cursor.fail("a clause or a period");
  }
}

/** Gives the first of a list such as `1, 3 THRU 5`. */
function readValues(cursor: Cursor): string | undefined {
  cursor.accept("IS", "ARE");
  const first = readValue(cursor);
  while (cursor.accept(",", "THRU", "THROUGH")) readValue(cursor);
  return first;
}

/** What follows the first text of `"Town" LN "en_US" "Ville" LN "fr_FR"`. */
function skipLocales(cursor: Cursor): void {
  while (cursor.accept("LN")) {
    cursor.next();
    const ahead = cursor.at(",") ? 1 : 0;
    const { kind, text } = cursor.peek(ahead);
    if (cursor.peek(ahead + 1).text !== "LN" || !(kind === "string" || cursor.constants.has(text))) return;
    cursor.accept(",");
    cursor.next();
  }
}

/** A literal or a constant as text. Any other name, such as that of an 89 item, comes back after a NUL. */
export function readValue(cursor: Cursor): string | undefined {
  const isRepeated = cursor.accept("ALL");
  const { kind, text } = cursor.peek();
  if (kind !== "string" && kind !== "number" && kind !== "word") cursor.fail("a value");
  cursor.next();
  skipLocales(cursor);
  if (isRepeated) return undefined;
  if (kind !== "word") return kind === "string" ? text : String(integerOf(text) ?? text);
  if (/^ZERO(S|ES)?$/.test(text)) return "0";
  return /^SPACES?$/.test(text) ? "" : String(cursor.constants.get(text) ?? `\0${text}`);
}
