import type { Column, Table } from "../../../runtime/families/sql/catalog/model.ts";
import { Code, SqlError } from "../../../runtime/families/sql/errors.ts";
import type { Executor } from "../../../runtime/families/sql/executor.ts";
import { dumpDirective } from "../../../runtime/families/sql/parse/session.ts";
import type { Batch, Row } from "../../../runtime/families/sql/protocol.ts";
import { underLock } from "../../../runtime/families/sql/scripts/apply.ts";
import { readHistory } from "../../../runtime/families/sql/scripts/history.ts";
import { count } from "../../diagnostics/wording.ts";
import type { SiteDatabase } from "../sql/database.ts";
import { print } from "../sql/formats.ts";
import { findTable } from "./find-table.ts";
import { literalWriter, withoutPadding } from "./literals.ts";
import { writeDefinitions } from "./schema.ts";
import { FORMULA, guardText } from "./spreadsheet.ts";

/** The whole database as it is at one moment. Writers wait only while a cursor is opened on each table. */
export async function dumpScript({ executor }: SiteDatabase): Promise<void> {
  const { before, after, tables, history, firsts } = await underLock(executor, async (unit) => {
    const definitions = writeDefinitions(unit.catalog!);
    if (definitions.losses.length > 0)
      throw new Error(
        `a dump would not be exact: ${definitions.losses.join("; ")}. Use pg_dump, or dump each table as CSV`,
      );
    for (const [table, name] of definitions.tables) {
      try {
        await executor.run(`lock table ${name} in share mode`, [], unit);
      } catch (error) {
        // PostgreSQL locks no table for one who may only read it, and no materialized view.
        if (!(error instanceof SqlError) || error.sqlcode === Code.FILE_SYSTEM) throw error;
        console.error(`warning: ${table.name} cannot be locked, so its rows may be of another moment than the rest`);
      }
    }
    const opened: Batch[] = [];
    for (const [table, name] of definitions.tables) opened.push(await selectAll(executor, name, table));
    return { ...definitions, history: await readHistory(unit), firsts: opened };
  });

  await print(`${dumpDirective(JSON.stringify(history))}\nBEGIN WORK;\n\n${before.join("")}`);
  for (const [index, [{ columns }, name]] of tables.entries()) {
    const list = columns.some(({ isHidden }) => isHidden) ? ` (${namesOf(columns)})` : "";
    const writers = columns.map(({ type }) => literalWriter(type));
    const write = (row: Row): string =>
      `INSERT INTO ${name}${list} VALUES (${writers.map((writer, at) => (row[at] === null ? "NULL" : writer(row[at]))).join(", ")});\n`;
    await printRows(executor, firsts[index], write);
  }
  await print(`\n${after.join("")}COMMIT WORK;\n`);
}

/** NULL is an empty cell, and an empty string is `""`. */
export async function dumpCsv(database: SiteDatabase, name: string, isForSpreadsheet: boolean): Promise<void> {
  const { executor } = database;
  const table = findTable((await database.look()).catalog, name);
  let formulas = 0;
  const writers = table.columns.map(({ type }) => (value: string): string => {
    if (type.kind === "datetime") return type.start === 0 ? value.replace(/^(.{10}):/, "$1 ") : value;
    if (type.kind !== "char") return value;
    let text = type.isVarying ? value : withoutPadding(value);
    if (isForSpreadsheet) text = guardText(text);
    else if (FORMULA.test(text)) formulas++;
    return /^$|[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  const first = await selectAll(executor, table.name, table);
  await print(`${isForSpreadsheet ? "\ufeff" : ""}${table.columns.map((column) => column.name).join()}\n`);
  await printRows(
    executor,
    first,
    (row) => `${writers.map((writer, at) => (row[at] === null ? "" : writer(row[at]))).join()}\n`,
  );
  if (formulas > 0)
    console.error(
      `warning: a spreadsheet would run ${count(formulas, "cell")} of this file as a formula; to open it in one, dump with --spreadsheet`,
    );
}

async function selectAll(executor: Executor, name: string, { columns, foreign }: Table): Promise<Batch> {
  return executor.run(`select ${foreign ? "*" : namesOf(columns)} from ${name} for browse access`, []);
}

function namesOf(columns: Column[]): string {
  return columns.map(({ name }) => name).join(", ");
}

async function printRows(executor: Executor, first: Batch, write: (row: Row) => string): Promise<void> {
  for (let batch = first; ; batch = await executor.fetch(batch.rest)) {
    await print(batch.rows.map(write).join(""));
    if (batch.rest === undefined) return;
  }
}
