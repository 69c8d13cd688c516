import v8 from "node:v8";
import type { Column } from "../../../runtime/families/sql/catalog/model.ts";
import { Code, SqlError } from "../../../runtime/families/sql/errors.ts";
import type { Cell } from "../../../runtime/families/sql/load/cells.ts";
import { Loader } from "../../../runtime/families/sql/load/loader.ts";
import { underLock } from "../../../runtime/families/sql/scripts/apply.ts";
import { count } from "../../diagnostics/wording.ts";
import type { Site } from "../../site/site.ts";
import type { SiteDatabase } from "../sql/database.ts";
import { Input } from "../sql/input.ts";
import { openCsv } from "./csv.ts";
import { findTable } from "./find-table.ts";
import type { LoadOptions } from "./options.ts";
import { Progress } from "./progress.ts";
import { openRecords } from "./records.ts";
import { show, type Source } from "./source.ts";

/** One transaction, so a load that fails or is killed leaves nothing. */
export async function load(
  site: Site,
  { executor }: SiteDatabase,
  name: string,
  file: string,
  options: LoadOptions,
): Promise<void> {
  // Rows are garbage at once. V8 would take the steady stream of them as a reason to grow its heap by 40 MB.
  v8.setFlagsFromString("--semi-space-growth-factor=1");
  const input = await Input.open(file, "a file of data");
  const progress = new Progress(input);
  const summary = await underLock(executor, async (unit) => {
    const table = findTable(unit.catalog!, name);
    const source =
      options.ddl === undefined ? openCsv(input, table, site, options) : openRecords(input, table, site, options);
    let loader: Loader;
    try {
      loader = new Loader(
        unit.work,
        table,
        source.columns.filter((column) => column !== undefined),
      );
    } catch (error) {
      throw error instanceof SqlError ? new Error(`${input.name} lacks a column: ${error.message}`) : error;
    }
    const absent = table.columns.filter((column) => !column.isHidden && !source.columns.includes(column));
    if (absent.length > 0)
      console.error(
        `note: the default is used for what ${input.name} lacks: ${absent.map((column) => column.name).join(", ")}`,
      );
    if (options.replace) await executor.run(`delete from ${table.name}`, [], unit);
    const rows = await pour(source, loader, input.name, progress).catch((error: Error) => {
      error.message += " (nothing was loaded)";
      throw error;
    });
    await loader.finish();
    return `Loaded ${count(rows, "row")} into ${table.name}.`;
  }).finally(() => progress.end());
  console.log(summary);
}

/** The next batch is read while the database takes the one before. Gives the number of rows. */
async function pour(
  { columns, readers, batches }: Source,
  loader: Loader,
  file: string,
  progress: Progress,
): Promise<number> {
  const places = columns.flatMap((column, index) => (column ? [index] : []));
  const { makers, size } = loader;
  let cells: Cell[] = [];
  let lines: number[] = [];
  let total = 0;
  let writing: Promise<void> | undefined;
  const flush = async (): Promise<void> => {
    const [batch, batchLines, before] = [cells, lines, writing];
    [cells, lines] = [[], []];
    writing = loader.write(batch, before).catch(async (error: unknown) => {
      const fault =
        error instanceof SqlError && error.sqlcode !== Code.FILE_SYSTEM ? await loader.findFault(batch) : undefined;
      throw fault
        ? new Error(`${file}:${batchLines[fault.row]}: ${fault.error.message}${blame(fault.error, loader)}`)
        : error;
    });
    // It is awaited later.
    writing.catch(() => {});
    await before;
    // The statement must be on its way before this thread is busy again.
    await new Promise(setImmediate);
    progress.tell((total += batchLines.length));
  };
  const addRow = (row: (string | null)[], line: number): void => {
    for (let index = 0; index < places.length; index++) {
      const place = places[index];
      const written = row[place];
      const column = columns[place] as Column;
      try {
        const text = written === null ? null : readers[place](written);
        if (text === null && !column.isNullable) throw new Error("a value is needed, since the column is NOT NULL");
        cells.push(text === null ? null : makers[index](text));
      } catch (error) {
        cells.length -= index;
        throw new Error(
          `${file}:${line}: column ${column.name}${written ? `, ${show(written)}` : ""}: ${(error as Error).message}`,
          { cause: error },
        );
      }
    }
    lines.push(line);
  };
  try {
    for (const batch of batches) {
      for (let index = 0; index < batch.cells.length; index++) {
        addRow(batch.cells[index], batch.lines[index]);
        if (lines.length === size) await flush();
      }
    }
  } finally {
    // Also after a fault: one in an earlier row comes first.
    await flush();
    await writing;
  }
  return total;
}

/** The engines do not say which key was repeated, so each that the file has a part in is named. */
function blame({ sqlcode }: SqlError, { table, columns }: Loader): string {
  if (sqlcode !== Code.DUPLICATE_KEY) return "";
  const keys = [table.key, ...table.indexes.filter(({ isUnique }) => isUnique).map((index) => index.columns)];
  const given = keys.filter((key) => key.some(({ name }) => columns.some((column) => column.name === name)));
  return given.length > 0
    ? `; see ${given.map((key) => `(${key.map(({ name }) => name).join(", ")})`).join(" and ")}`
    : "";
}
