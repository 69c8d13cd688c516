import type { Expression, KeyColumn } from "../parse/ast.ts";
import { describeVariable } from "../values/sqlda.ts";
import { INTEGER, type SqlType, TEXT, typeName } from "../values/types.ts";
import type { Catalog } from "./catalog.ts";
import type { Column, Relation } from "./model.ts";

/** The columns of a table or a view. */
export type ColumnsOf = (relation: Relation) => (Pick<Column, "name" | "type" | "isNullable"> & Partial<Column>)[];

export interface SystemTable {
  columns: { name: string; type: SqlType }[];
  rows: (string | number)[][];
}

const flag = (isSo: boolean): string => (isSo ? "Y" : "N");

/** SQL/MP's catalog tables, in a layout of our own. They answer to any name that ends so and that no real table has. */
export function systemTable(file: string, catalog: Catalog, columnsOf: ColumnsOf): SystemTable | undefined {
  const { relations, tables } = catalog;
  switch (file) {
    case "tables":
      return layOut(
        "tablename tabletype #colcount",
        relations.map((each) => [each.name, each.kind === "table" ? "TA" : "VI", columnsOf(each).length]),
      );
    case "views":
      return layOut(
        "viewname viewtext",
        relations.flatMap((each) => (each.kind === "view" ? [[each.name, each.text]] : [])),
      );
    case "columns":
      return layOut(
        "tablename #colnumber colname colclass datatype #fsdatatype #colsize #scale #precision nullallowed defaultvalue heading",
        relations.flatMap((each) =>
          columnsOf(each).map((column, index) => {
            const { code, length, scale, precision } = describeVariable(column.name, column.type, column.isNullable);
            const about = [
              column.name,
              column.isHidden ? "S" : "U",
              typeName(column.type),
              code,
              length,
              scale,
              precision,
            ];
            return [
              each.name,
              index,
              ...about,
              flag(column.isNullable),
              defaultText(column.default),
              column.heading ?? "",
            ];
          }),
        ),
      );
    case "indexes":
      return layOut(
        "tablename indexname uniquevalue #colcount",
        tables.flatMap((table) =>
          table.indexes.map((index) => [table.name, index.name, flag(index.isUnique), index.columns.length]),
        ),
      );
    case "keys": {
      const rowsOf = (table: string, index: string, columns: KeyColumn[]): (string | number)[][] =>
        columns.map(({ name, isDescending }, at) => [table, index, at, name, isDescending ? "D" : "A"]);
      return layOut(
        "tablename indexname #keyseqnumber colname ordering",
        tables.flatMap(({ name, key, clustering, indexes }) => [
          ...rowsOf(name, name, [...clustering, ...key]),
          ...indexes.flatMap((index) => rowsOf(name, index.name, index.columns)),
        ]),
      );
    }
    case "constrnt":
      return layOut(
        "tablename constraintname constrainttext",
        tables.flatMap((table) => table.constraints.map(({ name, text }) => [table.name, name, text])),
      );
  }
}

/** `#` marks a number. */
function layOut(names: string, rows: SystemTable["rows"]): SystemTable {
  const columns = names
    .split(" ")
    .map((name) => ({ name: name.replace("#", ""), type: name[0] === "#" ? INTEGER : TEXT }));
  return { columns, rows };
}

function defaultText(given: Expression | string | undefined): string {
  if (given === undefined || given === "database") return "";
  if (typeof given === "string") return given === "none" ? "NO DEFAULT" : "SYSTEM";
  if (given.kind === "negate") return `-${defaultText(given.operand)}`;
  if (given.kind === "extend") return defaultText(given.operand);
  return given.kind === "number"
    ? given.text
    : "text" in given
      ? `"${given.text.replaceAll('"', '""')}"`
      : given.kind.toUpperCase();
}
