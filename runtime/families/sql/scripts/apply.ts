// `setup` and the migrations. Each runs in a transaction of its own, under the catalog's lock and together with the
// record of it: of several instances one does it, and the rest wait and find it done.
import { Code, fail, SqlError } from "../errors.ts";
import type { Executor, Unit } from "../executor.ts";
import { LONG_WAIT } from "../load/loader.ts";
import { readScript, ScriptError } from "../parse/script.ts";
import { positionIn } from "../parse/split.ts";
import { digestOf, type History, readHistory, toHistory, writeHistory } from "./history.ts";
import { gatherRows, insertRows } from "./inserts.ts";

export interface ScriptText {
  name: string;
  text: string;
}

export interface Migration extends ScriptText {
  /** Digits, with no leading zeros. */
  number: string;
}

/** How the site's scripts stand to what the database has had. */
export interface Standing {
  setup: "pending" | "applied" | "edited" | "unknown" | undefined;
  migrations: { name: string; state: "applied" | "pending" | "edited" | "missing" | "late"; at?: string }[];
}

/** Runs `use` in a transaction that holds the catalog's lock, and commits unless it throws. */
export async function underLock<T>(executor: Executor, use: (unit: Unit, isEmpty: boolean) => Promise<T>): Promise<T> {
  const unit = executor.begin();
  try {
    const result = await use(unit, (await executor.lockCatalog(unit, LONG_WAIT)).isEmpty);
    await unit.commit();
    return result;
  } catch (error) {
    await unit.rollback();
    throw error;
  }
}

/** Fills the database if it is empty. */
export function applySetup(executor: Executor, setup: ScriptText & { onRun?(): void }): Promise<void> {
  return underLock(executor, async (unit, isEmpty) => {
    if (!isEmpty) return;
    setup.onRun?.();
    const history = await runWhole(executor, unit, setup, "the database was not set up");
    // A setup that made no table leaves the database empty, and will run again.
    if (unit.catalog!.isKept) await writeHistory(unit, { ...toHistory(history), setup: await digestOf(setup.text) });
  });
}

/** Applies those that are pending, in order. Throws at the first that fails; those before it stay. */
export async function applyMigrations(
  executor: Executor,
  migrations: Migration[],
  tell: (line: string) => void,
): Promise<void> {
  for (let count = 0; ; count++) {
    const applied = await underLock(executor, async (unit) => {
      const history = await readHistory(unit);
      const states = await compareMigrations(history, migrations);
      const amiss = states.find(({ state }) => state === "edited" || state === "late");
      if (amiss) throw new Error(describeAmiss(amiss));
      const next = migrations.find(({ number }) => !history.applied.some((each) => each.number === number));
      if (!next) return undefined;
      const { number, name, text } = next;
      await runWhole(executor, unit, next, "the migration was not applied");
      history.applied.push({ number, name, digest: await digestOf(text), at: new Date().toISOString() });
      await writeHistory(unit, history);
      return name;
    });
    if (applied) tell(`Applied ${applied}`);
    else return count === 0 ? tell("The database is up to date.") : undefined;
  }
}

/** `history` is undefined for an empty database. */
export async function compareScripts(
  history: History | undefined,
  setup: ScriptText | undefined,
  migrations: Migration[],
): Promise<Standing> {
  const isSame = setup && history?.setup === (await digestOf(setup.text));
  return {
    setup: setup && (!history ? "pending" : isSame ? "applied" : history.setup ? "edited" : "unknown"),
    migrations: await compareMigrations(toHistory(history), migrations),
  };
}

export function describeAmiss({ name, state }: Standing["migrations"][number]): string {
  return state === "edited"
    ? `${name} was edited after it was applied; undo the edit, and put the change in a new script`
    : `${name} has a lower number than a script that is applied already; give it the next number`;
}

export function describeEditedSetup(name: string): string {
  return `${name} was edited after it set up this database, and will not run again; put the change in a migration, or start with an empty database`;
}

async function compareMigrations({ applied }: History, migrations: Migration[]): Promise<Standing["migrations"]> {
  const states: (Standing["migrations"][number] & { number: string })[] = [];
  for (const { number, name, text } of migrations) {
    const record = applied.find((each) => each.number === number);
    const isLate = applied.some((each) => BigInt(each.number) > BigInt(number));
    const state = record
      ? record.digest === (await digestOf(text))
        ? "applied"
        : "edited"
      : isLate
        ? "late"
        : "pending";
    states.push({ number, name, state, at: record?.at });
  }
  // No fault: an older build may start beside a newer one.
  for (const { number, name, at } of applied)
    if (!migrations.some((each) => each.number === number)) states.push({ number, name, state: "missing", at });
  return states.sort((a, b) => Number(BigInt(a.number) - BigInt(b.number)));
}

/** Gives the history that the script carries, if it is a dump. */
async function runWhole(
  executor: Executor,
  unit: Unit,
  { name, text }: ScriptText,
  outcome: string,
): Promise<History | undefined> {
  let history: History | undefined;
  try {
    for (const task of gatherRows(readScript({ name, read: () => [text] }))) {
      if (Array.isArray(task)) await insertRows(executor, unit, task);
      else if (task.kind === "dump") history = JSON.parse(task.history);
      else {
        try {
          const { action } = task;
          if (action.kind === "work" && action.verb === "rollback")
            fail(Code.NOT_ALLOWED, "this script is one transaction, and cannot roll back a part");
          if (action.kind !== "work") await executor.run(task.text, task.args, unit);
        } catch (error) {
          throw error instanceof SqlError ? new ScriptError(task.piece, error) : error;
        }
      }
    }
    return history;
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    const { piece, cause } = error;
    if (cause.sqlcode === Code.FILE_SYSTEM) throw cause;
    // No page could go on without its tables, so this is no SQLCODE.
    throw new Error(`${positionIn(piece, cause.offset)}: ${outcome}: ${cause.message} (SQLCODE ${cause.sqlcode})`, {
      cause: error,
    });
  }
}
