import type { Awaitable } from "../../support/awaitable.ts";
import type { SiteContext } from "../../support/settings.ts";
import { FileError, type Participant, TransactionError } from "../transaction/index.ts";
import type { Catalog } from "./catalog/catalog.ts";
import { type CompiledStatement, isDefinition } from "./compiled.ts";
import { CurrentRows } from "./current-row.ts";
import { Database, type SqlSupply } from "./database.ts";
import { BATCH, type Cells, type Codec, FIRST_BATCH, type Stream, type Visit, type Work } from "./engines/engine.ts";
import { Code, fail, SqlError } from "./errors.ts";
import type { Entry } from "./plan-cache.ts";
import type { Batch, Description, Position, Result, Row } from "./protocol.ts";
import { runSetup } from "./setup.ts";
import type { Plan } from "./translate/index.ts";
import { type Argument, bindValue, type Value } from "./values/bind.ts";
import { currentMoment } from "./values/datetime.ts";

/** The database's part in a transaction. */
export interface Unit extends Participant {
  work: Work;
  currentRows: CurrentRows;
  /** Once it has changed definitions: the catalog as it alone sees it. */
  catalog?: Catalog;
  /** The catalog as it was found under SQLite's lock. It needs no second look. */
  settled?: Catalog;
}

/** SQL/MP's own wait for a lock. */
const LONGEST_DEFAULT_WAIT = 60;
/** A day: as good as for ever, and within what timers and PostgreSQL take. */
const LONGEST_WAIT = 86_400;

/** Milliseconds. */
const DESCRIPTION_LIFE = 1000;

/** Whether a query's latest result was longer than a batch. Such a query skips its opening, so that it runs only once. */
const wasLong = new WeakMap<Plan, boolean>();

/** Runs SQL/MP statements for one request or one script. Its faults are `SqlError`s. */
export class Executor {
  readonly #site: SiteContext;
  readonly #log: (line: string) => void;
  readonly #database: Database;
  readonly #visit: Visit;
  readonly #cursors = new Map<number, { stream: Stream; plan: Plan; unit?: Unit; fetched: number }>();
  /** From CONTROL TABLE, by table, or under "" for all. */
  readonly #waits = new Map<string, number>();
  #cursorCount = 0;
  /** The transaction that is changing definitions. A statement is prepared with none, and must see its tables. */
  #defining: Unit | undefined;

  constructor(site: SiteContext, supply: SqlSupply, log: (line: string) => void) {
    this.#site = site;
    this.#log = log;
    this.#database = site.shared("sql", () => new Database(site, supply));
    this.#visit = this.#database.engine.visit();
  }

  parse(text: string, compiled?: CompiledStatement): Awaitable<Entry> {
    return this.#database.plans.parse(text, compiled);
  }

  /** A recent description will do, since running the statement looks at the catalog again. */
  describe(entry: Entry): Awaitable<Description> {
    const { catalog, checkedAt } = this.#database;
    const isRecent = entry.catalog === catalog && !this.#defining && performance.now() - checkedAt < DESCRIPTION_LIFE;
    const known = isRecent ? entry.plans.get("") : undefined;
    return known?.description ?? this.#plan(entry, this.#defining).then((plan) => plan.description);
  }

  begin(): Unit {
    const work = this.#visit.begin();
    const finish = (how: "commit" | "rollback") => async (): Promise<void> => {
      // The engine closes a transaction's cursors with it.
      for (const [number, cursor] of this.#cursors) if (cursor.unit === unit) this.#cursors.delete(number);
      if (this.#defining === unit) this.#defining = undefined;
      try {
        await work[how]();
      } finally {
        if (unit.catalog) this.#database.checkedAt = -Infinity;
      }
    };
    const unit: Unit = {
      work,
      currentRows: new CurrentRows(work),
      commit: finish("commit"),
      rollback: finish("rollback"),
    };
    return unit;
  }

  /** Without `unit`, the statement commits by itself. */
  run(text: string, args: Argument[], unit?: Unit, position?: Position): Awaitable<Result> {
    const entry = this.parse(text);
    if (entry instanceof Promise) return entry.then(() => this.run(text, args, unit, position));
    if (args.length !== entry.parameterCount)
      throw new TypeError(`the statement takes ${entry.parameterCount} values, and was given ${args.length}`);
    return this.#queryAtOnce(entry, args, unit) ?? this.#run(text, entry, args, unit, position);
  }

  async fetch(number: number, count: number = BATCH): Promise<Batch> {
    const cursor = this.#cursors.get(number) ?? fail(Code.CURSOR_STATE, "the cursor is not open");
    const { stream, plan } = cursor;
    let cells: Cells[] = [];
    try {
      cells = await stream.next(count);
    } finally {
      if (cells.length < count) await this.close(number);
    }
    const rest = cells.length < count ? undefined : number;
    cursor.fetched += cells.length;
    if (rest === undefined || cursor.fetched >= BATCH) wasLong.set(plan, cursor.fetched >= BATCH);
    return { rows: toRows(cells, plan, this.#database.engine.codec), rest };
  }

  async close(number: number): Promise<void> {
    const cursor = this.#cursors.get(number);
    this.#cursors.delete(number);
    await cursor?.stream.close();
  }

  /** Keeps others from changing definitions until `unit` ends, and gives it the catalog as it then is. */
  async lockCatalog(unit: Unit, seconds: number = this.#waitFor([])): Promise<{ isEmpty: boolean }> {
    await unit.work.lock(seconds, true);
    return this.#readOwnCatalog(unit);
  }

  end(): Awaitable<void> {
    return this.#visit.end();
  }

  /** Most queries on SQLite: no waiting, and one call of the driver. Any hitch leaves no trace, and is for `#run`. */
  #queryAtOnce(entry: Entry, args: Argument[], unit: Unit | undefined): Awaitable<Result> | undefined {
    const database = this.#database;
    const { catalog } = database;
    if (!catalog || entry.catalog !== catalog || unit?.catalog || !entry.plans.get("")?.guarded) return undefined;
    let plan: Plan | undefined, values: unknown[];
    try {
      plan = database.plans.planAtOnce(entry, catalog, args, unit !== undefined);
      if (!plan || (wasLong.get(plan) ?? plan.mayBeLong)) return undefined;
      values = this.#bind(plan, args, undefined, true);
    } catch {
      return undefined;
    }
    const cells = (unit?.work ?? this.#visit).readAtOnce?.(plan.guarded!, values, plan.outputs);
    return cells && this.#toResult(plan, cells, values, unit);
  }

  async #run(text: string, entry: Entry, args: Argument[], unit?: Unit, position?: Position): Promise<Result> {
    const { action } = entry;
    const plan = await this.#plan(entry, unit, args);
    if (plan.opening)
      return this.#query(unit && plan.opening.locks ? await this.#lock(entry, plan, unit, args) : plan, args, unit);
    if (!plan.command && !isDefinition(action)) return this.#control(action, plan);
    if (unit) return this.#change(text, entry, plan, args, unit, position);
    if (action.kind === "lock") fail(Code.FILE_SYSTEM, "LOCK TABLE needs a transaction", FileError.NO_TRANSACTION);
    const own = this.begin();
    try {
      const result = await this.#change(text, entry, plan, args, own, position);
      // The lock ends here, so a further change of this row must know what this one left.
      if (position) result.seen = await this.#readCurrentRow(entry, position, own, true);
      await own.commit();
      return result;
    } catch (error) {
      await own.rollback();
      throw error instanceof TransactionError ? new SqlError(Code.FILE_SYSTEM, error.message, error.code) : error;
    }
  }

  async #readOwnCatalog(unit: Unit): Promise<{ isEmpty: boolean }> {
    const contents = await this.#database.engine.readCatalog(unit.work);
    unit.catalog = this.#database.toCatalog(contents);
    this.#defining = unit;
    return contents;
  }

  async #plan(entry: Entry, unit: Unit | undefined, args?: Argument[]): Promise<Plan> {
    const { plans } = this.#database;
    const catalog = unit?.catalog ?? unit?.settled ?? (await this.#currentCatalog());
    try {
      return await plans.plan(entry, catalog, args, unit !== undefined);
    } catch (error) {
      // Another process may just have made the table.
      const isUnknown =
        error instanceof SqlError && (error.sqlcode === Code.UNKNOWN_TABLE || error.sqlcode === Code.UNKNOWN_COLUMN);
      if (!isUnknown || unit?.catalog) throw error;
      this.#database.checkedAt = -Infinity;
      return plans.plan(entry, await this.#currentCatalog(), args, unit !== undefined);
    }
  }

  async #currentCatalog(): Promise<Catalog> {
    const database = this.#database;
    const { engine, catalog, setup } = database;
    const now = performance.now();
    if (catalog && now - database.checkedAt < engine.stampLife) return catalog;
    if (catalog && (await engine.readStamp(this.#visit)) === catalog.stamp) {
      database.checkedAt = now;
      return catalog;
    }
    let contents = await engine.readCatalog(this.#visit);
    if (contents.isEmpty && setup) {
      await runSetup(this, setup);
      contents = await engine.readCatalog(this.#visit);
    }
    if (database.catalog?.stamp !== contents.stamp) database.catalog = database.toCatalog(contents);
    database.checkedAt = now;
    return database.catalog;
  }

  /** While SQLite's lock was awaited a table may have been made anew, with other scales. So it is planned again. */
  async #lock(entry: Entry, plan: Plan, unit: Unit, args: Argument[]): Promise<Plan> {
    await unit.work.lock(this.#waitFor(plan.tables), false);
    if (unit.work.isExclusive && !unit.catalog) unit.settled ??= await this.#currentCatalog();
    return this.#plan(entry, unit, args);
  }

  async #query(plan: Plan, args: Argument[], unit: Unit | undefined): Promise<Result> {
    const values = this.#bind(plan, args);
    const reader = unit?.work ?? this.#visit;
    const skipsOpening = (wasLong.get(plan) ?? plan.mayBeLong) && !reader.prefersRead;
    const cells = skipsOpening ? undefined : await reader.read(plan.opening!, values, this.#waitFor(plan.tables));
    return this.#toResult(plan, cells, values, unit);
  }

  /** `cells` are those of the plan's opening, if that was run. */
  #toResult(plan: Plan, cells: Cells[] | undefined, values: unknown[], unit: Unit | undefined): Awaitable<Result> {
    const { description, command } = plan;
    const locks = command!.locks === true;
    const isHeld = unit !== undefined && (plan.locksRow === true || unit.work.isExclusive === true);
    if (cells && cells.length <= BATCH)
      return { description, count: 0, locks, isHeld, rows: toRows(cells, plan, this.#database.engine.codec) };
    if (cells) wasLong.set(plan, true);
    return (unit?.work ?? this.#visit).stream(command!, values, this.#waitFor(plan.tables)).then(async (stream) => {
      this.#cursors.set(++this.#cursorCount, { stream, plan, unit, fetched: 0 });
      const count = wasLong.get(plan) ? FIRST_BATCH : BATCH;
      return { description, count: 0, locks, isHeld, ...(await this.fetch(this.#cursorCount, count)) };
    });
  }

  async #change(
    text: string,
    entry: Entry,
    first: Plan,
    args: Argument[],
    unit: Unit,
    position?: Position,
  ): Promise<Result> {
    const { action } = entry;
    if (isDefinition(action)) {
      if (action.kind !== "create-table" && action.kind !== "create-view") await this.#closeCursors();
      if (!unit.catalog) await this.lockCatalog(unit);
      await unit.work.write(
        await this.#database.plans.planDefinition(action, text, unit.catalog!),
        [],
        this.#waitFor([]),
      );
      await this.#readOwnCatalog(unit);
      return nothing(first);
    }
    const plan = await this.#lock(entry, first, unit, args);
    const { description } = plan;
    if (description.cursor !== undefined && position?.table !== plan.target) {
      fail(Code.CURSOR_STATE, `${description.cursor} is no cursor on ${plan.target}`);
    }
    const values = this.#bind(plan, args, position);
    if (position?.seen !== undefined) {
      await unit.currentRows.requireUnchanged(position, (locks) => this.#readCurrentRow(entry, position, unit, locks));
    }
    const { count, rows } = await unit.work.write([plan.command!], values, this.#waitFor(plan.tables));
    if (count > 0 && (action.kind === "update" || action.kind === "delete"))
      unit.currentRows.noteChange(plan.target!, position);
    return {
      description,
      count,
      locks: true,
      rows: description.columns.length > 0 ? toRows(rows.slice(-1), plan, this.#database.engine.codec) : [],
    };
  }

  async #readCurrentRow(entry: Entry, position: Position, unit: Unit, locks: boolean): Promise<Row | null> {
    const { plans } = this.#database;
    const catalog = unit.catalog ?? unit.settled ?? this.#database.catalog!;
    const seconds = this.#waitFor((await plans.plan(entry, catalog)).tables);
    const plan = await plans.planCurrentRow(entry, catalog, position, locks);
    const cells = await (locks ? unit.work : this.#visit).read(plan.command!, this.#bind(plan, [], position), seconds);
    return toRows(cells, plan, this.#database.engine.codec)[0] ?? null;
  }

  async #control(action: Entry["action"], plan: Plan): Promise<Result> {
    if (action.kind === "work")
      fail(Code.NOT_ALLOWED, `${action.verb.toUpperCase()} WORK cannot be used here; use atp.transaction`);
    if (action.kind === "control" && action.seconds !== undefined) {
      if (plan.target === undefined) this.#waits.clear();
      this.#waits.set(plan.target ?? "", Math.min(action.seconds ?? this.#defaultWait, LONGEST_WAIT));
    }
    if (action.kind === "free-resources") await this.#closeCursors();
    return { ...nothing(plan), closesCursors: action.kind === "free-resources" };
  }

  async #closeCursors(): Promise<void> {
    for (const number of this.#cursors.keys()) await this.close(number);
  }

  #bind(
    { slots, placeholders, description }: Plan,
    args: Argument[],
    position?: Position,
    isStrict = this.#site.settings.strictData,
  ): unknown[] {
    if (slots.length === 0) return [];
    const { codec } = this.#database.engine;
    const values = slots.map((type, slot): Value => {
      if (!type) return null;
      if (slot === args.length) return currentMoment();
      const name = (): string => `?${description.variables[slot]?.name || slot + 1}`;
      try {
        return bindValue(
          slot < args.length ? args[slot] : position!.key[slot - args.length - 1],
          type,
          (error, outcome) => {
            if (isStrict) throw error;
            this.#log(`${name()}: ${error.message}, so ${outcome} (strictData makes this an error)`);
          },
        );
      } catch (error) {
        throw error instanceof SqlError ? new SqlError(error.sqlcode, `${name()}: ${error.message}`) : error;
      }
    });
    return placeholders.map((slot) => codec.bind(values[slot], slots[slot]!));
  }

  /** Short of the page's own limit, so that the page hears of the lock. */
  get #defaultWait(): number {
    return Math.min(LONGEST_DEFAULT_WAIT, Math.ceil((this.#site.settings.limits.pageSeconds * 2000) / 3) / 1000);
  }

  #waitFor(tables: string[]): number {
    const general = this.#waits.get("") ?? this.#defaultWait;
    return this.#waits.size === 0 || tables.length === 0
      ? general
      : Math.min(...tables.map((name) => this.#waits.get(name) ?? general));
  }
}

function nothing({ description }: Plan): Result {
  return { description, count: 0, locks: false, rows: [] };
}

/** In place, and column by column, so that each loop calls one function. */
function toRows(rows: Cells[], { outputs }: Plan, codec: Codec): Row[] {
  for (let column = 0; column < outputs.length; column++) {
    const show = codec.show(outputs[column]);
    if (!show) continue;
    for (const row of rows) {
      const cell = row[column];
      if (cell !== null) row[column] = show(cell);
    }
  }
  return rows as Row[];
}
