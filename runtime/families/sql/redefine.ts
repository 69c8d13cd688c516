import type { Catalog } from "./catalog/catalog.ts";
import { FORMAT } from "./catalog/model.ts";
import type { Command } from "./engines/engine.ts";
import type { Definition } from "./parse/ast.ts";
import { translateDefinition } from "./translate/definitions.ts";
import type { Dialect } from "./translate/dialect.ts";
import { TEXT } from "./values/types.ts";

/** All that a DDL statement takes: the engine's own statements, and keeping our catalog in step. */
export function commandsFor(action: Definition, text: string, catalog: Catalog, dialect: Dialect): Command[] {
  const { sql, saved, removed } = translateDefinition(action, text, catalog, dialect);
  const quote = (value: string): string => dialect.literal(value, TEXT);
  const insert = (name: string, definition: object): string =>
    `INSERT INTO atp_catalog VALUES (${quote(name)}, ${quote(JSON.stringify(definition))})`;
  const founding = [
    "CREATE TABLE atp_catalog (name text PRIMARY KEY, definition text NOT NULL)",
    insert("", { format: FORMAT }),
  ];
  const names = [...removed, ...saved.map(({ name }) => name)];
  return [
    ...(catalog.isKept ? [] : founding),
    ...sql,
    `DELETE FROM atp_catalog WHERE name IN (${names.map(quote).join(", ")})`,
    ...saved.map((relation) => insert(relation.name, relation)),
    ...dialect.restamp(catalog.stamp),
  ].map((each) => ({ sql: each }));
}
