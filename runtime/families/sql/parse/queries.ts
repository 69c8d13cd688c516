import type { Query, Select, SelectItem, TableReference } from "./ast.ts";
import { parseCondition } from "./conditions.ts";
import type { Reader } from "./reader.ts";
import { parseValue } from "./values.ts";

export function parseQuery(reader: Reader): Query {
  const query: Query = { first: parseOperand(reader), unions: [], orderBy: [] };
  while (reader.take("union")) query.unions.push({ isAll: reader.take("all"), operand: parseOperand(reader) });
  const options: AccessOptions = {};
  for (;;) {
    if (query.orderBy.length === 0 && reader.take("order", "by")) {
      query.orderBy = reader.list(() => ({ value: parseValue(reader), isDescending: parseDirection(reader) }));
    } else if (!query.forUpdate && reader.take("for", "update")) {
      query.forUpdate = reader.take("of") ? reader.list(() => reader.name("a column")) : [];
    } else if (!parseAccessOption(reader, options)) break;
  }
  if (query.forUpdate || locks(options)) lockAll(query);
  return query;
}

/** True for descending. */
export function parseDirection(reader: Reader): boolean {
  return reader.takeOneOf("asc", "ascending", "desc", "descending")?.[0] === "d";
}

interface AccessOptions {
  access?: "browse" | "stable" | "repeatable";
  mode?: "share" | "exclusive";
}

export function parseAccessOption(reader: Reader, options: AccessOptions = {}): boolean {
  const access = (["browse", "stable", "repeatable"] as const).find(
    (word) => reader.take("for", word) || reader.take(word),
  );
  const mode = access
    ? undefined
    : (["share", "exclusive"] as const).find((word) => reader.take("in", word) || reader.take(word));
  if (!access && !mode) return false;
  reader.expect(access ? "access" : "mode");
  Object.assign(options, access ? { access } : { mode });
  if (options.access === "browse" && options.mode) reader.fail("a lock mode cannot go with BROWSE ACCESS");
  return true;
}

function locks({ access, mode }: AccessOptions): boolean {
  return access === "repeatable" || mode === "exclusive";
}

function lockAll(query: Select | Query): void {
  if ("items" in query) query.locks = true;
  else for (const each of [query.first, ...query.unions.map(({ operand }) => operand)]) lockAll(each);
}

function parseOperand(reader: Reader): Select | Query {
  if (reader.is("(")) return reader.parenthesized(() => parseQuery(reader));
  reader.expect("select");
  const isDistinct = reader.takeOneOf("all", "distinct") === "distinct";
  const items = reader.list(() => parseItem(reader));
  reader.expect("from");
  const from = reader.list(() => parseJoins(reader)).flat();
  const select: Select = { isDistinct, items, from, groupBy: [], locks: false };
  const options: AccessOptions = {};
  for (;;) {
    if (!select.where && reader.take("where")) select.where = parseCondition(reader);
    else if (!select.having && reader.take("having")) select.having = parseCondition(reader);
    else if (select.groupBy.length === 0 && reader.take("group", "by")) {
      select.groupBy = reader.list(() => parseValue(reader));
    } else if (!parseAccessOption(reader, options)) return { ...select, locks: locks(options) };
  }
}

function parseItem(reader: Reader): SelectItem {
  if (reader.take("*")) return { kind: "all" };
  const table = reader.token.text;
  if (reader.isAtName && reader.take(table, ".", "*")) return { kind: "all", table };
  return { kind: "value", value: parseValue(reader), alias: reader.take("as") ? reader.name("a name") : undefined };
}

function parseJoins(reader: Reader): TableReference[] {
  const tables = [parseTable(reader)];
  while (reader.is("inner", "left", "join")) {
    const isLeft = reader.takeOneOf("inner", "left") === "left";
    if (isLeft) reader.take("outer");
    reader.expect("join");
    const table = parseTable(reader);
    reader.expect("on");
    tables.push({ ...table, join: { isLeft, on: parseCondition(reader) } });
  }
  return tables;
}

function parseTable(reader: Reader): TableReference {
  const name = reader.objectName();
  const hasAlias = (reader.names.at(-1)!.hasAlias = reader.take("as") || reader.isAtName);
  return { name, alias: hasAlias ? reader.name("a correlation name") : undefined };
}
