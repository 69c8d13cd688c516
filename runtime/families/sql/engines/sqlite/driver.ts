import type { Dynamic } from "../../../../support/dynamic.ts";
import type { Cells } from "../engine.ts";
import { CHECKPOINT } from "./checkpoints.ts";
import { keepFaults, NO_KEEPING } from "./lost-faults.ts";

export interface Prepared {
  /** Whether it gives rows. */
  isReader: boolean;
  all(values: unknown[]): Cells[];
  iterate(values: unknown[]): Iterator<Cells>;
  /** Gives the number of rows changed. */
  run(values: unknown[]): number;
}

/** What node:sqlite and better-sqlite3 have in common. Functions get whole numbers as bigints. */
export interface Handle {
  prepare(sql: string): Prepared;
  exec(sql: string): void;
  define(name: string, run: (...args: Dynamic[]) => unknown): void;
  defineAggregate<T>(
    name: string,
    start: () => T,
    step: (state: T, value: Dynamic) => T,
    result: (state: T) => unknown,
  ): void;
  isInTransaction(): boolean;
  close(): void;
}

export type Driver = (file: string) => Handle;

/** SQLite may call any other function once for many rows, or ahead of time. */
const HAS_EFFECT = ["atp_fail", CHECKPOINT];

/** node:sqlite, if it is there and has all that we need, as it has from Node 22.16. */
export function builtInSqlite(): Dynamic {
  const sqlite: Dynamic = process.getBuiltinModule("node:sqlite");
  return sqlite?.DatabaseSync.prototype.aggregate && sqlite.StatementSync.prototype.setReturnArrays
    ? sqlite
    : undefined;
}

/** `places` are files from which better-sqlite3 may be found. It is native code, so no bundle can hold it. */
export function loadDriver(places: string[]): Driver {
  const sqlite = builtInSqlite();
  if (sqlite) return (file) => adapt(new sqlite.DatabaseSync(file), true);
  const { createRequire } = process.getBuiltinModule("node:module");
  let broken: unknown;
  for (const place of places) {
    try {
      const Database = createRequire(place)("better-sqlite3");
      // The package looks for its native part only now.
      new Database(":memory:").close();
      return (file) => adapt(new Database(file, { timeout: 0 }), false);
    } catch (error) {
      if ((error as Dynamic).code !== "MODULE_NOT_FOUND") broken ??= error;
    }
  }
  if (broken === undefined) {
    throw new Error(
      "SQLite needs Node 22.16 or later; on an earlier Node, run `npm install better-sqlite3` where the site runs",
    );
  }
  throw new Error(
    "better-sqlite3 is installed, but its native part is missing or was built for another Node. Under pnpm, run " +
      "`pnpm approve-builds` and `pnpm rebuild better-sqlite3`; under npm, `npm rebuild better-sqlite3`; " +
      "or use Node 22.16 or later, which has SQLite built in",
    { cause: broken },
  );
}

function adapt(database: Dynamic, isBuiltIn: boolean): Handle {
  const bigints = isBuiltIn ? { useBigIntArguments: true } : { safeIntegers: true };
  const { watch, check } = isBuiltIn ? keepFaults() : NO_KEEPING;
  return {
    prepare(sql) {
      const statement = database.prepare(sql);
      const isReader: boolean = isBuiltIn ? statement.columns().length > 0 : statement.reader;
      if (isBuiltIn) statement.setReturnArrays(true);
      else if (isReader) statement.raw(true);
      return {
        isReader,
        all: (values) => check(() => statement.all(...values), true),
        iterate(values) {
          const rows = statement.iterate(...values);
          return { next: () => check(() => rows.next(), false), return: () => rows.return() };
        },
        run: (values) => Number(check(() => statement.run(...values), true).changes),
      };
    },
    exec: (sql) => void database.exec(sql),
    define: (name, run) =>
      void database.function(
        name,
        { ...bigints, varargs: true, deterministic: !HAS_EFFECT.includes(name) },
        watch(run),
      ),
    defineAggregate: (name, start, step, result) =>
      void database.aggregate(name, { ...bigints, start, step: watch(step), result: watch(result) }),
    isInTransaction: () => (isBuiltIn ? database.isTransaction : database.inTransaction),
    close: () => void database.close(),
  };
}
