// Tables and views are stored as JSON of these shapes. Changing one means a new FORMAT.
import type { ColumnDefinition, KeyColumn } from "../parse/ast.ts";

export const FORMAT = 1;
export const SYSKEY = "syskey";

export interface Column extends Omit<ColumnDefinition, "default"> {
  /** `database`: left for the engine to fill. */
  default: ColumnDefinition["default"] | "database";
  /** Quoted. */
  physical: string;
  /** PostgreSQL's type, for a column that atpc did not create. */
  native?: string;
  /** Left out of `*`. */
  isHidden?: boolean;
}

export interface Index {
  name: string;
  physical: string;
  isUnique: boolean;
  columns: KeyColumn[];
}

export interface Constraint {
  name: string;
  /** The condition, in SQL/MP. */
  text: string;
}

export interface Table {
  kind: "table";
  /** A Guardian name without its node. */
  name: string;
  /** Quoted. */
  physical: string;
  columns: Column[];
  /** Tells one row from another. */
  key: KeyColumn[];
  /** Comes before the key in the order of rows. */
  clustering: KeyColumn[];
  indexes: Index[];
  constraints: Constraint[];
  /** For a table that atpc did not create. `isVisible`: on the search path. */
  foreign?: { schema: string; table: string; isVisible: boolean };
}

export interface View {
  kind: "view";
  name: string;
  /** The CREATE VIEW statement. */
  text: string;
  /** What each name in the text meant when the view was made, and how many columns `*` had there. */
  uses: Record<string, { name: string; width: number }>;
}

export type Relation = Table | View;

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
