import { supervisionOfThread } from "../../../../support/supervision.ts";
import { Code, fail, FileCode } from "../../errors.ts";
import type { SqlType } from "../../values/types.ts";
import {
  type CatalogContents,
  type Cells,
  type Command,
  type Engine,
  pageEnded,
  type Reader,
  readKeptRelations,
  SHORT_WAIT,
  type Stream,
  type Visit,
  type Work,
} from "../engine.ts";
import { Turns } from "../turns.ts";
import { sqliteCodec } from "./codec.ts";
import { Connection, patiently } from "./connection.ts";
import { sqliteDialect } from "./dialect.ts";
import { type Driver, loadDriver } from "./driver.ts";
import { SqliteWork } from "./work.ts";

/** Long cursors that may each have a connection. Any more are copied to temporary tables. */
const MOST_CURSOR_CONNECTIONS = 16;
const STAMP: Command = { sql: "PRAGMA schema_version", isKept: true };

/** `location` is a path from `folder`, or `:memory:`. `driverPath` is where the build found better-sqlite3. */
export function openSqlite(location: string, folder: string | undefined, driverPath: string | undefined): Engine {
  const [fs, path, os] = [
    process.getBuiltinModule("node:fs"),
    process.getBuiltinModule("node:path"),
    process.getBuiltinModule("node:os"),
  ];
  const places = [
    import.meta.url,
    path.resolve(folder ?? "", "_"),
    path.resolve("_"),
    ...(driverPath ? [driverPath] : []),
  ];
  const driver = loadDriver(places);
  // Connections cannot share SQLite's own memory databases in WAL mode.
  const scratch = location === ":memory:" ? fs.mkdtempSync(path.join(os.tmpdir(), "atp-db-")) : undefined;
  const file = scratch ? path.join(scratch, "site.db") : path.resolve(folder ?? "", location);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
  } catch (error) {
    fail(Code.NO_ACCESS, `the database's folder cannot be made: ${(error as Error).message}`, FileCode.DENIED);
  }
  return new SqliteEngine(driver, file, () => scratch && fs.rmSync(scratch, { recursive: true, force: true }));
}

/** One connection writes, for one transaction at a time. Another serves the reads that finish at once. */
export class SqliteEngine implements Engine {
  readonly dialect = sqliteDialect;
  readonly codec = sqliteCodec;
  readonly stampLife = 0;
  readonly turns = new Turns(1);
  /** The visit whose statement is under way on any connection but the writer. */
  reading: SqliteVisit | undefined;
  /** Those that have begun a transaction, and have not ended. */
  readonly working = new Set<SqliteVisit>();
  readonly #supervision = supervisionOfThread();
  readonly #connect: (visitOf?: () => SqliteVisit | undefined) => Connection;
  readonly #remove: () => void;
  readonly #all: Connection[] = [];
  readonly #spare: Connection[] = [];
  #reader: Connection | undefined;
  #writer: Connection | undefined;
  #isClosed = false;

  constructor(driver: Driver, file: string, remove: () => void) {
    this.#remove = remove;
    this.#connect = (visitOf = () => this.reading) => {
      if (this.#isClosed) throw pageEnded();
      this.#all.push(new Connection(driver(file), () => visitOf()?.checkLimits?.()));
      return this.#all.at(-1)!;
    };
  }

  get reader(): Connection {
    return (this.#reader ??= this.#connect());
  }

  get openReader(): Connection | undefined {
    return this.#reader;
  }

  get writer(): Connection {
    return (this.#writer ??= this.#connect(() => [...this.working].find(({ writing }) => writing?.isExclusive)));
  }

  visit(): Visit {
    return new SqliteVisit(this, this.#supervision.checkCaller);
  }

  openCursor(command: Command, values: unknown[]): Stream {
    const connection = this.#spare.at(-1) ?? (this.#all.length < MOST_CURSOR_CONNECTIONS ? this.#connect() : undefined);
    if (!connection) return this.reader.spool(command, values);
    if (this.#spare.length === 0) this.#spare.push(connection);
    const stream = connection.iterate(command, values, () => this.#spare.push(connection));
    this.#spare.pop();
    return stream;
  }

  async readStamp(reader: Reader): Promise<string> {
    return String((await reader.read(STAMP, [], SHORT_WAIT))[0][0]);
  }

  async readCatalog(reader: Reader): Promise<CatalogContents> {
    const stamp = await this.readStamp(reader);
    const ask = async (sql: string): Promise<unknown[]> => (await reader.read({ sql }, [], SHORT_WAIT)).flat();
    const names = await ask("SELECT name FROM sqlite_schema WHERE type = 'table' OR name = 'atp_edition'");
    const isKept = names.includes("atp_catalog");
    // Before the relations: if they change meanwhile, it must be the edition that is out of date.
    const [edition] = names.includes("atp_edition") ? await ask("SELECT edition FROM atp_edition") : [];
    const relations = isKept ? await readKeptRelations(reader) : [];
    return { stamp, edition: edition as number | undefined, isKept, isEmpty: names.length === 0, relations };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#reader = this.#writer = undefined;
    for (const { handle } of this.#all.splice(0)) handle.close();
    this.#remove();
  }
}

export class SqliteVisit implements Visit {
  /** The transaction that is the writer, or waits to be. */
  writing: SqliteWork | undefined;
  hasEnded = false;
  readonly checkLimits: (() => void) | undefined;
  readonly #engine: SqliteEngine;
  readonly #streams: Stream[] = [];

  constructor(engine: SqliteEngine, checkLimits: (() => void) | undefined) {
    this.#engine = engine;
    this.checkLimits = checkLimits;
  }

  read(command: Command, values: unknown[]): Promise<Cells[]> {
    // A reader meets a lock only while another process opens or closes the file.
    return patiently(SHORT_WAIT, () => this.#asReader().reader.prepare(command).all(values));
  }

  readAtOnce(command: Command, values: unknown[], outputs: readonly SqlType[]): Cells[] | undefined {
    return this.#asReader().openReader?.readAtOnce(command, values, outputs);
  }

  stream(command: Command, values: unknown[]): Promise<Stream> {
    return patiently(SHORT_WAIT, () => {
      if (this.hasEnded) throw pageEnded();
      const stream = this.#asReader().openCursor(command, values);
      this.#streams.push(stream);
      return { next: (count) => (this.#asReader(), stream.next(count)), close: () => stream.close() };
    });
  }

  begin(): Work {
    this.#engine.working.add(this);
    return new SqliteWork(this.#engine, this);
  }

  end(): void {
    this.hasEnded = true;
    for (const stream of this.#streams) void stream.close();
    this.#engine.working.delete(this);
    this.writing?.rollback();
  }

  #asReader(): SqliteEngine {
    this.#engine.reading = this;
    return this.#engine;
  }
}
