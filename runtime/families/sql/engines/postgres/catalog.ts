import { type Column, type Index, quoteName, type Relation, type Table } from "../../catalog/model.ts";
import type { KeyColumn } from "../../parse/ast.ts";
import {
  DATE,
  DOUBLE,
  exact,
  FRACTION,
  INTEGER,
  LARGEINT,
  SMALLINT,
  type SqlType,
  TEXT,
  TIME,
  TIMESTAMP,
} from "../../values/types.ts";
import { type CatalogContents, type Command, type Reader, readKeptRelations, SHORT_WAIT } from "../engine.ts";
import { nativeType } from "./codec.ts";

const USERS = `FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'`;
const STAMP: Command = { sql: `SELECT count(*) || ' ' || coalesce(sum(c.xmin::text::bigint), 0) ${USERS}` };
/** What an extension brought, such as the views of pg_stat_statements, is no table of the site's. */
const TABLES: Command = {
  sql: `SELECT n.nspname, c.relname, pg_table_is_visible(c.oid),
    (SELECT json_agg(json_build_array(a.attname, CASE WHEN t.typtype = 'd' THEN format_type(t.typbasetype, t.typtypmod)
        ELSE format_type(a.atttypid, a.atttypmod) END, a.attnotnull) ORDER BY a.attnum)
      FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped),
    (SELECT json_agg(json_build_array(x.relname, i.indisprimary, i.indisunique,
        (SELECT json_agg(json_build_array(a.attname, i.indoption[k] & 1 = 1) ORDER BY k)
          FROM generate_series(0, i.indnkeyatts - 1) k JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[k])) ORDER BY x.relname)
      FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid WHERE i.indrelid = c.oid AND i.indexprs IS NULL)
    ${USERS} AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
      AND NOT EXISTS (SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')
    ORDER BY 1, 2`,
};

export async function readStamp(reader: Reader): Promise<string> {
  return (await reader.read(STAMP, [], SHORT_WAIT))[0][0] as string;
}

/** PostgreSQL's catalog says what there is. Ours adds what only SQL/MP knows, where the two still agree. */
export async function readCatalog(reader: Reader): Promise<CatalogContents> {
  const stamp = await readStamp(reader);
  const found = (await reader.read(TABLES, [], SHORT_WAIT)).map((row) => toTable(row as string[]));
  const isKept = found.some(({ physical }) => physical === '"atp_catalog"');
  const kept = isKept ? await readKeptRelations(reader) : [];
  const tables = found
    .filter(({ foreign }) => foreign!.table !== "atp_catalog")
    .map((table) =>
      merge(
        table,
        kept.find((each): each is Table => each.kind === "table" && each.physical === table.physical),
      ),
    );
  const relations: Relation[] = [...tables, ...kept.filter(({ kind }) => kind === "view")];
  return { stamp, isKept, isEmpty: !found.some(({ foreign }) => foreign!.isVisible), relations };
}

function merge(actual: Table, kept: Table | undefined): Table {
  if (!kept) return actual;
  const isSame = (own: Column, column: Column): boolean =>
    own.physical === column.physical && !own.native && nativeType(own.type) === column.native;
  const ownName = ({ name }: KeyColumn): string =>
    kept.columns.find(({ physical }) => physical === quoteName(name))?.name ?? name;
  return {
    ...kept,
    key: actual.key.map((key) => kept.key.find(({ name }) => name === ownName(key)) ?? key),
    columns: actual.columns.map((column) => ({
      ...(kept.columns.find((own) => isSame(own, column)) ?? column),
      isNullable: column.isNullable,
    })),
    indexes: actual.indexes.map((index) => kept.indexes.find(({ physical }) => physical === index.physical) ?? index),
  };
}

function toTable([schema, table, visible, columnsJson, indexesJson]: string[]): Table {
  const isVisible = visible === "t";
  const qualify = (name: string): Pick<Index, "name" | "physical"> => {
    const parts = isVisible ? [name] : [schema, name];
    return { name: parts.join(".").toLowerCase(), physical: parts.map(quoteName).join(".") };
  };
  const columns: [name: string, native: string, isRequired: boolean][] = JSON.parse(columnsJson) ?? [];
  const indexes: [name: string, isPrimary: boolean, isUnique: boolean, key: [string, boolean][]][] =
    JSON.parse(indexesJson) ?? [];
  const toKey = (key: [string, boolean][] = []): KeyColumn[] =>
    key.map(([name, isDescending]) => ({ name: name.toLowerCase(), isDescending }));
  return {
    kind: "table",
    ...qualify(table),
    columns: columns.map(([name, native, isRequired]) => ({
      name: name.toLowerCase(),
      physical: quoteName(name),
      type: typeOf(native),
      native,
      isNullable: !isRequired,
      default: "database",
    })),
    key: toKey(indexes.find(([, isPrimary]) => isPrimary)?.[3]),
    clustering: [],
    indexes: indexes
      .filter(([, isPrimary]) => !isPrimary)
      .map(([name, , isUnique, key]) => ({ ...qualify(name), isUnique, columns: toKey(key) })),
    constraints: [],
    foreign: { schema: schema.toLowerCase(), table: table.toLowerCase(), isVisible },
  };
}

/** What SQL/MP has no type for, such as `boolean` or `uuid`, is read and written as its text. */
function typeOf(native: string): SqlType {
  const [size, scale] = (/\((\d+)(?:,(\d+))?\)/.exec(native)?.slice(1) ?? []).map((digits) =>
    digits ? Number(digits) : undefined,
  );
  switch (native.replace(/\(.*\)/, "")) {
    case "smallint":
      return SMALLINT;
    case "integer":
      return INTEGER;
    case "bigint":
      return LARGEINT;
    case "numeric":
      return size
        ? { kind: "exact", precision: size, scale: scale ?? 0, storage: "binary" }
        : { ...exact(18, 0), isFree: true };
    case "money":
      return { ...LARGEINT, scale: 2 };
    case "real":
      return { kind: "float", isSingle: true };
    case "double precision":
      return DOUBLE;
    case "character":
    case "character varying":
      return size ? { kind: "char", length: size, isVarying: native.includes("varying") } : TEXT;
    case "date":
      return DATE;
    case "time without time zone":
      return size ? { ...TIME, end: FRACTION, fraction: size } : TIME;
    case "timestamp without time zone":
    case "timestamp with time zone":
      return size === 0 ? { ...TIME, start: 0 } : { ...TIMESTAMP, fraction: size ?? 6 };
    default:
      return TEXT;
  }
}
