import { type Column, SYSKEY, type Table } from "../catalog/model.ts";
import { Code, fail, SqlError } from "../errors.ts";
import type { Executor, Unit } from "../executor.ts";
import type { Cell } from "../load/cells.ts";
import { Loader, LONG_WAIT, needsValue } from "../load/loader.ts";
import type { Into, LiteralRow } from "../parse/literal-rows.ts";
import { ScriptError, type Task } from "../parse/script.ts";
import { isNumeric, isSameRange } from "../values/types.ts";

export type RowTask = Extract<Task, { kind: "row" }>;

/** Fewer rows are not worth the catalog's lock. */
const FEWEST = 8;
const MOST = 2000;

/** The tasks, with each run of INSERTs that differ only in their literals as one array. */
export function* gatherRows(tasks: Iterable<Task>): Generator<Exclude<Task, RowTask> | RowTask[]> {
  let rows: RowTask[] = [];
  for (const task of tasks) {
    if (rows.length > 0 && (task.kind !== "row" || task.row.into !== rows[0].row.into || rows.length === MOST)) {
      yield rows;
      rows = [];
    }
    if (task.kind === "row") rows.push(task);
    else yield task;
  }
  if (rows.length > 0) yield rows;
}

/**
 * Has the effect of running each INSERT in turn, but that one may give SYSKEY. `onDone` hears of the rows that went in,
 * also before a `ScriptError`.
 */
export async function insertRows(
  executor: Executor,
  unit: Unit,
  rows: RowTask[],
  onDone?: (count: number) => void,
): Promise<void> {
  const { into } = rows[0].row;
  const hasSyskey = into.columns?.includes(SYSKEY);
  let at = 0;
  try {
    if (!unit.catalog && (hasSyskey || rows.length >= FEWEST)) await executor.lockCatalog(unit, LONG_WAIT);
    const table = unit.catalog?.find(into.table);
    const columns = table?.kind === "table" ? columnsOf(table, into) : undefined;
    const loader = columns && new Loader(unit.work, table as Table, columns);
    const load = (some: RowTask[]): Promise<void> => {
      const cells: Cell[] = [];
      for (const { row } of some) addCells(cells, row, columns!, loader!);
      return loader!.write(cells);
    };
    try {
      while (at < rows.length) {
        const batch = rows.slice(at, at + (loader?.size ?? rows.length));
        if (loader && (await succeeds(() => load(batch)))) {
          at += batch.length;
          continue;
        }
        // Some row has a fault, or needs what only the statement can do, such as cutting a string.
        for (const task of batch) {
          await (hasSyskey && loader ? load([task]) : executor.run(task.text, [], unit));
          at++;
        }
      }
    } finally {
      if (hasSyskey && at > 0) await loader?.finish();
    }
  } catch (error) {
    throw error instanceof SqlError ? new ScriptError(rows[Math.min(at, rows.length - 1)].piece, error) : error;
  } finally {
    onDone?.(at);
  }
}

async function succeeds(attempt: () => Promise<void>): Promise<boolean> {
  try {
    await attempt();
    return true;
  } catch (error) {
    if (!(error instanceof SqlError) || error.sqlcode === Code.FILE_SYSTEM) throw error;
    return false;
  }
}

/** Undefined where the statement itself must say what is wrong. */
function columnsOf({ columns, foreign }: Table, into: Into): Column[] | undefined {
  const found = into.columns?.map((name) => columns.find((column) => column.name === name));
  if (foreign || found?.includes(undefined) || new Set(found).size !== (found?.length ?? 0)) return undefined;
  const given = (found as Column[] | undefined) ?? columns.filter(({ isHidden }) => !isHidden);
  return columns.some((column) => !given.includes(column) && needsValue(column)) ? undefined : given;
}

function addCells(cells: Cell[], { values, forms }: LiteralRow, columns: Column[], { makers }: Loader): void {
  if (values.length !== columns.length)
    fail(Code.INVALID, `the count of values, ${values.length}, is not that of the columns, ${columns.length}`);
  for (let index = 0; index < values.length; index++) {
    const { name, type, isNullable } = columns[index];
    const form = forms[index];
    const fits =
      typeof form === "object"
        ? form.kind === type.kind &&
          isSameRange(form, type) &&
          (form.kind === "datetime" || form.leading === (type as typeof form).leading)
        : form === "null"
          ? isNullable
          : form === "string"
            ? type.kind === "char"
            : isNumeric(type);
    if (!fits) fail(Code.TYPE_MISMATCH, `the value for ${name} is not of its type`);
    cells.push(form === "null" ? null : makers[index](values[index]!));
  }
}
