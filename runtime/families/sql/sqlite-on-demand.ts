import { type Engine, pageEnded, type Reader, type Visit, type Work } from "./engines/engine.ts";
import { sqliteCodec } from "./engines/sqlite/codec.ts";

type Open = typeof import("./sqlite.ts").openSqlite;

/**
 * SQLite, with its code loaded by the first read or write, so that a site on PostgreSQL never loads it.
 * Only the visits that begin before then go through the stand-ins below.
 */
export function openSqliteOnDemand(...where: Parameters<Open>): Omit<Engine, "dialect"> {
  let engine: Engine | undefined;
  let isClosed = false;
  const load = async (): Promise<Engine> => {
    const { openSqlite } = await import("./sqlite.ts");
    if (isClosed) throw pageEnded();
    return (engine ??= openSqlite(...where));
  };
  return {
    codec: sqliteCodec,
    stampLife: 0,
    visit: (...args) => engine?.visit(...args) ?? earlyVisit(onDemand(load, (loaded) => loaded.visit(...args))),
    readStamp: async (reader) => (engine ?? (await load())).readStamp(reader),
    readCatalog: async (reader) => (engine ?? (await load())).readCatalog(reader),
    async close() {
      isClosed = true;
      await engine?.close();
    },
  };
}

interface OnDemand<T> {
  made?: T;
  /** Once it is over, it is not made any more. */
  isOver?: boolean;
  get(): Promise<T>;
}

function onDemand<From, T>(source: () => Promise<From>, make: (from: From) => T): OnDemand<T> {
  const it: OnDemand<T> = {
    async get() {
      if (it.made) return it.made;
      const from = await source();
      if (it.isOver) throw pageEnded();
      return (it.made ??= make(from));
    },
  };
  return it;
}

function earlyReader(reader: OnDemand<Reader>): Reader {
  return {
    read: async (...args) => (await reader.get()).read(...args),
    readAtOnce: (...args) => reader.made?.readAtOnce?.(...args),
    stream: async (...args) => (await reader.get()).stream(...args),
  };
}

function earlyVisit(visit: OnDemand<Visit>): Visit {
  return {
    ...earlyReader(visit),
    begin: () => visit.made?.begin() ?? earlyWork(onDemand(visit.get, (made) => made.begin())),
    end() {
      visit.isOver = true;
      return visit.made?.end();
    },
  };
}

function earlyWork(work: OnDemand<Work>): Work {
  const finish = (how: "commit" | "rollback") => async (): Promise<void> => {
    work.isOver = true;
    await work.made?.[how]();
  };
  return {
    ...earlyReader(work),
    get isExclusive() {
      return work.made?.isExclusive ?? false;
    },
    lock: async (...args) => (await work.get()).lock(...args),
    write: async (...args) => (await work.get()).write(...args),
    commit: finish("commit"),
    rollback: finish("rollback"),
  };
}
