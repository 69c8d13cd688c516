import { checkDatabase } from "./check.ts";
import { typeRows } from "./row-type.ts";
import { sqlSupplyOf } from "./supply.ts";
import { carrySql, surveySql } from "./survey.ts";
import type { Family } from "../../page/family.ts";

const step = { returns: "boolean", waits: true };
const members = {
  statement: "string",
  statement_type: "number",
  cursor_name: "string",
  column_name: "dynamic",
  variables: "dynamic",
  row_print_format: "dynamic",
  sqlcode: "number",
  filesystem_error: "number",
  sqlca: "string",
  sqlsa: "string",
  records_accessed: "number",
  records_used: "number",
  execute: step,
  next: step,
  close: step,
};

export const sql: Family = {
  name: "sql",
  constructors: {
    "atp.SQL": { type: "SQL", waits: true, inspect: (call) => typeRows(call, members) },
    "atp.sqlvar": { type: "SqlVariable" },
  },
  types: {
    SQL: { members, likely: { column_value: "ColumnValues" } },
    ColumnValues: { members: { length: "number" }, index: "string" },
    SQLOf: { members },
    Columns: { members: {} },
    SqlVariable: {
      members: {
        data_type_code: "number",
        length: "number",
        numeric_scale: "number",
        numeric_precision: "number",
        date_time_interval_range: "number",
        date_time_interval_leading_precision: "number",
        date_time_interval_fraction_precision: "number",
        character_set_id: "number",
        null_permitted: "boolean",
      },
    },
  },
  services: ["sqlService"],
  uses: ["transaction"],
  supply: (site) =>
    Object.entries(sqlSupplyOf(site))
      .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`)
      .join(""),
  survey: surveySql,
  carry: carrySql,
  check: checkDatabase,
};
