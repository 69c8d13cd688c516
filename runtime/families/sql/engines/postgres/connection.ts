import type pg from "pg";
import type { Dynamic } from "../../../../support/dynamic.ts";
import { isWorker } from "../../../network/is-worker.ts";
import { Code, FileCode, lockError, SqlError } from "../../errors.ts";
import type { Cells, Command } from "../engine.ts";
import { explain } from "../messages.ts";
import { MARKER } from "./codec.ts";
import { uncached } from "./uncached.ts";

export interface Answer {
  rows: Cells[];
  rowCount: number | null;
  command: string;
}

/** Milliseconds. */
const CONNECT_TIME = 10_000;
const GOODBYE_TIME = 2000;
const AS_TEXT = { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig;

const STATES: Record<string, number> = {
  "21000": Code.SEVERAL_ROWS,
  "22001": Code.STRING_TOO_LONG,
  "22003": Code.OVERFLOW,
  "22007": Code.INVALID_DATETIME,
  "22008": Code.INVALID_DATETIME,
  "22012": Code.DIVISION_BY_ZERO,
  "23502": Code.NOT_NULL,
  "23505": Code.DUPLICATE_KEY,
};

export class Connection {
  isBroken = false;
  /** When it last answered. */
  usedAt = 0;
  /** How many statements it keeps prepared. */
  prepared = 0;
  /** Whether all its statements reach one session. Only then may it leave anything there between transactions. */
  hasSession = false;
  readonly #driver: typeof pg;
  readonly #client: pg.Client;
  readonly #names = new WeakMap<Command, string>();
  /** Should a pooler ever pass for PostgreSQL itself, a statement is then missing, and never someone else's. */
  readonly #prefix = `atp_${crypto.randomUUID()}_`;
  readonly #mayBeCached = isWorker();
  #pending = 0;

  constructor(driver: typeof pg, address: pg.ClientConfig) {
    this.#driver = driver;
    // With `pipeline`, a statement follows its savepoint without waiting for it.
    const config = {
      ...address,
      types: AS_TEXT,
      pipeline: true,
      keepAlive: true,
      connectionTimeoutMillis: CONNECT_TIME,
    };
    this.#client = new driver.Client({ ...config, fallback_application_name: "atpc" });
    for (const event of ["error", "end"] as const) this.#client.on(event as "end", () => (this.isBroken = true));
  }

  get isBusy(): boolean {
    return this.#pending > 0;
  }

  async open(): Promise<void> {
    try {
      await this.#client.connect();
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /**
   * PostgreSQL greets a client with the number of its process, for cancelling. A pooler must make one up, since the
   * process changes.
   */
  async claimSession(): Promise<boolean> {
    const greeted = Number((this.#client as Dynamic).processID) || 0;
    const sql = `SELECT set_config('jit', 'off', false) WHERE pg_backend_pid() = (${greeted})::bigint`;
    try {
      return (this.hasSession = (await this.query({ sql })).rows.length > 0);
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** Plain text may hold several statements; the answer is then of no use. */
  async query(command: Command | string, values: unknown[] = [], seconds = 0): Promise<Answer> {
    const config =
      typeof command === "string"
        ? { text: command }
        : { text: this.#mayBeCached ? uncached(command.sql) : command.sql, name: this.#nameOf(command), values };
    this.#pending++;
    try {
      return await this.#client.query({ ...config, rowMode: "array" });
    } catch (error) {
      const { code, severity } = error as pg.DatabaseError;
      // `severity` is in the server's language, so the classes that end a session count too.
      if (severity !== undefined && severity !== "FATAL" && !/^(08|57P|25P03)/.test(code!))
        throw toSqlError(error as pg.DatabaseError, seconds);
      this.destroy();
      throw unreachable(error);
    } finally {
      this.#pending--;
      this.usedAt = performance.now();
    }
  }

  /** Whether a short statement is answered soon. If not, the connection is given up. */
  async tries(text: string): Promise<boolean> {
    const timer = setTimeout(() => this.destroy(), GOODBYE_TIME);
    await this.query(text).catch(() => this.destroy());
    clearTimeout(timer);
    return !this.isBroken;
  }

  /** Whether it keeps the process alive. */
  setHeld(isHeld: boolean): void {
    (this.#client as Dynamic).connection.stream[isHeld ? "ref" : "unref"]?.();
  }

  async close(): Promise<void> {
    if (this.isBroken) return this.destroy();
    this.isBroken = true;
    this.setHeld(true);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const goodbye = this.isBusy ? this.#cancel() : this.#client.end();
    await Promise.race([
      goodbye.catch(() => {}),
      new Promise((resolve) => (timer = setTimeout(resolve, GOODBYE_TIME))),
    ]);
    clearTimeout(timer);
    this.destroy();
  }

  /**
   * A server that waits for a lock does not notice a closed socket, and would keep the locks that it has. The socket
   * stays open meanwhile, since a pooler passes the request on only for a client that it still has.
   */
  #cancel(): Promise<void> {
    const { host, port, processID, secretKey } = this.#client as Dynamic;
    const line: Dynamic = new this.#driver.Connection();
    return new Promise((resolve) => {
      line
        .on("connect", () => line.cancel(processID, secretKey))
        .on("error", resolve)
        .on("end", resolve);
      if (host.startsWith("/")) line.connect(`${host}/.s.PGSQL.${port}`);
      else line.connect(port, host);
    });
  }

  destroy(): void {
    this.isBroken = true;
    (this.#client as Dynamic).connection.stream.destroy();
  }

  #nameOf(command: Command): string | undefined {
    if (this.hasSession && command.isKept && !this.#names.has(command))
      this.#names.set(command, this.#prefix + ++this.prepared);
    return this.#names.get(command);
  }
}

export function unreachable(error: Dynamic): SqlError {
  const reason = error.message || error.code;
  return new SqlError(Code.FILE_SYSTEM, `PostgreSQL cannot be reached: ${reason}`, FileCode.UNREACHABLE);
}

function toSqlError({ code = "", message, column, constraint }: pg.DatabaseError, seconds: number): SqlError {
  const marked = /^22(P02|007)$/.test(code) && new RegExp(`${MARKER}(-8\\d{3})\\W*$`).exec(message)?.[1];
  const sqlcode = marked ? Number(marked) : STATES[code];
  if (sqlcode) return new SqlError(sqlcode, explain(sqlcode, column));
  if (code.startsWith("23")) return new SqlError(Code.CONSTRAINT, explain(Code.CONSTRAINT, constraint));
  if (code.startsWith("22")) return new SqlError(Code.BAD_ARGUMENT, explain(Code.BAD_ARGUMENT));
  if (code === "55P03") return lockError(seconds);
  const text = `PostgreSQL: ${message}`;
  if (code.startsWith("40")) return new SqlError(Code.FILE_SYSTEM, text, FileCode.LOCKED);
  if (code === "57014") return new SqlError(Code.FILE_SYSTEM, text, FileCode.TIMED_OUT);
  if (code === "53100") return new SqlError(Code.FILE_SYSTEM, text, FileCode.DISK_FULL);
  if (code === "42501" || code === "25006") return new SqlError(Code.NO_ACCESS, text, FileCode.DENIED);
  if (code === "42P01") return new SqlError(Code.UNKNOWN_TABLE, text);
  if (code === "42703") return new SqlError(Code.UNKNOWN_COLUMN, text);
  if (code === "42P07" || code === "42710") return new SqlError(Code.ALREADY_EXISTS, text);
  return /^(42|0A|2B|54)/.test(code)
    ? new SqlError(Code.INVALID, text)
    : new SqlError(Code.FILE_SYSTEM, text, FileCode.DAMAGED);
}
