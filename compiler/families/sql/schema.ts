import { Catalog } from "../../../runtime/families/sql/catalog/catalog.ts";
import type { Relation } from "../../../runtime/families/sql/catalog/model.ts";
import { isDefinition } from "../../../runtime/families/sql/compiled.ts";
import { sqliteDialect } from "../../../runtime/families/sql/engines/sqlite/dialect.ts";
import { SqlError } from "../../../runtime/families/sql/errors.ts";
import { parseScript } from "../../../runtime/families/sql/parse/index.ts";
import { translateDefinition } from "../../../runtime/families/sql/translate/definitions.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../diagnostics/source-file.ts";
import type { Site } from "../../site/site.ts";
import { listMigrations } from "./migrations.ts";

/** The site's tables and views, as far as the build can know them. */
export interface Schema {
  /** Absent if no script defines any, or if one has a fault. */
  relations?: Relation[];
  defines: Record<string, string>;
  fault?: { span: Span; error: SqlError };
}

const known = new WeakMap<Site["config"], { files: SourceFile[]; schema: Schema }>();

/** From `schema`, else from `setup` and the change scripts. The same object, until one of those files changes. */
export function schemaOf(site: Site): Schema {
  const { defines } = site.config;
  const files = scriptsOf(site);
  const last = known.get(site.config);
  if (last?.files.length !== files.length || last.files.some((file, index) => file !== files[index]))
    known.set(site.config, { files, schema: readSchema(files, defines) });
  return known.get(site.config)!.schema;
}

/** Where the scripts last define a table or a view of the schema, or one of its columns. `name` is in full. */
export function locateDefinition(site: Site, name: string, column?: string): Span | undefined {
  const catalog = new Catalog({ relations: [], stamp: "", isKept: true, isEmpty: false }, site.config.defines);
  let found: Span | undefined;
  for (const file of scriptsOf(site)) {
    for (const { action, start } of parseScript(file.text)) {
      const isWhole = action.kind === "create-table" || action.kind === "create-view";
      const isAdded = action.kind === "add-column" && action.column.name === column;
      const written = isWhole ? action.name : isAdded ? action.table : undefined;
      if (written === undefined || catalog.fullName(written) !== name) continue;
      // The tree has no positions. A column's name follows a bracket, a comma or ADD COLUMN, and perhaps comments.
      const before = column && String.raw`(?:[(,]|\b(?:add|column|select)\s)(?:\s|--.*)*`;
      const wanted = (column ?? written).replace(/\W/g, "\\$&");
      const match = new RegExp(`${before ?? ""}(${wanted})(?!\\w)`, "di").exec(file.text.slice(start));
      const [from, to] = match?.indices![1] ?? [0, 0];
      found = file.span(start + from, start + to);
    }
  }
  return found;
}

function scriptsOf(site: Site): SourceFile[] {
  const { schema, setup } = site.config;
  const names = schema === undefined ? [...(setup === undefined ? [] : [setup]), ...listMigrations(site)] : [schema];
  return names.map((name) => site.read(name, new Report()));
}

function readSchema(files: SourceFile[], defines: Schema["defines"]): Schema {
  let relations: Relation[] = [];
  for (const file of files) {
    let start = 0;
    try {
      for (const statement of parseScript(file.text)) {
        if (!isDefinition(statement.action)) continue;
        ({ start } = statement);
        const catalog = new Catalog({ relations, stamp: "", isKept: true, isEmpty: false }, defines);
        const { saved, removed } = translateDefinition(statement.action, statement.text, catalog, sqliteDialect);
        const replaced = new Set([...removed, ...saved.map(({ name }) => name)]);
        // A database gives them back from JSON.
        relations = [...relations.filter(({ name }) => !replaced.has(name)), ...JSON.parse(JSON.stringify(saved))];
      }
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      return { defines, fault: { span: file.span(error.offset ?? start), error } };
    }
  }
  return { defines, relations: relations.length > 0 ? relations : undefined };
}
