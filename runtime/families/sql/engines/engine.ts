import type { Awaitable } from "../../../support/awaitable.ts";
import type { Participant } from "../../transaction/index.ts";
import type { Relation } from "../catalog/model.ts";
import { FORMAT } from "../catalog/model.ts";
import { Code, FileCode, SqlError } from "../errors.ts";
import type { Dialect } from "../translate/dialect.ts";
import type { Value } from "../values/bind.ts";
import type { Show } from "../values/show.ts";
import type { SqlType } from "../values/types.ts";

/** Rows fetched at a time. */
export const BATCH = 1000;
/** The first rows of a result that is known to be long. Many pages show a few and stop. */
export const FIRST_BATCH = 32;

/** Among the columns that a cursor remembers of a row, the one that names the transaction that wrote it. */
export const ROW_WRITER = "";

/** A statement in the engine's own SQL. */
export interface Command {
  sql: string;
  /** A read that must keep others from writing. */
  locks?: boolean;
  /** Worth keeping prepared, for as long as this object is used. */
  isKept?: boolean;
}

export type Cells = (string | number | null)[];

export interface Stream {
  /** Fewer rows than `count`, which is BATCH at most and by default, means the end. There may be more. */
  next(count?: number): Promise<Cells[]>;
  /** Never fails, and may be called twice. */
  close(): Promise<void>;
}

/** `seconds` is the longest wait for a lock. Faults are `SqlError`s. */
export interface Reader {
  read(command: Command, values: unknown[], seconds: number): Promise<Cells[]>;
  /** Undefined if it would have to wait, or fails in any way: `read` then waits, or tells the fault. */
  readAtOnce?(command: Command, values: unknown[], outputs: readonly SqlType[]): Cells[] | undefined;
  /** Whether `stream` might wait for a connection that `read` does not need. */
  readonly prefersRead?: boolean;
  /** Later changes do not show in it. */
  stream(command: Command, values: unknown[], seconds: number): Promise<Stream>;
}

/** A transaction. It takes a connection or a lock only when it must, and outlives a statement that fails. */
export interface Work extends Reader, Participant {
  /** Whether it has SQLite's one lock, so that nobody else can change definitions. */
  readonly isExclusive?: boolean;
  /** Takes SQLite's one lock. With `isForCatalog`, keeps others from changing definitions on any engine. */
  lock(seconds: number, isForCatalog: boolean): Promise<void>;
  /** Whether a ROW_WRITER that it has read names this very transaction. */
  isWriter?(writer: string): Promise<boolean>;
  /** All the commands or none. The result is the last one's. */
  write(commands: Command[], values: unknown[], seconds: number): Promise<{ count: number; rows: Cells[] }>;
}

/** One request's use of an engine. Its own reads belong to no transaction. */
export interface Visit extends Reader {
  begin(): Work;
  /** Undoes and releases everything, also what is still under way. */
  end(): Awaitable<void>;
}

export interface CatalogContents {
  relations: Relation[];
  stamp: string;
  edition?: number;
  isKept: boolean;
  isEmpty: boolean;
}

/** How values pass to an engine and back. Running a plan needs this, and nothing of the dialect. */
export interface Codec {
  bind(value: Value, type: SqlType): unknown;
  show(type: SqlType): Show | undefined;
}

export interface Engine {
  readonly dialect: Dialect;
  readonly codec: Codec;
  /** Milliseconds for which a stamp is trusted. */
  readonly stampLife: number;
  visit(): Visit;
  readStamp(reader: Reader): Promise<string>;
  readCatalog(reader: Reader): Promise<CatalogContents>;
  close(): Promise<void>;
}

/** Seconds that the engine's own small queries wait. */
export const SHORT_WAIT = 10;

/** Our own table: a row for each table or view, and one with no name for the format. */
export async function readKeptRelations(reader: Reader): Promise<Relation[]> {
  const rows = await reader.read({ sql: "SELECT name, definition FROM atp_catalog ORDER BY name" }, [], SHORT_WAIT);
  const format: unknown = rows[0]?.[0] === "" ? JSON.parse(rows[0][1] as string).format : undefined;
  if (format !== FORMAT) {
    throw new Error(
      `the database is in format ${format}, and this atpc knows format ${FORMAT}; use the atpc that wrote it`,
    );
  }
  return rows.slice(1).map(([, definition]) => JSON.parse(definition as string));
}

export const pageEnded = (): SqlError => new SqlError(Code.FILE_SYSTEM, "the page has ended", FileCode.UNREACHABLE);
