// What passes between the objects that a page holds and the service. All of it is plain data.
import type { Variable } from "./values/sqlda.ts";

export const SELECT = 1;

export interface Description {
  /** The `statement_type`. */
  type: number;
  columns: Variable[];
  variables: Variable[];
  /** For a cursor that WHERE CURRENT OF can use: its table, and the cells of a row that are its key. */
  row?: { table: string; key: number[] };
  /** The name after WHERE CURRENT OF. */
  cursor?: string;
}

/** The columns as the page reads them. Cells of the key may follow. */
export type Row = (string | null)[];

/** The row that a cursor stands on. */
export interface Position {
  table: string;
  key: Row;
}

export interface Batch {
  rows: Row[];
  /** The number under which the service holds the rest, if there may be more. */
  rest?: number;
}

export interface Result extends Batch {
  description: Description;
  /** Rows changed. */
  count: number;
  /** Whether the rows are locked, if there is a transaction. */
  locks: boolean;
  closesCursors?: boolean;
}

export interface Fault {
  sqlcode: number;
  fileError: number;
  message: string;
}
