import type { ColumnDefinition, CreateTable, Action, Definition, KeyColumn, ViewDefinition } from "./ast.ts";
import { parseCondition } from "./conditions.ts";
import { parseDirection, parseQuery } from "./queries.ts";
import type { Reader } from "./reader.ts";
import { parseType, skipCollation } from "./types.ts";
import { parseSigned } from "./values.ts";

const DDL = 5;
/** What may begin a clause about NonStop's files. None has a meaning here. */
const FILE_CLAUSE =
  /^(catalog|physvol|organi[sz]ation|partition|secure|similarity|no|allocate|deallocate|audit|auditcompress|blocksize|buffered|clearonpurge|dcompress|dslack|extent|format|icompress|islack|keytag|locklength|maxextents|nopurgeuntil|owner|parallel|reclength|reset|serialwrites|slack|tablecode|verifiedwrites|with|invalidate)$/;

export function parseCreate(reader: Reader): Action {
  const isUnique = reader.take("unique");
  const what = isUnique
    ? reader.expectOneOf("index")
    : reader.expectOneOf("table", "index", "view", "constraint", "catalog");
  if (what === "catalog") return skipStatement(reader);
  if (what === "constraint") {
    const { name, table } = parseConstraintName(reader);
    reader.expect("check");
    const { start } = reader.token;
    const condition = parseCondition(reader);
    return { kind: "create-constraint", name, table, condition, text: reader.text.slice(start, reader.lastEnd) };
  }
  const name = reader.objectName();
  if (what === "table") return parseTable(reader, name);
  if (what === "view") return { kind: "create-view", name, view: parseView(reader) };
  reader.expect("on");
  const index: Definition = {
    kind: "create-index",
    name,
    isUnique,
    table: reader.objectName(),
    columns: parseKey(reader),
  };
  skipFileClauses(reader);
  return index;
}

export function parseDrop(reader: Reader): Action {
  const what = reader.expectOneOf("table", "index", "view", "constraint", "catalog");
  if (what === "catalog") return skipStatement(reader);
  if (what === "constraint") return { kind: "drop-constraint", ...parseConstraintName(reader) };
  return { kind: `drop-${what}`, name: reader.objectName() };
}

export function parseAlter(reader: Reader): Action {
  const what = reader.expectOneOf("table", "index", "view", "catalog");
  if (what === "catalog") return skipStatement(reader);
  const table = reader.objectName();
  if (what !== "table" || !reader.is("add") || reader.peek().text !== "column") {
    skipAlterations(reader);
    return { kind: "no-effect", type: DDL, table: what === "index" ? undefined : table };
  }
  reader.expect("add", "column");
  return { kind: "add-column", table, column: parseColumn(reader, () => reader.fail("a key cannot be added")) };
}

/** Headings, partitions and file attributes. */
function skipAlterations(reader: Reader): void {
  if (reader.is("rename")) reader.fail("RENAME is not supported; create the new one, copy the rows and drop the old");
  if (reader.take("column")) {
    reader.name("a column");
    if (reader.take("no", "heading")) return;
    reader.expect("heading");
    reader.string();
  } else if (
    reader.take("add", "partition") ||
    reader.take("drop", "partition") ||
    reader.takeOneOf("partonly", "move")
  )
    skipClauses(reader);
  else if (FILE_CLAUSE.test(reader.token.text)) skipFileClauses(reader);
  else reader.expected("ADD COLUMN, a heading, a partition or a file attribute");
}

export function skipStatement(reader: Reader, type: number = DDL): Action {
  while (!reader.isAtEnd) reader.next();
  return { kind: "no-effect", type };
}

function parseConstraintName(reader: Reader): { name: string; table: string } {
  const name = reader.name("the name of a constraint");
  reader.expect("on");
  return { name, table: reader.objectName() };
}

function parseTable(reader: Reader, name: string): CreateTable {
  const table: CreateTable = { kind: "create-table", name, columns: [], key: [], clustering: [] };
  const setKey = (key: KeyColumn[]): void => {
    if (table.key.length > 0) reader.fail("a table has one primary key");
    table.key = key;
  };
  if (reader.take("like")) {
    table.like = { table: reader.objectName(), hasConstraints: false };
    while (reader.take("with")) {
      const what = reader.expectOneOf("comments", "constraints", "headings", "help");
      if (what === "help") reader.expect("text");
      if (what === "constraints") table.like.hasConstraints = true;
    }
  } else {
    const parseElement = (): void => {
      if (reader.take("primary", "key") || reader.take("key")) setKey(parseKey(reader));
      else table.columns.push(parseColumn(reader, setKey));
    };
    reader.parenthesized(() => reader.list(parseElement));
  }
  for (skipFileClauses(reader); reader.take("clustering", "key"); skipFileClauses(reader)) {
    table.clustering = parseKey(reader);
  }
  return table;
}

function parseColumn(reader: Reader, setKey: (key: KeyColumn[]) => void): ColumnDefinition {
  const name = reader.name("a column");
  const column: ColumnDefinition = { name, type: parseType(reader), isNullable: true, default: { kind: "null" } };
  for (;;) {
    if (reader.take("not", "null")) column.isNullable = false;
    else if (reader.take("no", "default")) column.default = "none";
    else if (reader.take("default")) column.default = reader.take("system") ? "system" : parseSigned(reader);
    else if (reader.take("heading")) column.heading = reader.string();
    else if (reader.take("primary", "key")) setKey([{ name, isDescending: parseDirection(reader) }]);
    else if (!reader.take("no", "heading")) return column;
  }
}

function parseKey(reader: Reader): KeyColumn[] {
  const parseOne = (): KeyColumn => {
    const column = { name: reader.name("a column"), isDescending: parseDirection(reader) };
    skipCollation(reader);
    return column;
  };
  return reader.is("(") ? reader.parenthesized(() => reader.list(parseOne)) : [parseOne()];
}

function parseView(reader: Reader): ViewDefinition {
  const parseName = (): string => {
    const name = reader.name("a column");
    if (reader.take("heading")) reader.string();
    else reader.take("no", "heading");
    return name;
  };
  const columns = reader.is("(") ? reader.parenthesized(() => reader.list(parseName)) : undefined;
  reader.expect("as");
  const view = { columns, query: parseQuery(reader), isProtection: false, hasCheckOption: false };
  for (;;) {
    if (reader.take("for", "protection")) view.isProtection = true;
    else if (reader.take("with", "check", "option")) view.hasCheckOption = true;
    else if (reader.take("catalog")) reader.takeText(/\S*[^\s;]/y);
    else if (reader.take("secure")) reader.string();
    else if (reader.take("similarity", "check")) reader.expectOneOf("enable", "disable");
    else if (!reader.take("with", "headings") && !reader.take("with", "help", "text")) return view;
  }
}

function skipFileClauses(reader: Reader): void {
  if (reader.token.kind === "word" && FILE_CLAUSE.test(reader.token.text)) skipClauses(reader);
}

function skipClauses(reader: Reader): void {
  // A statement's first word here means a forgotten semicolon, and that statement must not vanish.
  const isAtStatement = (): boolean =>
    /\s/.test(reader.text[reader.token.start - 1]) &&
    reader.is("create", "insert", "update", "delete", "select", "drop", "alter", "begin", "commit", "rollback");
  while (!reader.isAtEnd && !reader.is("clustering") && !isAtStatement()) reader.next();
}
