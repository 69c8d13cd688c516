import readline from "node:readline";
import { Code, fail, SqlError } from "../../../runtime/families/sql/errors.ts";
import type { Unit } from "../../../runtime/families/sql/executor.ts";
import { LONG_WAIT } from "../../../runtime/families/sql/load/loader.ts";
import { readScript, type Script, ScriptError, type Task } from "../../../runtime/families/sql/parse/script.ts";
import { Session, type SqlStep } from "../../../runtime/families/sql/parse/session.ts";
import { type Piece, Splitter } from "../../../runtime/families/sql/parse/split.ts";
import type { Batch } from "../../../runtime/families/sql/protocol.ts";
import { type History, readHistory, toHistory, writeHistory } from "../../../runtime/families/sql/scripts/history.ts";
import { gatherRows, insertRows, type RowTask } from "../../../runtime/families/sql/scripts/inserts.ts";
import { TransactionError } from "../../../runtime/families/transaction/index.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { SourceFile, type Span } from "../../diagnostics/source-file.ts";
import { count } from "../../diagnostics/wording.ts";
import { sqlFailed } from "../../families/sql/diagnostics.ts";
import type { Site } from "../../site/site.ts";
import { printFailure, SiteDatabase } from "./database.ts";
import { createPrinter, type Format, print } from "./formats.ts";
import { finderIn } from "./script-file.ts";

const VERBS = ["", "selected", "inserted", "updated", "deleted"];

/** What `atpc sql` does. Each statement commits by itself, unless it is between BEGIN WORK and COMMIT WORK. */
export class Shell {
  readonly #site: Site;
  readonly #database: SiteDatabase;
  readonly #format: Format;
  #needsSetup: boolean;
  #unit: Unit | undefined;
  /** What the dump that is being read says has been applied. */
  #dumped: History | undefined;

  /** `isSetup`: the script is the site's `setup`, which must not also run by itself. */
  constructor(site: Site, format: Format, isSetup: boolean) {
    this.#site = site;
    this.#database = new SiteDatabase(site);
    this.#format = format;
    this.#needsSetup = !isSetup;
  }

  /** Runs nothing if any statement has a syntax error, and stops at the first that fails. */
  async run(script: Script): Promise<boolean> {
    // A dump is one transaction, so it need not be read twice.
    const check = (): void => {
      for (const { kind } of readScript(script)) if (kind === "dump") return;
    };
    return (await this.#attempt(check, "Nothing was run.")) && this.#runTasks(readScript(script));
  }

  /** Reads statements from a terminal until it ends, going on after errors. */
  async converse(): Promise<void> {
    const lines = readline.createInterface({ input: process.stdin, output: process.stderr, prompt: ">> " });
    const session = new Session();
    const find = finderIn(".", this.#site);
    console.error("End each statement with a semicolon. EXIT leaves.");
    lines.prompt();
    let text = "";
    for await (const line of lines) {
      text += `${line}\n`;
      if (/^\s*(exit|e|quit)\s*;?\s*$/i.test(text)) break;
      const splitter = new Splitter("stdin");
      splitter.read(text, false);
      if (!splitter.isOpen) {
        await this.#runTasks(readScript({ name: "stdin", read: () => [text], find }, session));
        text = "";
      }
      lines.setPrompt(text === "" ? ">> " : "+> ");
      lines.prompt();
    }
    lines.close();
  }

  /** False if a transaction had to be rolled back. */
  async close(): Promise<boolean> {
    if (this.#unit) console.error("The transaction had no COMMIT WORK, and was rolled back.");
    await this.#database.close();
    return !this.#unit;
  }

  async #attempt(work: () => unknown, hint: string): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (error instanceof ScriptError)
        printDiagnostics([sqlFailed(spanIn(error.piece, error.cause.offset), error.cause, hint)]);
      else printFailure(error);
      return false;
    }
  }

  #runTasks(tasks: Iterable<Task>): Promise<boolean> {
    return this.#attempt(async () => {
      for (const task of gatherRows(tasks)) {
        try {
          // A dump brings its own tables.
          if (!Array.isArray(task) && task.kind === "dump") this.#dumped = toHistory(JSON.parse(task.history));
          else if (this.#needsSetup) await this.#database.setUp();
          this.#needsSetup = false;
          if (Array.isArray(task)) await this.#insert(task);
          else if (task.kind === "sql") await this.#runStatement(task);
        } catch (error) {
          throw error instanceof SqlError
            ? new ScriptError((Array.isArray(task) ? task[0] : task).piece, error)
            : error;
        }
      }
    }, "Nothing after this statement was run.");
  }

  /** Outside a transaction, the rows before a fault are committed, as if each had been by itself. */
  async #insert(rows: RowTask[]): Promise<void> {
    const { executor } = this.#database;
    const unit = this.#unit ?? executor.begin();
    let done = 0;
    try {
      await insertRows(executor, unit, rows, (inserted) => (done = inserted));
    } finally {
      if (!this.#unit) await finish(unit, done > 0 ? "commit" : "rollback");
      if (done > 0 && (this.#dumped || process.stdout.isTTY)) await this.#tell(`--- ${count(done, "row")} inserted.\n`);
      else await this.#tell("--- 1 row inserted.\n".repeat(done));
    }
  }

  async #runStatement({ action, text, args }: SqlStep): Promise<void> {
    if (action.kind === "work") return this.#work(action.verb);
    const { executor } = this.#database;
    const result = await executor.run(text, args, this.#unit);
    const { type, columns } = result.description;
    let rows = result.count;
    if (columns.length > 0) {
      const write = createPrinter(this.#format, result.description);
      for (let batch: Batch = result; ; batch = await executor.fetch(batch.rest)) {
        await print(write(batch.rows));
        if (type === 1) rows += batch.rows.length;
        if (batch.rest === undefined) break;
      }
    }
    await this.#tell(VERBS[type] ? `--- ${count(rows, "row")} ${VERBS[type]}.\n` : "--- Done.\n");
  }

  async #work(verb: "begin" | "commit" | "rollback"): Promise<void> {
    const { executor } = this.#database;
    const unit = this.#unit;
    if ((verb === "begin") === (unit !== undefined))
      fail(Code.NOT_ALLOWED, unit ? "a transaction is open already" : "no transaction is open");
    if (verb === "begin") return void (this.#unit = executor.begin());
    if (verb === "commit" && this.#dumped && !isBlank(this.#dumped)) {
      await executor.lockCatalog(unit!, LONG_WAIT);
      if (isBlank(await readHistory(unit!))) await writeHistory(unit!, this.#dumped);
    }
    this.#unit = this.#dumped = undefined;
    await finish(unit!, verb);
  }

  async #tell(text: string): Promise<void> {
    if (this.#format === "table") await print(text);
  }
}

function isBlank({ setup, applied }: History): boolean {
  return setup === undefined && applied.length === 0;
}

async function finish(unit: Unit, verb: "commit" | "rollback"): Promise<void> {
  try {
    await unit[verb]();
  } catch (error) {
    throw error instanceof TransactionError
      ? new SqlError(Code.FILE_SYSTEM, `the commit failed with error ${error.code}: ${error.message}`)
      : error;
  }
}

/** The rest of the script is no longer at hand, so blanks stand for it. */
function spanIn({ file, text, line, column }: Piece, offset = 0): Span {
  const before = "\n".repeat(line - 1) + " ".repeat(column - 1);
  return new SourceFile(file, before + text).span(before.length + offset);
}
