import { Code, FileCode, SqlError } from "../../errors.ts";
import {
  type Cells,
  type Command,
  type Engine,
  pageEnded,
  type Reader,
  type Stream,
  type Visit,
  type Work,
} from "../engine.ts";
import { readCatalog, readStamp } from "./catalog.ts";
import { postgresCodec } from "./codec.ts";
import type { Answer, Connection } from "./connection.ts";
import { Pool, type PoolSettings } from "./pool.ts";
import { Server } from "./server.ts";
import { PostgresWork } from "./work.ts";

export interface PostgresSettings extends PoolSettings {
  url: string;
  /** No statement or transaction is of use for longer than its page may run. */
  pageSeconds: number;
  /** As in workerd, where a socket belongs to the request that opened it. */
  isPerRequest: boolean;
}

const LONGEST_TIMEOUT = 0x7fffffff;
/** Milliseconds that a page with one of a pooler's sessions waits for another. */
const SECOND_SESSION_TIME = 5000;

/** True once there is nothing to wait for. workerd has a `navigator`, so no promise is shared between its requests. */
let driverLoading: Promise<void> | true | undefined;

export function openPostgres(settings: PostgresSettings): Omit<Engine, "dialect"> {
  const server = new Server(settings.url);
  const shared = settings.isPerRequest ? undefined : new Pool(server, settings);
  return {
    codec: postgresCodec,
    stampLife: 1000,
    visit: () => new PostgresVisit(shared ?? new Pool(server, settings), settings),
    readStamp: (reader) => readStamp(forDefinitions(reader)),
    readCatalog: (reader) => readCatalog(forDefinitions(reader)),
    close: async () => shared?.close(),
  };
}

/**
 * `pg` asks `navigator` whether it is in a Worker. Node 20 has none, so it makes a `Response` to find out, which loads
 * all of `fetch` and takes longer than the driver itself. So Node 20 is lent the answer that later versions give.
 */
async function loadDriver(): Promise<void> {
  const value = { userAgent: `Node.js/${process.versions.node}` };
  Object.defineProperty(globalThis, "navigator", { value, configurable: true, writable: true });
  try {
    await import("pg");
  } finally {
    if (Reflect.get(globalThis, "navigator") === value) Reflect.deleteProperty(globalThis, "navigator");
    driverLoading = true;
  }
}

function forDefinitions(reader: Reader): Reader {
  return (reader instanceof PostgresVisit && reader.lender("definitions")) || reader;
}

export class PostgresVisit implements Visit {
  /**
   * Begins a transaction. The limits free its locks if this process is frozen or cut off. With `jit`, on tables with no
   * statistics yet, PostgreSQL would spend a second compiling a query of five rows.
   */
  readonly #beginning: string;
  readonly #pool: Pool;
  readonly #settings: PostgresSettings;
  readonly #held = new Set<Connection>();
  readonly #works = new Set<PostgresWork>();
  /** Connections held or being opened. While there is one, the page has its turn in the pool. */
  #claims = 0;
  /** The long cursors outside any transaction share one of their own. */
  #browsing: { work: Work; cursors: number } | undefined;
  #hasEnded = false;

  constructor(pool: Pool, settings: PostgresSettings) {
    this.#pool = pool;
    this.#settings = settings;
    const limit = Math.min(Math.ceil(settings.pageSeconds + 5) * 1000, LONGEST_TIMEOUT);
    this.#beginning = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL jit = off; SET LOCAL statement_timeout = ${limit}; SET LOCAL idle_in_transaction_session_timeout = ${limit}`;
  }

  get prefersRead(): boolean {
    return this.lender("rows") !== undefined;
  }

  async read(command: Command, values: unknown[], seconds: number): Promise<Cells[]> {
    const lender = command.locks ? undefined : this.lender("rows");
    if (lender) return lender.read(command, values, seconds);
    const connection = await this.take();
    try {
      if (connection.hasSession) return (await connection.query(command, values, seconds)).rows;
      // Settings last only as long as a transaction here. All three are sent at once.
      const answers = await Promise.allSettled([
        this.beginOn(connection),
        connection.query(command, values, seconds),
        connection.query("COMMIT"),
      ]);
      for (const answer of answers) if (answer.status === "rejected") throw answer.reason;
      return (answers[1] as PromiseFulfilledResult<Answer>).value.rows;
    } finally {
      await this.give(connection);
    }
  }

  async stream(command: Command, values: unknown[], seconds: number): Promise<Stream> {
    const browsing = (this.#browsing ??= { work: this.begin(), cursors: 0 });
    let stream: Stream | undefined;
    let isOpen = true;
    const close = async (): Promise<void> => {
      if (!isOpen) return;
      isOpen = false;
      if (--browsing.cursors > 0) return stream?.close();
      this.#browsing = undefined;
      await browsing.work.rollback();
    };
    browsing.cursors++;
    try {
      stream = await browsing.work.stream(command, values, seconds);
      return { next: stream.next, close };
    } catch (error) {
      await close();
      throw error;
    }
  }

  begin(): Work {
    const work = new PostgresWork(this);
    this.#works.add(work);
    return work;
  }

  /** A pooler may have no second session for a page until some page gives up its first, so the first serves if it can. */
  lender(subject: "rows" | "definitions"): Work | undefined {
    return this.#pool.server.isPooled ? [...this.#works].find((work) => work.canLend(subject)) : undefined;
  }

  /** Begins a transaction. Pages that each hold one of a pooler's last sessions and want another would wait for ever. */
  async beginOn(connection: Connection, rest = ""): Promise<Answer> {
    const answer = connection.query(`${this.#beginning}; ${rest}`);
    if (connection.hasSession || this.#held.size < 2) return answer;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(poolerExhausted());
        connection.destroy();
      }, SECOND_SESSION_TIME);
    });
    return Promise.race([answer, late]).finally(() => clearTimeout(timer));
  }

  /** The transaction is over. */
  forget(work: PostgresWork): void {
    this.#works.delete(work);
  }

  async take(): Promise<Connection> {
    if (driverLoading !== true) await (driverLoading ??= "navigator" in globalThis || loadDriver());
    if (this.#hasEnded) throw pageEnded();
    if (this.#claims === 0)
      await this.#pool.turns.take(this, Math.min(this.#settings.pageSeconds, 3600) * 0.9, poolExhausted);
    this.#claims++;
    const connection = await this.#pool.take().catch((error: unknown) => {
      this.#unclaim();
      throw error;
    });
    this.#held.add(connection);
    if (!this.#hasEnded) return connection;
    await this.give(connection);
    throw pageEnded();
  }

  give(connection: Connection): Promise<void> | undefined {
    if (!this.#held.delete(connection)) return undefined;
    const closing = this.#pool.give(connection);
    this.#unclaim();
    return closing;
  }

  async end(): Promise<void> {
    this.#hasEnded = true;
    this.#pool.turns.withdraw(this);
    await Promise.all([...this.#works].map((work) => work.rollback()));
    // What is left is a read or a commit that the page did not live to see.
    await Promise.all([...this.#held].map((connection) => connection.close()));
    if (this.#settings.isPerRequest) await this.#pool.close();
  }

  #unclaim(): void {
    if (--this.#claims === 0) this.#pool.turns.give();
  }
}

function poolerExhausted(): SqlError {
  return new SqlError(
    Code.FILE_SYSTEM,
    "the pooler had no second connection for a statement outside the page's open transaction; " +
      "pass the transaction to it, or enlarge the pooler's pool",
    FileCode.TIMED_OUT,
  );
}

function poolExhausted(): SqlError {
  return new SqlError(
    Code.FILE_SYSTEM,
    "no connection to PostgreSQL came free in time (ATP_DATABASE_POOL_SIZE)",
    FileCode.TIMED_OUT,
  );
}
