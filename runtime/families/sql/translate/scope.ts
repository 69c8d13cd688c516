import type { Catalog } from "../catalog/catalog.ts";
import type { Table, View } from "../catalog/model.ts";
import { Code, fail } from "../errors.ts";
import type { ColumnReference, Parameter } from "../parse/ast.ts";
import { type DateTimeType, type ExactType, type SqlType, TIMESTAMP } from "../values/types.ts";
import type { Dialect, Typed } from "./dialect.ts";

/** What one execution settles beyond the statement's text. */
export interface Variant {
  /** Locks mean nothing outside a transaction, and inside one a cursor remembers more of its rows. */
  isInTransaction: boolean;
  /** By parameter, for those that take the type of their value. */
  elasticTypes: ReadonlyMap<number, ExactType>;
}

/** The state of translating one statement. */
export class Translation {
  readonly catalog: Catalog;
  readonly dialect: Dialect;
  readonly variant: Variant;
  /** The type of each value to bind: the parameters, then the current time, then the key of a cursor's row. */
  readonly slots: (SqlType | undefined)[];
  readonly parameterCount: number;
  readonly elastic = new Set<number>();
  /** The tables and views that the statement itself names. */
  readonly uses: View["uses"] = {};
  locks = false;
  /** A constraint, where nothing can be bound. */
  isConstant = false;
  #aliases = 0;

  constructor(catalog: Catalog, dialect: Dialect, parameters: readonly Parameter[] = [], variant?: Variant) {
    this.catalog = catalog;
    this.dialect = dialect;
    this.variant = variant ?? { isInTransaction: false, elasticTypes: new Map() };
    this.slots = [...parameters.map(({ type }) => type), undefined];
    this.parameterCount = parameters.length;
  }

  /** No name of SQL/MP's begins with an underscore. */
  newAlias(): string {
    return `_${++this.#aliases}`;
  }

  /** No other SQL holds a NUL, so the mark is found again without parsing. */
  slot<T extends SqlType>(index: number, type: T): Typed<T> {
    if (this.isConstant) fail(Code.INVALID, "a constraint cannot depend on a parameter or on the current time");
    this.slots[index] = type;
    return { sql: this.dialect.parameter(`\0${index}\0`, type), type, isNullable: true };
  }

  now(): Typed<DateTimeType> {
    return { ...this.slot(this.parameterCount, TIMESTAMP), isNullable: false };
  }
}

export interface SortKey {
  value: Typed;
  isDescending: boolean;
}

/** The row of a table that a cursor stands on. */
export interface RowKey {
  table: Table;
  values: Typed[];
  /** The table's columns, by name. */
  columns: { name: string; value: Typed }[];
  /** Whether the query locks it, given a transaction. */
  isLocked?: boolean;
}

/** A table or view in a FROM clause. */
export interface Source {
  name: string;
  columns: { name: string; value: Typed; isHidden?: boolean }[];
  order: SortKey[];
  row?: RowKey;
  /** For a view, as in `Rows`. */
  hasSeek?: boolean;
  hasRange?: boolean;
}

/** The names that one SELECT, or one change, can see. */
export class Scope {
  readonly translation: Translation;
  readonly parent: Scope | undefined;
  /** The view whose text is being read. */
  readonly view: View | undefined;
  readonly sources: Source[] = [];
  /** In the select list, HAVING and ORDER BY, and outside any aggregate. */
  allowsAggregate = false;
  aggregates = 0;
  /** The columns that conditions test and that lead an index. */
  readonly sought: { sql: string; isRange: boolean }[] = [];
  /** Whether rows may be found by an index, whatever `sought` has. */
  hasSeek = false;
  /** Its columns that subqueries name where an aggregate is allowed. */
  readonly correlated: Typed[] = [];
  /** The SQL of the grouping expressions. */
  readonly groups = new Set<string>();
  /** Columns met where an aggregate is allowed. If rows are grouped, these must be grouping columns. */
  readonly loose: Typed[] = [];

  constructor(translation: Translation, parent?: Scope, view: View | undefined = parent?.view) {
    this.translation = translation;
    this.parent = parent;
    this.view = view;
  }

  get dialect(): Dialect {
    return this.translation.dialect;
  }

  add(source: Source): void {
    if (this.sources.some(({ name }) => name === source.name)) {
      fail(Code.AMBIGUOUS, `${source.name} stands for two tables; give one a correlation name`);
    }
    this.sources.push(source);
  }

  has({ table, name }: ColumnReference): boolean {
    return this.sources.some((source) =>
      table === undefined ? source.columns.some((column) => column.name === name) : source.name === table,
    );
  }

  resolve(reference: ColumnReference, isFromSubquery = false): Typed {
    const { table, name } = reference;
    const sources = this.sources.filter((source) => table === undefined || source.name === table);
    const found = sources.flatMap((source) =>
      source.columns
        .filter((column) => column.name === name)
        .map(({ value }) => ({ ...value, name: `${source.name}.${name}` })),
    );
    if (found.length > 1) fail(Code.AMBIGUOUS, `${name} could be ${found.map((each) => each.name).join(" or ")}`);
    if (found.length === 1) {
      if (this.allowsAggregate) this.loose.push(found[0]);
      if (this.allowsAggregate && isFromSubquery) this.correlated.push(found[0]);
      return found[0];
    }
    if (this.parent && (table === undefined || sources.length === 0)) return this.parent.resolve(reference, true);
    return fail(Code.UNKNOWN_COLUMN, `there is no column ${table ? `${table}.` : ""}${name}`);
  }
}
