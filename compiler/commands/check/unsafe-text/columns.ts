// Tells the columns that hold numbers or dates, and so no text, by the site's setup script.
import type * as t from "@babel/types";
import { SqlError } from "../../../../runtime/families/sql/errors.ts";
import type { ColumnDefinition, Expression, Query, Select } from "../../../../runtime/families/sql/parse/ast.ts";
import { parseScript, parseStatement } from "../../../../runtime/families/sql/parse/index.ts";
import type { Facts } from "../../../page/analyze/index.ts";
import { Report } from "../../../diagnostics/diagnostic.ts";
import { isCall, shapeOf } from "../../../page/parse/ast.ts";
import type { Site } from "../../../site/site.ts";
import { valuesOf } from "../constants.ts";

/** By the table's Guardian name. */
type Tables = Map<string, ColumnDefinition[]>;

const tablesBySite = new WeakMap<Site, Tables>();

/** Whether `statement.column_value[key]` is free of text, whichever statement the variable holds. */
export function isTextlessColumn(statement: t.Node, key: string, facts: Facts): boolean {
  const { site } = facts;
  if (!tablesBySite.has(site)) tablesBySite.set(site, readTables(site));
  const tables = tablesBySite.get(site)!;
  if (!/^\d+$/.test(key)) return areTextless([...tables.values()].flat(), key.split(".").at(-1)!);

  // A helper of the page's own, such as query(text), is taken to make a statement of its first argument.
  const texts = valuesOf(statement, facts)
    .filter(({ type }) => type !== "NullLiteral")
    .flatMap((made) => (isCall(made) && made.arguments[0] ? valuesOf(made.arguments[0], facts) : made))
    .map((text) =>
      shapeOf(text)
        .map((part) => (typeof part === "string" ? part : "?"))
        .join(""),
    );
  const isTextlessIn = (text: string): boolean => {
    const action = unlessAmiss(() => parseStatement(text).action);
    return action?.kind === "select" && isTextlessAt(action.query, Number(key), tables, site);
  };
  return texts.length > 0 && texts.every(isTextlessIn);
}

function isTextlessAt(query: Query | Select, index: number, tables: Tables, site: Site): boolean {
  if ("first" in query) {
    const selects = [query.first, ...query.unions.map(({ operand }) => operand)];
    return selects.every((select) => isTextlessAt(select, index, tables, site));
  }
  const from = query.from.map(({ name }) => tables.get(resolve(name, site)));
  const columns = from.includes(undefined) ? [] : (from as ColumnDefinition[][]).flat();
  if (!query.items.slice(0, index + 1).some(({ kind }) => kind === "all")) {
    const item = query.items[index];
    return item?.kind === "value" && isTextless(item.value, columns);
  }
  const isPlainStar = query.items[0].kind === "all" && !query.items[0].table;
  return isPlainStar && index < columns.length && columns[index].type.kind !== "char";
}

function isTextless(value: Expression, columns: ColumnDefinition[]): boolean {
  if (value.kind === "column") return areTextless(columns, value.name);
  if (value.kind === "aggregate") return !/^(min|max)$/.test(value.name) || isTextless(value.operand!, columns);
  return /^(null|number|string|temporal|current|negate|arithmetic|extend|units|dateformat)$/.test(value.kind);
}

function areTextless(columns: ColumnDefinition[], name: string): boolean {
  const named = columns.filter((column) => column.name === name);
  return named.length > 0 && named.every(({ type }) => type.kind !== "char");
}

function readTables(site: Site): Tables {
  const { setup } = site.config;
  const statements = setup ? unlessAmiss(() => parseScript(site.read(setup, new Report()).text)) : undefined;
  const tables: Tables = new Map();
  for (const { action } of statements ?? []) {
    if (action.kind === "create-table") tables.set(resolve(action.name, site), [...action.columns]);
    if (action.kind === "add-column") tables.get(resolve(action.table, site))?.push(action.column);
  }
  return tables;
}

function resolve(name: string, { config }: Site): string {
  return name.startsWith("=") ? (config.defines[name]?.toLowerCase() ?? name) : name;
}

function unlessAmiss<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof SqlError) return undefined;
    throw error;
  }
}
