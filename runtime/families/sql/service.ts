import { type Awaitable, after } from "../../support/awaitable.ts";
import type { Service, Session, Sessions } from "../../page/service.ts";
import { TransactionError, type TransactionId, transactionService } from "../transaction/index.ts";
import type { CompiledStatement } from "./compiled.ts";
import type { SqlSupply } from "./database.ts";
import { pageEnded } from "./engines/engine.ts";
import { Code, fail, SqlError } from "./errors.ts";
import { Executor } from "./executor.ts";
import type { Batch, Description, Fault, Position, Result, Row } from "./protocol.ts";
import type { Argument } from "./values/bind.ts";

export const sqlService: Service<SqlSession> = { name: "sql", open: (sessions) => new SqlSession(sessions) };

export interface WholeResult {
  /** As in `column_value`: every value is a string, or null. */
  rows: Row[];
  /** Rows changed. */
  count: number;
}

export function toArgument(value: unknown): Argument {
  return value === null || typeof value === "number" ? value : String(value);
}

export class SqlSession implements Session {
  /** A server module brings its own, since no page of its site may link SQL. */
  supply: SqlSupply | undefined;
  readonly #sessions: Sessions;
  #opened: Executor | undefined;
  #latest: Promise<unknown> | undefined;
  #hasEnded = false;

  constructor(sessions: Sessions) {
    this.#sessions = sessions;
    this.supply = sessions.site.supplies.sql as SqlSupply | undefined;
  }

  prepare(text: string, isSelectOnly: boolean, compiled?: CompiledStatement): Awaitable<Description | Fault> {
    try {
      const description = after(this.#executor.parse(text, compiled), (entry) => {
        if (
          entry.action.kind !== "select" &&
          (isSelectOnly || this.#sessions.site.env.DO_SQL_SELECT_ONLY !== undefined)
        )
          fail(Code.NOT_ALLOWED, "only SELECT is allowed here (DO_SQL_SELECT_ONLY)");
        return this.#executor.describe(entry);
      });
      return description instanceof Promise ? description.catch((error) => this.#toFault(error)) : description;
    } catch (error) {
      return this.#toFault(error);
    }
  }

  execute(text: string, args: Argument[], transaction?: TransactionId, position?: Position): Awaitable<Result | Fault> {
    try {
      const result = this.#run(text, args, transaction, position);
      return result instanceof Promise ? result.catch((error) => this.#toFault(error)) : result;
    } catch (error) {
      return this.#toFault(error);
    }
  }

  async fetch(cursor: number): Promise<Batch | Fault> {
    try {
      return await this.#executor.fetch(cursor);
    } catch (error) {
      return this.#toFault(error);
    }
  }

  close(cursor: number): Promise<void> {
    return this.#executor.close(cursor);
  }

  /** One at a time, though the caller may not wait between them. */
  runWhole(text: string, args: Argument[], transaction: TransactionId | undefined): Promise<WholeResult> {
    const run = async (): Promise<WholeResult> => {
      const result = await this.#run(text, args, transaction);
      const { rows, count, description } = result;
      for (let batch: Batch = result; batch.rest !== undefined;)
        rows.push(...(batch = await this.#executor.fetch(batch.rest)).rows);
      for (const row of rows) row.length = description.columns.length;
      return { rows, count };
    };
    return (this.#latest = (this.#latest ?? Promise.resolve()).then(run, run));
  }

  end(): Awaitable<void> {
    this.#hasEnded = true;
    return this.#opened?.end();
  }

  get #executor(): Executor {
    if (this.#hasEnded) throw pageEnded();
    const { site, path } = this.#sessions;
    if (!this.supply) throw new Error("the build left out the database's settings");
    return (this.#opened ??= new Executor(site, this.supply, (line) => site.log(`${path}: ${line}`)));
  }

  #run(text: string, args: Argument[], transaction: TransactionId | undefined, position?: Position): Awaitable<Result> {
    const executor = this.#executor;
    if (transaction === undefined) return executor.run(text, args, undefined, position);
    try {
      const unit = this.#sessions.of(transactionService).join(transaction, "the database", () => executor.begin());
      return executor.run(text, args, unit, position);
    } catch (error) {
      throw error instanceof TransactionError ? new SqlError(Code.FILE_SYSTEM, error.message, error.code) : error;
    }
  }

  /** Anything else, such as a wrong setting, fails the page. */
  #toFault(error: unknown): Fault {
    if (!(error instanceof SqlError)) throw error;
    const { sqlcode, fileError, message } = error;
    // These are no fault of the page's, and whoever runs the site must hear of them.
    if ((sqlcode === Code.FILE_SYSTEM || sqlcode === Code.NO_ACCESS) && !this.#hasEnded) {
      this.#sessions.site.log(`${this.#sessions.path}: SQLCODE ${sqlcode}, error ${fileError}: ${message}`);
    }
    return { sqlcode, fileError, message };
  }
}
