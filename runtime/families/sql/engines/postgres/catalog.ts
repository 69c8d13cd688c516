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

// These run in a new session before an instance's first page. There, planning a join or a subquery costs more than all
// the rest, so each reads one table and they are joined here. What users made has an oid of 16384 or more.
const USERS = "FROM pg_class WHERE oid >= 16384::oid AND relpersistence <> 't'";
const STAMP: Command = { sql: `SELECT count(*) || ' ' || coalesce(sum(xmin::text::bigint), 0) ${USERS}` };
const CLASSES: Command = {
  sql: `SELECT oid, xmin, relnamespace::regnamespace, relname, relkind, relispartition, pg_table_is_visible(oid) ${USERS}`,
};
/** A row of the last kind marks what an extension brought, such as the views of pg_stat_statements. */
const PARTS: Command = {
  sql: `SELECT attrelid, atttypid, attnum, attname, format_type(atttypid, atttypmod), attnotnull, NULL::bool, NULL::int2vector, NULL::int2vector
      FROM pg_attribute WHERE attrelid = ANY ($1::oid[]) AND NOT attisdropped
    UNION ALL SELECT indrelid, indexrelid, indnkeyatts, NULL, NULL, indisprimary, indisunique, indkey, indoption
      FROM pg_index WHERE indrelid = ANY ($1)
    UNION ALL SELECT objid, classid, NULL, NULL, NULL, NULL, NULL, NULL, NULL
      FROM pg_depend WHERE classid = 1259::oid AND objid = ANY ($1) AND deptype = 'e'`,
};
const DOMAINS: Command = { sql: "SELECT oid, format_type(typbasetype, typtypmod) FROM pg_type WHERE typtype = 'd'" };
/** No type below this oid is a domain. */
const FIRST_DOMAIN = 10_000;

/** What PostgreSQL tells of a table. */
interface Found {
  schema: string;
  table: string;
  isVisible: boolean;
  /** By number. Those that were dropped leave gaps. */
  columns: { name: string; native: string; isRequired: boolean }[];
  indexes: { name: string; isPrimary: boolean; isUnique: boolean; key: [column: number, isDescending: boolean][] }[];
}

export async function readStamp(reader: Reader): Promise<string> {
  return (await reader.read(STAMP, [], SHORT_WAIT))[0][0] as string;
}

/** PostgreSQL's catalog says what there is. Ours adds what only SQL/MP knows, where the two still agree. */
export async function readCatalog(reader: Reader): Promise<CatalogContents> {
  const classes = (await reader.read(CLASSES, [], SHORT_WAIT)) as string[][];
  const stamp = `${classes.length} ${classes.reduce((sum, [, xmin]) => sum + BigInt(xmin), 0n)}`;
  const found = (await readTables(classes, reader)).map(toTable);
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

async function readTables(classes: string[][], reader: Reader): Promise<Found[]> {
  const names = new Map<string, string>();
  const tables = new Map<string, Found>();
  for (const [oid, , quoted, table, kind, isPartition, visible] of classes) {
    const schema = quoted[0] === '"' ? quoted.slice(1, -1).replaceAll('""', '"') : quoted;
    names.set(oid, table);
    if ("rpvmf".includes(kind) && isPartition === "f" && !/^pg_|^information_schema$/.test(schema))
      tables.set(oid, { schema, table, isVisible: visible === "t", columns: [], indexes: [] });
  }
  const parts = (await reader.read(PARTS, [`{${[...tables.keys()]}}`], SHORT_WAIT)) as string[][];
  const mayHaveDomains = parts.some(([, type, , name]) => name !== null && Number(type) >= FIRST_DOMAIN);
  const domains = new Map(mayHaveDomains ? ((await reader.read(DOMAINS, [], SHORT_WAIT)) as [string, string][]) : []);
  for (const [oid, other, count, name, native, flag, unique, key, options] of parts) {
    const table = tables.get(oid);
    if (count === null) tables.delete(oid);
    else if (name !== null) {
      // System columns have numbers below 1.
      if (table && Number(count) > 0)
        table.columns[Number(count)] = { name, native: domains.get(other) ?? native, isRequired: flag === "t" };
    } else if (names.has(other) && !key.split(" ").includes("0")) {
      // A 0 stands for an expression.
      const columns = key.split(" ", Number(count));
      table?.indexes.push({
        name: names.get(other)!,
        isPrimary: flag === "t",
        isUnique: unique === "t",
        key: columns.map((column, at) => [Number(column), Number(options.split(" ")[at]) % 2 === 1]),
      });
    }
  }
  return [...tables.values()].sort((a, b) => (`${a.schema}\0${a.table}` < `${b.schema}\0${b.table}` ? -1 : 1));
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

function toTable({ schema, table, isVisible, columns, indexes }: Found): Table {
  const qualify = (name: string): Pick<Index, "name" | "physical"> => {
    const parts = isVisible ? [name] : [schema, name];
    return { name: parts.join(".").toLowerCase(), physical: parts.map(quoteName).join(".") };
  };
  const toKey = (key: [number, boolean][] = []): KeyColumn[] =>
    key.map(([column, isDescending]) => ({ name: columns[column].name.toLowerCase(), isDescending }));
  return {
    kind: "table",
    ...qualify(table),
    columns: Object.values(columns).map(({ name, native, isRequired }) => ({
      name: name.toLowerCase(),
      physical: quoteName(name),
      type: typeOf(native),
      native,
      isNullable: !isRequired,
      default: "database",
    })),
    key: toKey(indexes.find(({ isPrimary }) => isPrimary)?.key),
    clustering: [],
    indexes: indexes
      .filter(({ isPrimary }) => !isPrimary)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ name, isUnique, key }) => ({ ...qualify(name), isUnique, columns: toKey(key) })),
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
