import { implicitName } from "../catalog/catalog.ts";
import type { Column, Table } from "../catalog/model.ts";
import { SYSKEY } from "../catalog/model.ts";
import { Code, fail } from "../errors.ts";
import type { Action, Expression, Insert, ObjectName, Select, Target } from "../parse/ast.ts";
import { translateCondition } from "./conditions.ts";
import { assign } from "./conversions.ts";
import { matchKey } from "./current-row.ts";
import type { Typed } from "./dialect.ts";
import { mayScanForOrder, sortAfterwards } from "./order.ts";
import { translateItems, translateQuery } from "./queries.ts";
import { Scope, type Source, type Translation } from "./scope.ts";
import { definitionOf, findRelation, tableSource, viewColumnNames } from "./sources.ts";
import { literalFrom, translateValue } from "./values.ts";

export interface Change {
  sql: string;
  table: Table;
  /** What RETURNING gives the page. */
  returned: Typed[];
}

/** A table, as it is or as a protection view shows it. */
interface Changeable {
  table: Table;
  source: Source;
  /** The table's column behind each of the source's. */
  columns: Column[];
  /** The view's WHERE. */
  filter?: string;
  /** For RETURNING: fails for a row that has left the view. */
  checks: string[];
}

export function translateInsert(insert: Insert, translation: Translation): Change {
  const { dialect } = translation;
  const scope = new Scope(translation);
  const target = openChangeable(insert.table, scope);
  const { table } = target;
  const visible = target.columns.filter((_, index) => !target.source.columns[index].isHidden);
  const given = (insert.columns ?? ["*"]).flatMap((name) => (name === "*" ? visible : [columnOf(target, name)]));
  refuseRepeats(given);
  if (given.some((column) => column.isHidden)) fail(Code.KEY_UPDATE, "SYSKEY is given by the database");

  const { source } = insert;
  const rows = Array.isArray(source)
    ? undefined
    : translateQuery(source, scope, { hints: given.map(({ type }) => type) });
  const count = rows?.columns.length ?? (source as Expression[]).length;
  if (count !== given.length)
    fail(Code.INVALID, `the count of values, ${count}, is not that of the columns, ${given.length}`);
  const values = given.map((column, index) =>
    rows
      ? dialect.store(assign(translation, rows.columns[index], column.type).sql, column)
      : valueFor(column, (source as Expression[])[index], scope),
  );
  const omitted = table.columns.filter((column) => !given.includes(column) && column.default !== "database");
  values.push(...omitted.map((column) => defaultFor(column, scope)));

  const syskey = insert.returnsSyskey
    ? tableSource(table, "", `${table.physical}.`, dialect).columns.find(({ name }) => name === SYSKEY)
    : undefined;
  if (insert.returnsSyskey && !syskey) fail(Code.INVALID, `${insert.table} has no SYSKEY`);
  const returned = syskey ? [{ ...syskey.value, name: `${target.source.name}.${SYSKEY}` }] : [];
  const names = [...given, ...omitted].map(({ physical }) => physical).join(", ");
  const data = !rows
    ? `VALUES (${values.join(", ")})`
    : !dialect.hasStatistics && mayScanForOrder(rows, translation)
      ? sortAfterwards(rows, values, -1, translation)
      : rows.select(values, rows.order);
  const tail = returning([...returned.map((value) => dialect.output(value)), ...target.checks]);
  return { sql: `INSERT INTO ${table.physical} (${names}) ${data}${tail}`, table, returned };
}

export function translateUpdate(update: Extract<Action, { kind: "update" }>, translation: Translation): Change {
  const scope = new Scope(translation);
  const target = openChangeable(update.table, scope);
  const { table } = target;
  scope.add(target.source);
  const columns = update.assignments.map(({ column }) => columnOf(target, column));
  refuseRepeats(columns);
  const assignments = columns.map((column, index) => {
    if ([...table.key, ...table.clustering].some(({ name }) => name === column.name)) {
      fail(Code.KEY_UPDATE, `${column.name} is part of the key, and cannot be updated`);
    }
    return `${column.physical} = ${valueFor(column, update.assignments[index].value, scope)}`;
  });
  const sql = `UPDATE ${table.physical} SET ${assignments.join(", ")}${writeWhere(update, target, scope)}${returning(target.checks)}`;
  return { sql, table, returned: [] };
}

export function translateDelete(statement: Target, translation: Translation): Change {
  const scope = new Scope(translation);
  const target = openChangeable(statement.table, scope);
  scope.add(target.source);
  return {
    sql: `DELETE FROM ${target.table.physical}${writeWhere(statement, target, scope)}`,
    table: target.table,
    returned: [],
  };
}

/** The value of a column that an INSERT leaves out. */
export function defaultFor(column: Column, scope: Scope): string {
  const { type, default: given } = column;
  if (typeof given !== "string") return valueFor(column, given, scope);
  if (given !== "system") {
    return column.isNullable
      ? fail(Code.INVALID, `${column.name} has no default, and needs a value`)
      : valueFor(column, { kind: "null" }, scope);
  }
  if (type.kind === "datetime") return valueFor(column, { kind: "current" }, scope);
  const { dialect } = scope;
  return dialect.store(
    type.kind === "char" ? literalFrom(scope, "", type).sql : dialect.literal(type.kind === "float" ? 0 : 0n, type),
    column,
  );
}

function valueFor(column: Column, node: Expression, scope: Scope): string {
  const { type } = column;
  const isReady =
    (node.kind === "string" && type.kind === "char") ||
    (node.kind === "number" && type.kind === "exact" && !node.text.includes("e"));
  const value = isReady
    ? literalFrom(scope, node.text, type)
    : assign(scope.translation, translateValue(node, scope, type), type);
  return scope.dialect.store(value.sql, column);
}

function openChangeable(written: ObjectName, scope: Scope): Changeable {
  const { translation, dialect } = scope;
  const relation = findRelation(written, scope);
  const name = implicitName(written);
  if (relation.kind === "table") {
    return {
      table: relation,
      source: tableSource(relation, name, `${relation.physical}.`, dialect),
      columns: relation.columns,
      checks: [],
    };
  }
  const definition = definitionOf(relation);
  if (!definition.isProtection)
    fail(Code.READ_ONLY_VIEW, `${written} is a shorthand view; only one made FOR PROTECTION can be changed`);
  const select = definition.query.first as Select;
  const [{ name: inner, alias }] = select.from;
  const viewScope = new Scope(translation, undefined, relation);
  const table = findRelation(inner, viewScope) as Table;
  const base = tableSource(
    table,
    alias ?? implicitName(inner),
    `${table.physical}.`,
    dialect,
    relation.uses[inner].width,
  );
  viewScope.add(base);
  const { values } = translateItems(select, viewScope);
  const filter = select.where && translateCondition(select.where, viewScope);
  const columns = viewColumnNames(definition, values).map((each, index) => ({ name: each, value: values[index] }));
  return {
    table,
    source: { ...base, name, columns },
    columns: values.map(({ sql }) => table.columns[base.columns.findIndex(({ value }) => value.sql === sql)]),
    filter,
    checks: filter && definition.hasCheckOption ? [dialect.failIf(`${filter} IS NOT TRUE`, Code.CONSTRAINT)] : [],
  };
}

function columnOf({ source, columns }: Changeable, name: string): Column {
  return (
    columns[source.columns.findIndex((column) => column.name === name)] ??
    fail(Code.UNKNOWN_COLUMN, `there is no column ${source.name}.${name}`)
  );
}

export function refuseRepeats(columns: readonly { name: string }[]): void {
  const repeated = columns.find(({ name }, index) => columns.findIndex((other) => other.name === name) < index);
  if (repeated) fail(Code.INVALID, `the column ${repeated.name} is named twice`);
}

function writeWhere({ where, cursor }: Target, { source, filter, table }: Changeable, scope: Scope): string {
  const { translation } = scope;
  const conditions = [filter, where && translateCondition(where, scope)].filter((each) => each !== undefined);
  if (cursor !== undefined) {
    if (!source.row) fail(Code.INVALID, `WHERE CURRENT OF needs a primary key, and ${table.name} has none`);
    conditions.push(matchKey(source.row, translation));
  }
  return conditions.length > 0 ? ` WHERE ${conditions.join(" AND ")}` : "";
}

function returning(items: string[]): string {
  return items.length > 0 ? ` RETURNING ${items.join(", ")}` : "";
}
