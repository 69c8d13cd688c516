import type { Catalog } from "../catalog/catalog.ts";
import type { Table } from "../catalog/model.ts";
import { BATCH, type Command } from "../engines/engine.ts";
import { Code, fail } from "../errors.ts";
import type { Action, Statement } from "../parse/ast.ts";
import { type Description, SELECT } from "../protocol.ts";
import { describeVariable } from "../values/sqlda.ts";
import { SMALLINT, type SqlType, TEXT } from "../values/types.ts";
import { translateDelete, translateInsert, translateUpdate } from "./changes.ts";
import { matchKey, watchedColumns } from "./current-row.ts";
import type { Dialect, Typed } from "./dialect.ts";
import { mayScanForOrder, nameCells, sortAfterwards, sortIfFew } from "./order.ts";
import { translateQuery } from "./queries.ts";
import { Scope, Translation, type Variant } from "./scope.ts";
import { tableSource } from "./sources.ts";

/** A statement, ready to run against one state of the catalog. It is plain data, and survives JSON. */
export interface Plan {
  description: Description;
  /** Absent where the engine has nothing to run, and for DDL, which is translated under a lock. */
  command?: Command;
  /** For a query: a batch and one row more, which need not be the first. Most results are whole by then, and need no cursor. */
  opening?: Command;
  /** The same, but failing if the catalog has changed. It saves asking the engine first. */
  guarded?: Command;
  /** As `Translation.slots`, with null for one that is not used. */
  slots: (SqlType | null)[];
  /** The slot of each placeholder. */
  placeholders: number[];
  /** The parameters that take the type of their value. */
  elastic: number[];
  /** By column of the engine's rows. */
  outputs: SqlType[];
  tables: string[];
  /** The table that it changes. */
  target?: string;
  /** Whether the rows of `description.row` are locked, given a transaction. */
  locksRow?: boolean;
  /** Whether a query that has never run had better begin as a cursor. */
  mayBeLong?: boolean;
}

const STATEMENT_TYPES: Partial<Record<Action["kind"], number>> = {
  select: 1,
  insert: 2,
  update: 3,
  delete: 4,
  control: 6,
  lock: 7,
  "free-resources": 7,
  work: 7,
  "get-version": 8,
};
const DDL = 5;
/** Characters. A longer query may have too many placeholders to be written three times. */
const LONGEST_REPEATED = 20_000;
// oxlint-disable-next-line no-control-regex
const SLOT_MARK = /\0(\d+)\0/g;
/** The last release of SQL/MP. */
const VERSION = 350n;

export function translate(statement: Statement, catalog: Catalog, dialect: Dialect, variant?: Variant): Plan {
  const { action, parameters } = statement;
  const translation = new Translation(catalog, dialect, parameters, variant);
  const type = action.kind === "no-effect" ? action.type : (STATEMENT_TYPES[action.kind] ?? DDL);
  if (type > 4 && parameters.length > 0) fail(Code.INVALID, "only SELECT, INSERT, UPDATE and DELETE take parameters");
  const cursor = "cursor" in action ? action.cursor : undefined;
  return toPlan(translateAction(action, translation), translation, { type, cursor }, parameters);
}

/** Reads these columns of the row that a cursor stands on. Those that the table no longer has are left out. */
export function translateCurrentRow(
  table: Table,
  names: string[],
  locks: boolean,
  catalog: Catalog,
  dialect: Dialect,
): Plan {
  const translation = new Translation(catalog, dialect);
  translation.locks = locks;
  const row = tableSource(table, "", `${table.physical}.`, dialect).row!;
  const outputs = names.flatMap((name) => row.columns.find((column) => column.name === name)?.value ?? []);
  const items = outputs.map((value) => dialect.output(value)).join(", ");
  const sql = `SELECT ${items} FROM ${table.physical} WHERE ${matchKey(row, translation)}${locks && dialect.locksRows ? " FOR UPDATE" : ""}`;
  return toPlan({ sql, outputs }, translation, { type: SELECT }, []);
}

function toPlan(
  { sql, some, columns = [], outputs = columns, row, locksRow, mayBeLong, target }: Translated,
  translation: Translation,
  { type, cursor }: Pick<Description, "type" | "cursor">,
  parameters: Statement["parameters"],
): Plan {
  const { catalog, dialect, slots, locks } = translation;

  const placeholders: number[] = [];
  const place = (slot: number): string => {
    const known = dialect.numbersPlaceholders ? placeholders.indexOf(slot) + 1 : 0;
    return dialect.placeholder(known || placeholders.push(slot));
  };
  const fill = (marked: string): string => marked.replace(SLOT_MARK, (_, slot) => place(Number(slot)));
  const text = sql && fill(sql);
  const limited = (limit: number | string | undefined): Command | undefined => {
    if (limit === undefined || (type !== 1 && type !== 8)) return undefined;
    if (!some) return { sql: `${text} LIMIT ${limit}`, locks };
    return {
      sql: dialect.numbersPlaceholders ? fill(some(limit)) : skipValues(some(limit), placeholders.length),
      locks,
    };
  };
  return {
    description: {
      type,
      columns: columns.map((column) => describeVariable(column.name ?? "", column.type, column.isNullable)),
      variables: parameters.map(({ name }, index) => describeVariable(name, slots[index] ?? TEXT, true)),
      row,
      cursor,
    },
    command: text === undefined ? undefined : { sql: text, locks },
    opening: limited(BATCH + 1),
    guarded: limited(catalog.edition === undefined ? undefined : dialect.limitIfCurrent?.(BATCH + 1, catalog.edition)),
    slots: Array.from(slots, (each) => each ?? null),
    placeholders,
    elastic: [...translation.elastic],
    outputs: outputs.map((value) => value.type),
    tables: Object.values(translation.uses).map(({ name }) => name),
    target,
    locksRow,
    mayBeLong,
  };
}

/** A plan's commands all take the same values. This query has only the last of them, so an unused table takes the rest. */
function skipValues(sql: string, count: number): string {
  const spare = count - (sql.match(SLOT_MARK)?.length ?? 0);
  return `${spare > 0 ? `WITH _0 AS (VALUES ${Array(spare).fill("(?)")}) ` : ""}${sql.replace(SLOT_MARK, "?")}`;
}

interface Translated extends Pick<Description, "row">, Pick<Plan, "locksRow" | "mayBeLong"> {
  sql?: string;
  /** The query for up to so many of its rows, if that is not `sql` with a LIMIT. */
  some?: (limit: number | string) => string;
  columns?: Typed[];
  /** The columns, then what else WHERE CURRENT OF needs of the row. */
  outputs?: Typed[];
  target?: string;
}

function translateAction(action: Action, translation: Translation): Translated {
  const { catalog, dialect } = translation;
  switch (action.kind) {
    case "select": {
      const rows = translateQuery(action.query, new Scope(translation));
      const { columns, order, row, select } = rows;
      const outputs = [...columns];
      const cellOf = (value: Typed): number => {
        const index = outputs.findIndex(({ sql }) => sql === value.sql);
        return index >= 0 ? index : outputs.push(value) - 1;
      };
      const key = row?.values.map(cellOf);
      const watched = row ? watchedColumns(row, select(outputs.map(({ sql }) => sql)), translation) : [];
      const cells = watched.map(({ value }) => cellOf(value));
      const items = outputs.map((value) => dialect.output(value));
      const inOrder = select(nameCells(items), order);
      const mayScan = mayScanForOrder(rows, translation) && inOrder.length < LONGEST_REPEATED;
      return {
        sql: mayScan && !dialect.hasStatistics ? sortIfFew(rows, items, translation) : inOrder,
        some: mayScan ? (limit) => sortAfterwards(rows, items, limit, translation) : undefined,
        columns,
        outputs,
        row: row && { table: row.table.name, key: key!, columns: watched.map(({ name }) => name), cells },
        locksRow: row?.isLocked,
        mayBeLong: rows.mayBeMany,
      };
    }
    case "insert":
    case "update":
    case "delete": {
      const { sql, table, returned } =
        action.kind === "insert"
          ? translateInsert(action, translation)
          : action.kind === "update"
            ? translateUpdate(action, translation)
            : translateDelete(action, translation);
      return { sql, columns: returned, target: table.name };
    }
    case "lock": {
      const table = catalog.getTable(action.table);
      translation.uses[action.table] = { name: table.name, width: 0 };
      return { sql: dialect.lockTable(table, action.isExclusive) };
    }
    case "get-version":
      return { sql: `SELECT ${VERSION} AS c0`, columns: [{ sql: "", type: SMALLINT, isNullable: false }] };
    case "control":
    case "no-effect":
      return { target: action.table && catalog.get(action.table).name };
    default:
      return {};
  }
}
