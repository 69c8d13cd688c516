import type { Setup } from "./database.ts";
import { Code, fail, SqlError } from "./errors.ts";
import type { Executor } from "./executor.ts";
import { parseScript } from "./parse/index.ts";

/** Seconds that an instance waits while another sets the database up. */
const SETUP_WAIT = 600;

/** Fills an empty database in one transaction, under a lock: of several instances one does it, and the rest wait. */
export async function runSetup(executor: Executor, { name, text, onRun }: Setup): Promise<void> {
  const unit = executor.begin();
  let start = 0;
  try {
    if ((await executor.lockCatalog(unit, SETUP_WAIT)).isEmpty) {
      onRun();
      for (const statement of parseScript(text)) {
        ({ start } = statement);
        const { action } = statement;
        if (action.kind === "work" && action.verb === "rollback")
          fail(Code.NOT_ALLOWED, "setup is one transaction, and cannot roll back a part");
        if (action.kind !== "work") await executor.run(statement.text, [], unit);
      }
    }
    await unit.commit();
  } catch (error) {
    await unit.rollback();
    if (!(error instanceof SqlError) || error.sqlcode === Code.FILE_SYSTEM) throw error;
    // No page could go on without its tables, so this is no SQLCODE.
    const lines = text.slice(0, error.offset ?? start).split(/\r\n?|\n/);
    const position = `${name}:${lines.length}:${lines.at(-1)!.length + 1}`;
    throw new Error(`${position}: the database was not set up: ${error.message} (SQLCODE ${error.sqlcode})`, {
      cause: error,
    });
  }
}
