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
  const { schema, setup, defines } = site.config;
  const names = schema === undefined ? [...(setup === undefined ? [] : [setup]), ...listMigrations(site)] : [schema];
  const files = names.map((name) => site.read(name, new Report()));
  const last = known.get(site.config);
  if (last?.files.length !== files.length || last.files.some((file, index) => file !== files[index]))
    known.set(site.config, { files, schema: readSchema(files, defines) });
  return known.get(site.config)!.schema;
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
