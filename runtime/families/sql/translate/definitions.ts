import { type Catalog, implicitName, pick } from "../catalog/catalog.ts";
import { type Column, type Constraint, quoteName, type Relation, SYSKEY, type Table } from "../catalog/model.ts";
import { Code, fail } from "../errors.ts";
import type { ColumnDefinition, CreateTable, Definition, KeyColumn, ObjectName, ViewDefinition } from "../parse/ast.ts";
import { parseConditionText } from "../parse/index.ts";
import { currentMoment, formatDateTime } from "../values/datetime.ts";
import { LARGEINT } from "../values/types.ts";
import { defaultFor, refuseRepeats } from "./changes.ts";
import { translateCondition } from "./conditions.ts";
import type { Dialect } from "./dialect.ts";
import { translateQuery } from "./queries.ts";
import { Scope, Translation } from "./scope.ts";
import { tableSource, viewColumnNames } from "./sources.ts";

/** What a DDL statement comes to: the engine's statements, and the changes to our catalog. */
export interface Redefinition {
  sql: string[];
  saved: Relation[];
  removed: string[];
}

/** PostgreSQL's limit. */
const MOST_INDEX_COLUMNS = 32;

/** `text` is the statement's own. */
export function translateDefinition(
  action: Definition,
  text: string,
  catalog: Catalog,
  dialect: Dialect,
): Redefinition {
  const scope = new Scope(new Translation(catalog, dialect));
  const change = (table: Table, changes: Partial<Table>, sql: string[]): Redefinition => ({
    sql,
    saved: [{ ...table, ...changes }],
    removed: [],
  });
  switch (action.kind) {
    case "create-table":
      return createTable(action, scope);
    case "create-view":
      return createView(newName(action.name, catalog), action.view, text, scope);
    case "create-index": {
      const table = catalog.getTable(action.table);
      const name = newName(action.name, catalog);
      const { isUnique, columns } = action;
      const index = { name, physical: catalog.freePhysical(name), isUnique, columns };
      // Rows that tie come in key order, so an index that lacks the key would leave each such run to be sorted.
      const rest = isUnique || table.foreign || dialect.indexesHoldKey ? [] : [...table.clustering, ...table.key];
      const key = [...columns, ...rest.filter((each) => !columns.some((column) => column.name === each.name))];
      const sql = `CREATE ${isUnique ? "UNIQUE " : ""}INDEX ${index.physical} ON ${table.physical} (${writeKey(table.columns, key.length > MOST_INDEX_COLUMNS ? columns : key)})`;
      return change(table, { indexes: [...table.indexes, index] }, [sql, ...dialect.afterIndexing(table)]);
    }
    case "create-constraint": {
      const table = catalog.getTable(action.table);
      const { name } = action;
      if (table.constraints.some((each) => each.name === name))
        fail(Code.ALREADY_EXISTS, `the constraint ${name} exists already`);
      const constraint = { name, text: action.text };
      return change(
        table,
        { constraints: [...table.constraints, constraint] },
        addConstraint(table, implicitName(action.table), constraint, scope),
      );
    }
    case "add-column": {
      const table = catalog.getTable(action.table);
      const column = toColumn(action.column);
      refuseRepeats([...table.columns, column]);
      if (column.default === "none")
        fail(Code.INVALID, "a column that is added needs a default, for the rows that are there");
      const { type } = column;
      const filler =
        !isTimed(column, scope) || type.kind !== "datetime"
          ? column
          : { ...column, default: { kind: "temporal" as const, type, text: formatDateTime(currentMoment(), type) } };
      return change(table, { columns: [...table.columns, column] }, [
        `ALTER TABLE ${table.physical} ADD COLUMN ${writeColumn(filler, scope)}`,
      ]);
    }
    case "drop-table": {
      const table = catalog.getTable(action.name);
      return { sql: [`DROP TABLE ${table.physical}`], saved: [], removed: withDependents(table.name, catalog) };
    }
    case "drop-view": {
      const view = catalog.get(action.name);
      if (view.kind !== "view") fail(Code.INVALID, `${action.name} is a table, not a view`);
      return { sql: [], saved: [], removed: withDependents(view.name, catalog) };
    }
    case "drop-index": {
      const index = pick(
        catalog.tables.flatMap(({ indexes }) => indexes),
        catalog.fullName(action.name),
      );
      if (!index) return fail(Code.UNKNOWN_TABLE, `the index ${action.name} does not exist`);
      const table = catalog.tables.find(({ indexes }) => indexes.includes(index))!;
      return change(table, { indexes: table.indexes.filter((each) => each !== index) }, [
        `DROP INDEX ${index.physical}`,
      ]);
    }
    case "drop-constraint": {
      const table = catalog.getTable(action.table);
      const constraints = table.constraints.filter(({ name }) => name !== action.name);
      if (constraints.length === table.constraints.length)
        fail(Code.UNKNOWN_TABLE, `the constraint ${action.name} does not exist`);
      return change(table, { constraints }, dialect.dropConstraint(table, action.name));
    }
  }
}

function createTable(action: CreateTable, scope: Scope): Redefinition {
  const { catalog, dialect } = scope.translation;
  const name = newName(action.name, catalog);
  const model = action.like && catalog.getTable(action.like.table);
  const key = model
    ? model.key.filter((each) => !model.columns.some((column) => column.isHidden && column.name === each.name))
    : action.key;
  const clustering = model?.clustering ?? action.clustering;
  if (key.length > 0 && clustering.length > 0)
    fail(Code.INVALID, "a table has a primary key or a clustering key, not both");
  const definitions = model?.columns.filter((column) => !column.isHidden) ?? action.columns;
  if (definitions.length === 0) fail(Code.INVALID, "a table needs a column");
  const isKey = (column: { name: string }): boolean =>
    [...key, ...clustering].some((each) => each.name === column.name);
  const columns = definitions.map((each) =>
    toColumn({
      ...each,
      isNullable: each.isNullable && !isKey(each),
      default: each.default === "database" ? { kind: "null" } : each.default,
    }),
  );
  const elements = columns.map((column) => writeColumn(column, scope));
  const hasSyskey = key.length === 0;
  if (hasSyskey) {
    columns.unshift({
      name: SYSKEY,
      physical: quoteName(SYSKEY),
      type: LARGEINT,
      isNullable: false,
      default: "database",
      isHidden: true,
    });
    elements.unshift(`${quoteName(SYSKEY)} ${dialect.syskey}`);
  } else
    elements.push(
      `PRIMARY KEY (${writeKey(
        columns,
        key.map((each) => ({ ...each, isDescending: false })),
      )})`,
    );
  refuseRepeats(columns);
  writeKey(columns, clustering);
  const table: Table = {
    kind: "table",
    name,
    physical: catalog.freePhysical(name),
    columns,
    key: hasSyskey ? [{ name: SYSKEY, isDescending: false }] : key,
    clustering,
    indexes: [],
    constraints: action.like?.hasConstraints ? model!.constraints : [],
  };
  const constraints = table.constraints.flatMap((each) =>
    addConstraint(table, implicitName(action.like!.table), each, scope),
  );
  return {
    sql: [`CREATE TABLE ${table.physical} (${elements.join(", ")})${dialect.tableOptions(hasSyskey)}`, ...constraints],
    saved: [table],
    removed: [],
  };
}

function createView(name: string, view: ViewDefinition, text: string, scope: Scope): Redefinition {
  const { translation } = scope;
  const rows = translateQuery(view.query, scope);
  refuseRepeats(viewColumnNames(view, rows.columns).map((each) => ({ name: each })));
  const used = Object.values(translation.uses).map((each) => each.name);
  if (used.includes("")) fail(Code.INVALID, "a view cannot read the catalog's tables");
  const { first } = view.query;
  const isPlain = "items" in first && first.items.every((item) => item.kind === "all" || item.value.kind === "column");
  if (view.isProtection && !(isPlain && rows.row && used.every((each) => each === rows.row!.table.name))) {
    fail(Code.INVALID, "a protection view selects columns of one table, with no DISTINCT, grouping or UNION");
  }
  return { sql: [], saved: [{ kind: "view", name, text, uses: translation.uses }], removed: [] };
}

function newName(written: ObjectName, catalog: Catalog): string {
  const name = catalog.fullName(written);
  const names = [...catalog.relations, ...catalog.tables.flatMap(({ indexes }) => indexes)].map((each) => each.name);
  const [file] = name.split(".").reverse();
  // A new name must not take over one that reaches another table today.
  if (
    names.some((each) => each === name || each.endsWith(`.${name}`)) ||
    catalog.tables.some(({ foreign }) => foreign?.isVisible && foreign.table === file)
  ) {
    fail(Code.ALREADY_EXISTS, `${name} exists already`);
  }
  return name;
}

function toColumn({ name, type, isNullable, default: given, heading }: ColumnDefinition): Column {
  const core =
    typeof given !== "string" && (given.kind === "negate" || given.kind === "extend") ? given.operand : given;
  if (typeof core !== "string" && !/^(null|number|string|temporal|current)$/.test(core.kind)) {
    fail(Code.INVALID, `the default of ${name} must be a literal, NULL, CURRENT or SYSTEM`);
  }
  // Every table of PostgreSQL has these columns already.
  const physical = quoteName(/^([xc](min|max)|ctid|tableoid)$/.test(name) ? `${name}$` : name);
  return { name, physical, type, isNullable, default: given, heading };
}

/** Whether the default depends on the time of the INSERT. */
function isTimed(column: Column, scope: Scope): boolean {
  return column.default !== "none" && defaultFor(column, scope).includes("\0");
}

/** Our INSERTs give every value. The default is for the rows that are there, and for other programs. */
function writeColumn(column: Column, scope: Scope): string {
  const hasDefault = column.default !== "none" && !isTimed(column, scope);
  const parts = [column.physical, scope.dialect.columnType(column.type)];
  if (!column.isNullable) parts.push("NOT NULL");
  if (hasDefault) parts.push(`DEFAULT (${defaultFor(column, scope)})`);
  return parts.join(" ");
}

function writeKey(columns: Column[], key: KeyColumn[]): string {
  refuseRepeats(key);
  const write = ({ name, isDescending }: KeyColumn): string => {
    const column =
      columns.find((each) => each.name === name) ?? fail(Code.UNKNOWN_COLUMN, `there is no column ${name}`);
    return column.physical + (isDescending ? " DESC" : "");
  };
  return key.map(write).join(", ");
}

function addConstraint(
  table: Table,
  correlation: string,
  { name, text }: Constraint,
  { translation: { catalog, dialect } }: Scope,
): string[] {
  const scope = new Scope(Object.assign(new Translation(catalog, dialect), { isConstant: true }));
  scope.add(tableSource(table, correlation, dialect.constrainedRow, dialect));
  return dialect.addConstraint(table, name, translateCondition(parseConditionText(text), scope));
}

function withDependents(name: string, catalog: Catalog): string[] {
  const views = catalog.relations.filter(
    (each) => each.kind === "view" && Object.values(each.uses).some((used) => used.name === name),
  );
  return [name, ...views.flatMap((view) => withDependents(view.name, catalog))];
}
