import { once } from "node:events";
import readline from "node:readline";
import { type ClosableContext, createContext } from "../../../runtime/site/context.ts";
import { Code, fail, SqlError } from "../../../runtime/families/sql/errors.ts";
import { Executor, type Unit } from "../../../runtime/families/sql/executor.ts";
import { parseScript, type ScriptStatement } from "../../../runtime/families/sql/parse/index.ts";
import type { Batch } from "../../../runtime/families/sql/protocol.ts";
import { TransactionError } from "../../../runtime/families/transaction/index.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { count } from "../../diagnostics/wording.ts";
import { sqlFailed } from "../../families/sql/diagnostics.ts";
import { settingsOf } from "../../site/settings.ts";
import type { Site } from "../../site/site.ts";
import { SourceFile } from "../../diagnostics/source-file.ts";
import { createPrinter, type Format } from "./formats.ts";
import { sqlSupplyOf } from "../../families/sql/supply.ts";

/** A day. No page's limit binds a script. */
const SCRIPT_SECONDS = 86_400;
const VERBS = ["", "selected", "inserted", "updated", "deleted"];

/** What `atpc sql` does. Each statement commits by itself, unless it is between BEGIN WORK and COMMIT WORK. */
export class Shell {
  readonly #context: ClosableContext;
  readonly #open: () => Executor;
  readonly #format: Format;
  #executor: Executor | undefined;
  #unit: Unit | undefined;

  /** `isSetup`: the script is the site's `setup`, which must not also run by itself. */
  constructor(site: Site, format: Format, isSetup: boolean) {
    const settings = settingsOf(site);
    const limits = { ...settings.limits, pageSeconds: SCRIPT_SECONDS };
    const supply = sqlSupplyOf(site);
    this.#format = format;
    this.#context = createContext({ settings: { ...settings, limits }, env: process.env, folder: site.root });
    this.#open = () => new Executor(this.#context, isSetup ? { ...supply, setup: undefined } : supply, console.error);
  }

  /** Runs nothing if any statement has a syntax error, and stops at the first that fails. */
  async run(file: SourceFile): Promise<boolean> {
    let statement: ScriptStatement | undefined;
    try {
      for (statement of parseScript(file.text)) await this.#runStatement(statement);
      return true;
    } catch (error) {
      if (!(error instanceof Error) || error instanceof TypeError) throw error;
      if (error instanceof SqlError) {
        const hint = statement ? "Nothing after this statement was run." : "Nothing was run.";
        printDiagnostics([sqlFailed(file.span(statement?.start ?? error.offset ?? 0), error, hint)]);
      } else console.error(`error: ${error.message}`);
      return false;
    }
  }

  /** Reads statements from a terminal until it ends, going on after errors. */
  async converse(): Promise<void> {
    const lines = readline.createInterface({ input: process.stdin, output: process.stderr, prompt: ">> " });
    console.error("End each statement with a semicolon. EXIT leaves.");
    lines.prompt();
    let text = "";
    for await (const line of lines) {
      text += `${line}\n`;
      if (/^\s*(exit|quit)\s*;?\s*$/i.test(text)) break;
      if (/;\s*$/.test(line)) {
        await this.run(new SourceFile("stdin", text));
        text = "";
      }
      lines.setPrompt(text.trim() === "" ? ">> " : "+> ");
      lines.prompt();
    }
    lines.close();
  }

  /** False if a transaction had to be rolled back. */
  async close(): Promise<boolean> {
    if (this.#unit) console.error("The transaction had no COMMIT WORK, and was rolled back.");
    await this.#executor?.end();
    await this.#context.close();
    return !this.#unit;
  }

  async #runStatement({ action, text }: ScriptStatement): Promise<void> {
    const executor = (this.#executor ??= this.#open());
    if (action.kind === "work") return this.#work(executor, action.verb);
    const result = await executor.run(text, [], this.#unit);
    const { type, columns } = result.description;
    let rows = result.count;
    if (columns.length > 0) {
      const print = createPrinter(this.#format, result.description);
      for (let batch: Batch = result; ; batch = await executor.fetch(batch.rest)) {
        if (!process.stdout.write(print(batch.rows))) await once(process.stdout, "drain");
        if (type === 1) rows += batch.rows.length;
        if (batch.rest === undefined) break;
      }
    }
    if (this.#format === "table") console.log(VERBS[type] ? `--- ${count(rows, "row")} ${VERBS[type]}.` : "--- Done.");
  }

  async #work(executor: Executor, verb: "begin" | "commit" | "rollback"): Promise<void> {
    const unit = this.#unit;
    if ((verb === "begin") === (unit !== undefined))
      fail(Code.NOT_ALLOWED, unit ? "a transaction is open already" : "no transaction is open");
    if (verb === "begin") return void (this.#unit = executor.begin());
    this.#unit = undefined;
    try {
      await unit![verb]();
    } catch (error) {
      throw error instanceof TransactionError
        ? new SqlError(Code.FILE_SYSTEM, `the commit failed with error ${error.code}: ${error.message}`)
        : error;
    }
  }
}
