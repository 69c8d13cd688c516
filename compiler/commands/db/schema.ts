import type { Catalog } from "../../../runtime/families/sql/catalog/catalog.ts";
import type { Column, Table, View } from "../../../runtime/families/sql/catalog/model.ts";
import type { KeyColumn } from "../../../runtime/families/sql/parse/ast.ts";
import { Reader } from "../../../runtime/families/sql/parse/reader.ts";
import { renameObjects, withoutQualifiers } from "../../../runtime/families/sql/parse/rename.ts";
import { parseAction } from "../../../runtime/families/sql/parse/statement.ts";
import { LONGEST_TEXT } from "../../../runtime/families/sql/parse/types.ts";
import { exact, MOST_DIGITS } from "../../../runtime/families/sql/values/types.ts";
import { quote, writeDefault, writeType } from "./literals.ts";

export interface Definitions {
  /** The statements for tables and views. */
  before: string[];
  /** Those for indexes and constraints, which are quicker to make once the rows are there. */
  after: string[];
  /** Each table, and what the statements call it. */
  tables: [Table, string][];
  /** What SQL/MP cannot say of the tables that atpc did not create. */
  losses: string[];
}

/** The same text for the same definitions, on either engine. */
export function writeDefinitions(catalog: Catalog, defines: Record<string, string> = {}): Definitions {
  const losses: string[] = [];
  const tables = byName(catalog.tables).flatMap((table): Definitions["tables"] => {
    if (!table.foreign) return [[table, table.name]];
    const fitted = fitForeign(table, losses);
    // Such a table answers to any Guardian name that ends like it. Once it is created from this text, it will not.
    const define = Object.keys(defines).find(
      (name) => /^[\w$\\.]+$/.test(defines[name]) && name !== "=_defaults" && catalog.find(name) === table,
    );
    return fitted ? [[fitted, define ? catalog.fullName(define) : table.name]] : [];
  });
  const views = byName(catalog.relations.filter((each) => each.kind === "view"));
  const after = tables.flatMap(([{ indexes, constraints }, name]) => [
    ...byName(indexes).map(
      (index) =>
        `CREATE ${index.isUnique ? "UNIQUE " : ""}INDEX ${index.name} ON ${name} ${writeKey(index.columns)};\n`,
    ),
    ...constraints.map((each) => `CREATE CONSTRAINT ${each.name} ON ${name} CHECK ${withoutQualifiers(each.text)};\n`),
  ]);
  return { before: writeRelations(tables, views), after, tables, losses };
}

/** A view sees a table as it was when the view was made, so a column that was added later is added later here too. */
function writeRelations(tables: Definitions["tables"], views: View[]): string[] {
  const waiting = new Set(views);
  const narrowest = (name: string): number =>
    Math.min(
      ...[...waiting]
        .flatMap(({ uses }) => Object.values(uses))
        .map((use) => (use.name === name ? use.width : Infinity)),
    );
  const widths = new Map(tables.map(([table]) => [table, Math.min(table.columns.length, narrowest(table.name))]));
  const statements = tables.map(([table, name]) => writeTable(table, name, widths.get(table)!));
  const isReady = ({ uses }: View): boolean =>
    Object.values(uses).every(
      ({ name, width }) => width <= narrowest(name) && ![...waiting].some((view) => view.name === name),
    );
  while (waiting.size > 0) {
    const view = [...waiting].find(isReady) ?? [...waiting][0];
    waiting.delete(view);
    statements.push(writeView(view));
    for (const [table, name] of tables) {
      const added = table.columns.slice(widths.get(table), narrowest(table.name));
      statements.push(...added.map((column) => `ALTER TABLE ${name} ADD COLUMN ${writeColumn(column)};\n\n`));
      widths.set(table, widths.get(table)! + added.length);
    }
  }
  return statements;
}

function writeTable({ columns, key, clustering }: Table, name: string, width: number): string {
  const elements = columns
    .slice(0, width)
    .filter(({ isHidden }) => !isHidden)
    .map(writeColumn);
  if (key.length > 0 && !columns.some(({ isHidden }) => isHidden)) elements.push(`PRIMARY KEY ${writeKey(key)}`);
  const tail = clustering.length > 0 ? ` CLUSTERING KEY ${writeKey(clustering)}` : "";
  return `CREATE TABLE ${name} (\n  ${elements.join(",\n  ")}\n)${tail};\n\n`;
}

function writeColumn({ name, type, default: given, isNullable, heading }: Column): string {
  const parts = [name, writeType(type)];
  if (given === "none") parts.push("NO DEFAULT");
  else if (given === "system" || (given === "database" && !isNullable)) parts.push("DEFAULT SYSTEM");
  else if (given !== "database" && given.kind !== "null") parts.push(`DEFAULT ${writeDefault(given)}`);
  if (!isNullable) parts.push("NOT NULL");
  if (heading !== undefined) parts.push(`HEADING ${quote(heading)}`);
  return parts.join(" ");
}

function writeKey(key: KeyColumn[]): string {
  return `(${key.map(({ name, isDescending }) => (isDescending ? `${name} DESC` : name)).join(", ")})`;
}

/** With full names, so that it means the same whatever `defines` say. */
function writeView({ name, text, uses }: View): string {
  const reader = new Reader(text);
  parseAction(reader);
  const [own, ...used] = reader.names;
  const renamed = renameObjects(text, used, (written) => uses[written].name);
  return `CREATE VIEW ${name}${renamed.slice(own.end, renamed.length - (text.length - reader.lastEnd))};\n\n`;
}

/** A table that atpc did not create, with the nearest that SQL/MP has to each of its types. */
function fitForeign(table: Table, losses: string[]): Table | undefined {
  const isName = (name: string): boolean => /^[a-z]\w{0,29}$/.test(name) && new Reader(name).isAtName;
  const isPath = (name: string): boolean => name.split(".").every(isName);
  const columns = table.columns.flatMap((column): Column[] => {
    const { name, type, native } = column;
    if (!isName(name)) return (losses.push(`${table.name}.${name} is left out, since SQL/MP has no such name`), []);
    if (type.kind === "char") return [{ ...column, type: { ...type, length: Math.min(type.length, LONGEST_TEXT) } }];
    const isTooWide =
      type.kind === "exact" &&
      (type.isFree || (type.precision > MOST_DIGITS && (type.storage !== "integer" || type.scale > 0)));
    if (!isTooWide) return [column];
    const nearest = exact(MOST_DIGITS, type.isFree ? 6 : Math.min(type.scale, MOST_DIGITS));
    losses.push(`${table.name}.${name} is ${native}, and the nearest in SQL/MP is ${writeType(nearest)}`);
    return [{ ...column, type: nearest }];
  });
  if (!isPath(table.name) || columns.length === 0)
    return void losses.push(`${table.name} is left out, since SQL/MP has no such name`);
  const isWhole = (key: KeyColumn[]): boolean => key.every(({ name }) => isName(name));
  const indexes = table.indexes.filter((index) => isPath(index.name) && isWhole(index.columns));
  return { ...table, columns, indexes, key: isWhole(table.key) ? table.key : [] };
}

function byName<T extends { name: string }>(all: readonly T[]): T[] {
  return all.toSorted((a, b) => (a.name < b.name ? -1 : 1));
}
