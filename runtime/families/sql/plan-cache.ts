import type { Catalog } from "./catalog/catalog.ts";
import type { Table } from "./catalog/model.ts";
import { Code, fail } from "./errors.ts";
import type { Statement } from "./parse/ast.ts";
import { parseStatement } from "./parse/index.ts";
import type { Position } from "./protocol.ts";
import type { Dialect } from "./translate/dialect.ts";
import { type Plan, translate, translateCurrentRow } from "./translate/index.ts";
import { type Argument, typeOfNumber } from "./values/bind.ts";

/** One statement's text, and what has been made of it. */
export interface Entry {
  statement: Statement;
  catalog?: Catalog;
  /** By what `Variant` holds; the plain plan is under "". */
  plans: Map<string, Plan>;
}

const MOST_VARIANTS = 32;

/** Statements by their text. The one that has gone longest unused makes room. */
export class PlanCache {
  readonly #entries = new Map<string, Entry>();
  readonly #dialect: Dialect;
  readonly #size: number;
  #latest: Entry | undefined;

  constructor(dialect: Dialect, size: number) {
    this.#dialect = dialect;
    this.#size = size;
  }

  parse(text: string): Entry {
    const known = this.#entries.get(text);
    if (known && known === this.#latest) return known;
    const entry = (this.#latest = known ?? { statement: parseStatement(text), plans: new Map() });
    this.#entries.delete(text);
    this.#entries.set(text, entry);
    if (this.#entries.size > this.#size) this.#entries.delete(this.#entries.keys().next().value!);
    return entry;
  }

  /** Without `args`, the plan by which the statement is described. */
  plan(entry: Entry, catalog: Catalog, args?: Argument[], isInTransaction = false): Plan {
    if (entry.catalog !== catalog || entry.plans.size > MOST_VARIANTS) entry.plans.clear();
    entry.catalog = catalog;
    const plain =
      entry.plans.get("") ?? this.#translate(entry, "", () => translate(entry.statement, catalog, this.#dialect));
    const locksRows = this.#dialect.locksRows && plain.command?.locks === true;
    const isTransactional = isInTransaction && (locksRows || plain.description.row !== undefined);
    if (!args || (!isTransactional && plain.elastic.length === 0)) return plain;
    const elasticTypes = new Map(plain.elastic.map((index) => [index, typeOfNumber(args[index])]));
    const key = [
      isTransactional,
      ...[...elasticTypes.values()].map(({ precision, scale }) => `${precision}.${scale}`),
    ].join();
    return (
      entry.plans.get(key) ??
      this.#translate(entry, key, () =>
        translate(entry.statement, catalog, this.#dialect, { isInTransaction, elasticTypes }),
      )
    );
  }

  /** The query for the row that `entry`, a change WHERE CURRENT OF, is about to change. */
  planCurrentRow(entry: Entry, catalog: Catalog, { table: name, columns }: Position, locks: boolean): Plan {
    const key = JSON.stringify([locks, columns]);
    this.plan(entry, catalog);
    return (
      entry.plans.get(key) ??
      this.#translate(entry, key, () => {
        const table = catalog.relations.find((each) => each.name === name) as Table;
        return translateCurrentRow(table, columns, locks, catalog, this.#dialect);
      })
    );
  }

  #translate(entry: Entry, key: string, make: () => Plan): Plan {
    try {
      const plan = make();
      for (const command of [plan.command, plan.opening, plan.guarded]) if (command) command.isKept = this.#size > 0;
      entry.plans.set(key, plan);
      return plan;
    } catch (error) {
      // The stack ran out, on thousands of operators in a row.
      if (error instanceof RangeError) fail(Code.INVALID, "the statement is too complex");
      throw error;
    }
  }
}
