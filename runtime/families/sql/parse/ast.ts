import type { DateTimeType, IntervalType, Range, SqlType } from "../values/types.ts";

/** A DEFINE (`=acct`) or a Guardian name (`$data.bank.account`), in lower case. */
export type ObjectName = string;

export type Arithmetic = "+" | "-" | "*" | "/" | "**";
export type Comparison = "=" | "<>" | "<" | ">" | "<=" | ">=";
export type Aggregate = "count" | "sum" | "avg" | "min" | "max";
export type DateFormat = "default" | "usa" | "european";

export interface ColumnReference {
  kind: "column";
  table?: string;
  name: string;
}

/** Values and conditions share one tree, since `(a + b) > c` and `(a > b)` begin alike. */
export type Expression =
  | ColumnReference
  | { kind: "null" }
  | { kind: "number"; text: string }
  | { kind: "string"; text: string }
  | { kind: "temporal"; text: string; type: DateTimeType | IntervalType }
  | { kind: "parameter"; index: number }
  | { kind: "current" }
  | { kind: "negate"; operand: Expression }
  | { kind: "arithmetic"; operator: Arithmetic; left: Expression; right: Expression }
  | { kind: "concatenate"; left: Expression; right: Expression }
  | { kind: "extend"; operand: Expression; range: Range; leading?: number }
  | { kind: "units"; operand: Expression; field: number }
  | { kind: "cast"; operand: Expression; type: SqlType }
  | { kind: "call"; name: string; args: Expression[] }
  | { kind: "trim"; side: "leading" | "trailing" | "both"; character?: Expression; operand: Expression }
  | { kind: "dateformat"; operand: Expression; format: DateFormat }
  | { kind: "aggregate"; name: Aggregate; isDistinct: boolean; operand?: Expression }
  | { kind: "case"; branches: { when: Expression; result: Expression }[]; otherwise: Expression }
  | { kind: "subquery"; query: Query }
  | { kind: "list"; items: Expression[] }
  | Predicate;

export type Predicate =
  | { kind: "and" | "or"; operands: Expression[] }
  | { kind: "not"; operand: Expression }
  | { kind: "compare"; operator: Comparison; left: Expression[]; right: Expression[] }
  | { kind: "quantified"; operator: Comparison; isAll: boolean; left: Expression; query: Query }
  | { kind: "in"; left: Expression; items: Expression[] }
  | { kind: "like"; left: Expression; pattern: Expression; escape?: Expression; terminator?: Expression }
  | { kind: "is-null"; operand: Expression }
  | { kind: "exists"; query: Query };

export type SelectItem = { kind: "all"; table?: string } | { kind: "value"; value: Expression; alias?: string };

export interface TableReference {
  name: ObjectName;
  alias?: string;
  /** How it joins those before it; absent after a comma. */
  join?: { isLeft: boolean; on: Expression };
}

export interface Select {
  isDistinct: boolean;
  items: SelectItem[];
  from: TableReference[];
  where?: Expression;
  groupBy: Expression[];
  having?: Expression;
  /** REPEATABLE ACCESS, EXCLUSIVE MODE or FOR UPDATE. */
  locks: boolean;
}

export interface Query {
  first: Select | Query;
  unions: { isAll: boolean; operand: Select | Query }[];
  orderBy: { value: Expression; isDescending: boolean }[];
  /** The columns after FOR UPDATE OF. */
  forUpdate?: string[];
}

export interface KeyColumn {
  name: string;
  isDescending: boolean;
}

export interface ColumnDefinition {
  name: string;
  type: SqlType;
  isNullable: boolean;
  /** A literal, CURRENT or NULL. */
  default: Expression | "system" | "none";
  heading?: string;
}

/** Which rows an UPDATE or a DELETE is for. */
export interface Target {
  table: ObjectName;
  where?: Expression;
  cursor?: string;
}

export interface CreateTable {
  kind: "create-table";
  name: ObjectName;
  columns: ColumnDefinition[];
  key: KeyColumn[];
  clustering: KeyColumn[];
  like?: { table: ObjectName; hasConstraints: boolean };
}

export interface ViewDefinition {
  columns?: string[];
  query: Query;
  isProtection: boolean;
  hasCheckOption: boolean;
}

export type Definition =
  | CreateTable
  | { kind: "create-index"; name: ObjectName; table: ObjectName; isUnique: boolean; columns: KeyColumn[] }
  | { kind: "create-view"; name: ObjectName; view: ViewDefinition }
  | { kind: "create-constraint"; name: string; table: ObjectName; condition: Expression; text: string }
  | { kind: "add-column"; table: ObjectName; column: ColumnDefinition }
  | { kind: "drop-table" | "drop-view" | "drop-index"; name: ObjectName }
  | { kind: "drop-constraint"; name: string; table: ObjectName };

export interface Insert {
  kind: "insert";
  table: ObjectName;
  columns?: string[];
  source: Expression[] | Query;
  returnsSyskey: boolean;
}

export type Action =
  | { kind: "select"; query: Query }
  | Insert
  | ({ kind: "update"; assignments: { column: string; value: Expression }[] } & Target)
  | ({ kind: "delete" } & Target)
  | Definition
  /** `seconds` is the wait for locks that it sets: null for the default. No `table` means every table. */
  | { kind: "control"; table?: ObjectName; seconds?: number | null }
  | { kind: "lock"; table: ObjectName; isExclusive: boolean }
  | { kind: "free-resources" }
  /** Concerns only NonStop's files or its optimizer. `type` is its `statement_type`. */
  | { kind: "no-effect"; type: number; table?: ObjectName }
  | { kind: "get-version" }
  | { kind: "work"; verb: "begin" | "commit" | "rollback" };

export interface Parameter {
  name: string;
  /** From TYPE AS, or from a range of fields after it. */
  type?: SqlType;
}

export interface Statement {
  action: Action;
  parameters: Parameter[];
}
