import { implicitName } from "../catalog/catalog.ts";
import type { Relation, Table, View } from "../catalog/model.ts";
import { type ColumnsOf, systemTable, type SystemTable } from "../catalog/system-tables.ts";
import { ROW_WRITER } from "../engines/engine.ts";
import { Code, fail, SqlError } from "../errors.ts";
import type { ObjectName, TableReference, ViewDefinition } from "../parse/ast.ts";
import { parseStatement } from "../parse/index.ts";
import { TEXT } from "../values/types.ts";
import type { Dialect, Typed } from "./dialect.ts";
import { watchedColumns } from "./current-row.ts";
import { nameCells } from "./order.ts";
import { type Rows, translateQuery } from "./queries.ts";
import { Scope, type Source, Translation } from "./scope.ts";

/** A source, and how it is written in a FROM clause. */
export interface Opened extends Source {
  alias: string;
  sql: string;
  /** A table, rather than a query. */
  isTable: boolean;
}

export function openSource({ name: written, alias: given }: TableReference, scope: Scope, locks: boolean): Opened {
  const { translation, dialect } = scope;
  const name = given ?? implicitName(written);
  const alias = translation.newAlias();
  const system = findSystemTable(written, scope);
  if (system) return { name, alias, isTable: false, ...openSystemTable(system, alias, dialect) };
  const relation = findRelation(written, scope);
  if (relation.kind === "view")
    return { name, alias, isTable: false, ...openView(relation, alias, translation, locks) };
  return {
    ...tableSource(relation, name, `${alias}.`, dialect, scope.view?.uses[written].width),
    alias,
    isTable: true,
    sql: relation.physical,
  };
}

export function findRelation(written: ObjectName, { translation, view }: Scope): Relation {
  if (view) {
    const { name } = view.uses[written];
    return (
      translation.catalog.relations.find((each) => each.name === name) ??
      fail(Code.UNKNOWN_TABLE, `${name}, which the view ${view.name} reads, does not exist`)
    );
  }
  const relation = translation.catalog.get(written);
  translation.uses[written] = { name: relation.name, width: relation.kind === "table" ? relation.columns.length : 0 };
  return relation;
}

/** `prefix` qualifies each column. Those past `width` are left out. */
export function tableSource(table: Table, name: string, prefix: string, dialect: Dialect, width?: number): Source {
  const keys = [table.key, ...table.indexes.map((index) => index.columns)];
  const columns = table.columns.slice(0, width).map((column) => {
    const { type, isNullable, isHidden } = column;
    const sql = prefix + column.physical;
    const places = keys.map((key) => key.findIndex((each) => each.name === column.name));
    const stored = { sql, column, isIndexed: places.some((place) => place >= 0) };
    const value: Typed = { sql: dialect.load(sql, column), type, isNullable, stored, leadsIndex: places.includes(0) };
    return { name: column.name, isHidden, value };
  });
  const valueOf = (key: { name: string }): Typed => columns.find((column) => column.name === key.name)!.value;
  const order = [...table.clustering, ...table.key].map((key) => ({
    value: valueOf(key),
    isDescending: key.isDescending,
  }));
  // In a table that is not ours, the site may have the right to some columns only.
  const sql = table.foreign ? undefined : dialect.rowWriter?.(prefix);
  const writer = sql ? [{ name: ROW_WRITER, value: { sql, type: TEXT, isNullable: false } }] : [];
  const row =
    table.key.length > 0 ? { table, values: table.key.map(valueOf), columns: [...columns, ...writer] } : undefined;
  return { name, columns, order, row };
}

export function definitionOf(view: View): ViewDefinition {
  const { action } = parseStatement(view.text);
  return action.kind === "create-view"
    ? action.view
    : fail(Code.INVALID, `the catalog's entry for ${view.name} is damaged`);
}

export function viewColumnNames({ columns }: ViewDefinition, values: Typed[]): string[] {
  const names =
    columns ??
    values.map(
      ({ name }) => name?.split(".").at(-1) ?? fail(Code.INVALID, "a view of expressions needs a list of column names"),
    );
  if (names.length !== values.length)
    fail(Code.INVALID, `the view names ${names.length} columns, but selects ${values.length}`);
  return names;
}

function openView(
  view: View,
  alias: string,
  translation: Translation,
  locks: boolean,
): Omit<Opened, "name" | "alias" | "isTable"> {
  const definition = definitionOf(view);
  const rows: Rows = translateQuery(definition.query, new Scope(translation, undefined, view), { locks });
  const items: string[] = [];
  const cell = (sql: string): string => `${alias}.c${items.includes(sql) ? items.indexOf(sql) : items.push(sql) - 1}`;
  const expose = ({ sql, type, isNullable, stored, leadsIndex }: Typed): Typed => ({
    sql: cell(sql),
    type,
    isNullable,
    leadsIndex,
    stored: rows.isPlain && stored?.isIndexed ? { ...stored, sql: cell(stored.sql) } : undefined,
  });
  const columns = viewColumnNames(definition, rows.columns).map((name, index) => ({
    name,
    value: expose(rows.columns[index]),
  }));
  const order = rows.order.map((key) => ({ ...key, value: expose(key.value) }));
  const inner = definition.isProtection ? rows.row : undefined;
  const row = inner && {
    ...inner,
    values: inner.values.map(expose),
    columns: watchedColumns(inner, rows.select(items), translation).map(({ name, value }) => ({
      name,
      value: expose(value),
    })),
  };
  return {
    columns,
    order,
    row,
    hasSeek: rows.hasSeek,
    hasRange: rows.hasRange,
    sql: `(${rows.select(nameCells(items))})`,
  };
}

function findSystemTable(written: ObjectName, { translation, view }: Scope): SystemTable | undefined {
  const { catalog, dialect } = translation;
  if (view || catalog.find(written)) return undefined;
  const columnsOf: ColumnsOf = (relation) => {
    if (relation.kind === "table") return relation.columns;
    try {
      return openView(relation, "", new Translation(catalog, dialect), false).columns.map(({ name, value }) => ({
        ...value,
        name,
      }));
    } catch (error) {
      if (error instanceof SqlError) return [];
      throw error;
    }
  };
  const table = systemTable(catalog.fullName(written).split(".").at(-1)!, catalog, columnsOf);
  if (table) translation.uses[written] = { name: "", width: 0 };
  return table;
}

function openSystemTable(
  { columns, rows }: SystemTable,
  alias: string,
  dialect: Dialect,
): Omit<Opened, "name" | "alias" | "isTable"> {
  const tuple = (row: SystemTable["rows"][number]): string =>
    `(${columns.map(({ type }, index) => dialect.literal(typeof row[index] === "number" ? BigInt(row[index]) : (row[index] ?? null), type)).join(", ")})`;
  const sql =
    rows.length > 0
      ? `(VALUES ${rows.map(tuple).join(", ")})`
      : `(SELECT * FROM (VALUES ${tuple([])}) ${alias} WHERE 1 = 0)`;
  const exposed = columns.map(({ name, type }, index) => ({
    name,
    value: { sql: `${alias}.column${index + 1}`, type, isNullable: false },
  }));
  return { sql, columns: exposed, order: exposed.slice(0, 3).map(({ value }) => ({ value, isDescending: false })) };
}
