// What passes between the objects that a page holds and the service. All of it is plain data.
import type { Variable } from "./values/sqlda.ts";

export const SELECT = 1;

export interface Description {
  /** The `statement_type`. */
  type: number;
  columns: Variable[];
  variables: Variable[];
  /** For a cursor that WHERE CURRENT OF can use: its table, the cells that are a row's key, and those that hold `columns`. */
  row?: { table: string; key: number[]; columns: string[]; cells: number[] };
  /** The name after WHERE CURRENT OF. */
  cursor?: string;
}

/** The columns as the page reads them. Cells for WHERE CURRENT OF may follow. */
export type Row = (string | null)[];

/** The row that a cursor stands on. */
export interface Position {
  table: string;
  key: Row;
  columns: string[];
  /** What `columns` must still hold, or null if the page has deleted the row. Absent if the transaction has it locked. */
  seen?: Row | null;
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
  /** For a query: whether its transaction already keeps all others from changing its rows. */
  isHeld?: boolean;
  /** After WHERE CURRENT OF: the `seen` for a further change of that row. */
  seen?: Row | null;
}

export interface Fault {
  sqlcode: number;
  fileError: number;
  message: string;
}
