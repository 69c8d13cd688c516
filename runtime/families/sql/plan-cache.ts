import type { Awaitable } from "../../support/awaitable.ts";
import type { Catalog } from "./catalog/catalog.ts";
import type { Table } from "./catalog/model.ts";
import { commandsOf, type CompiledStatement, type EngineKind, type Outline, unpackPlan } from "./compiled.ts";
import type { Command } from "./engines/engine.ts";
import { Code, fail } from "./errors.ts";
import type { Definition, Statement } from "./parse/ast.ts";
import type { Position } from "./protocol.ts";
import type { Plan } from "./translate/index.ts";
import type { Variant } from "./translate/scope.ts";
import { type Argument, typeOfNumber } from "./values/bind.ts";

type Translator = typeof import("./translator.ts");

/** One statement's text, and what has been made of it. */
export interface Entry extends Outline {
  text: string;
  /** Absent for as long as the build's plans will do. */
  statement?: Statement;
  catalog?: Catalog;
  /** By what `Variant` holds; the plain plan is under "". */
  plans: Map<string, Plan>;
}

const MOST_VARIANTS = 32;

/** Statements by their text. The one that has gone longest unused makes room. */
export class PlanCache {
  readonly #entries = new Map<string, Entry>();
  /** These are part of the pages' code, so keeping them all costs nothing. */
  readonly #compiled = new Map<string, CompiledStatement>();
  readonly #engine: EngineKind;
  readonly #size: number;
  #translator: Translator | undefined;
  #latest: Entry | undefined;

  constructor(engine: EngineKind, size: number) {
    this.#engine = engine;
    this.#size = size;
  }

  /** `compiled` is what the build made of the text. It need be given only once. */
  parse(text: string, compiled?: CompiledStatement): Awaitable<Entry> {
    const known = this.#entries.get(text);
    if (known) return known === this.#latest ? known : this.#keep(known);
    if (compiled) this.#compiled.set(text, compiled);
    const outline = this.#compiled.get(text);
    if (outline) {
      return this.#keep({ text, action: outline.action, parameterCount: outline.parameterCount, plans: new Map() });
    }
    if (!this.#translator) return this.#load().then(() => this.parse(text));
    const statement = this.#translator.parseStatement(text);
    const { action, parameters } = statement;
    return this.#keep({ text, action, parameterCount: parameters.length, statement, plans: new Map() });
  }

  /** Without `args`, the plan by which the statement is described. */
  async plan(entry: Entry, catalog: Catalog, args?: Argument[], isInTransaction = false): Promise<Plan> {
    return (
      this.planAtOnce(entry, catalog, args, isInTransaction) ??
      (await this.#load(), this.planAtOnce(entry, catalog, args, isInTransaction)!)
    );
  }

  /** Undefined if it takes the translator, and that is not loaded yet. */
  planAtOnce(entry: Entry, catalog: Catalog, args?: Argument[], isInTransaction = false): Plan | undefined {
    if (entry.catalog !== catalog || entry.plans.size > MOST_VARIANTS) entry.plans.clear();
    entry.catalog = catalog;
    const plain = entry.plans.get("") ?? this.#make(entry, "", catalog);
    if (!plain || !args) return plain;
    const isTransactional = isInTransaction && dependsOnTransaction(plain);
    if (!isTransactional && plain.elastic.length === 0) return plain;
    const elasticTypes = new Map(plain.elastic.map((index) => [index, typeOfNumber(args[index])]));
    const key = [
      isTransactional,
      ...[...elasticTypes.values()].map(({ precision, scale }) => `${precision}.${scale}`),
    ].join();
    return entry.plans.get(key) ?? this.#make(entry, key, catalog, { isInTransaction, elasticTypes });
  }

  /** The query for the row that `entry`, a change WHERE CURRENT OF, is about to change. */
  async planCurrentRow(entry: Entry, catalog: Catalog, position: Position, locks: boolean): Promise<Plan> {
    const { translateCurrentRow, dialects } = this.#translator ?? (await this.#load());
    const key = JSON.stringify([locks, position.columns]);
    this.planAtOnce(entry, catalog);
    const table = catalog.relations.find((each) => each.name === position.table) as Table;
    return (
      entry.plans.get(key) ??
      this.#add(entry, key, translateCurrentRow(table, position.columns, locks, catalog, dialects[this.#engine]))
    );
  }

  async planDefinition(action: Definition, text: string, catalog: Catalog): Promise<Command[]> {
    const { commandsFor, dialects } = this.#translator ?? (await this.#load());
    return commandsFor(action, text, catalog, dialects[this.#engine]);
  }

  async #load(): Promise<Translator> {
    return (this.#translator = await import("./translator.ts"));
  }

  #keep(entry: Entry): Entry {
    this.#entries.delete(entry.text);
    this.#entries.set(entry.text, (this.#latest = entry));
    if (this.#entries.size > this.#size) this.#entries.delete(this.#entries.keys().next().value!);
    return entry;
  }

  #make(entry: Entry, key: string, catalog: Catalog, variant?: Variant): Plan | undefined {
    const compiled = variant?.elasticTypes.size ? undefined : this.#compiled.get(entry.text);
    const unpacked = compiled && unpackPlan(compiled, catalog, this.#engine, variant !== undefined);
    if (unpacked || !this.#translator) return unpacked && this.#add(entry, key, unpacked);
    const { parseStatement, translate, dialects } = this.#translator;
    try {
      const statement = (entry.statement ??= parseStatement(entry.text));
      return this.#add(entry, key, translate(statement, catalog, dialects[this.#engine], variant));
    } catch (error) {
      // The stack ran out, on thousands of operators in a row.
      if (error instanceof RangeError) fail(Code.INVALID, "the statement is too complex");
      throw error;
    }
  }

  #add(entry: Entry, key: string, plan: Plan): Plan {
    for (const command of commandsOf(plan)) command.isKept = this.#size > 0;
    entry.plans.set(key, plan);
    return plan;
  }
}

/** Only in a transaction does a query lock its rows, and a cursor remember all of them. */
export function dependsOnTransaction({ command, description }: Plan): boolean {
  return command?.locks === true || description.row !== undefined;
}
