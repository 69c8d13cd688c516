import type { Catalog } from "../../../runtime/families/sql/catalog/catalog.ts";
import { Database, type SqlSupply } from "../../../runtime/families/sql/database.ts";
import { Executor } from "../../../runtime/families/sql/executor.ts";
import { applySetup, compareScripts, describeEditedSetup } from "../../../runtime/families/sql/scripts/apply.ts";
import { type History, readHistory } from "../../../runtime/families/sql/scripts/history.ts";
import { forScripts } from "../../../runtime/families/sql/scripts/migrate.ts";
import { type ClosableContext, createContext } from "../../../runtime/site/context.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { sqlSupplyOf } from "../../families/sql/supply.ts";
import { settingsOf } from "../../site/settings.ts";
import type { Site } from "../../site/site.ts";

/** A site's database, for a command. It is opened on first use, and `setup` runs only when asked for. */
export class SiteDatabase {
  readonly context: ClosableContext;
  readonly supply: SqlSupply;
  #executor: Executor | undefined;

  constructor(site: Site) {
    this.supply = sqlSupplyOf(site);
    this.context = createContext({ settings: forScripts(settingsOf(site)), env: process.env, folder: site.root });
  }

  get executor(): Executor {
    return (this.#executor ??= new Executor(this.context, { ...this.supply, setup: undefined }, console.error));
  }

  /** Takes no lock. `history` is undefined for an empty database. */
  async look(): Promise<{ catalog: Catalog; history: History | undefined }> {
    const unit = this.executor.begin();
    const database = this.context.shared("sql", () => new Database(this.context, this.supply));
    try {
      const contents = await database.engine.readCatalog(unit.work);
      const history = contents.isEmpty ? undefined : await readHistory({ work: unit.work, catalog: contents });
      return { catalog: database.toCatalog(contents), history };
    } finally {
      await unit.rollback();
    }
  }

  /** Runs `setup` on an empty database, and else says if it has been edited since. */
  async setUp(): Promise<void> {
    const { setup } = this.supply;
    if (!setup) return;
    const standing = await compareScripts((await this.look()).history, setup, []);
    if (standing.setup === "pending") await applySetup(this.executor, setup);
    if (standing.setup === "edited") console.error(`warning: ${describeEditedSetup(setup.name)}`);
  }

  async close(): Promise<void> {
    await this.#executor?.end();
    await this.context.close();
  }
}

/** Prints a fault of the data or the database. One of our own goes on, to get its stack. */
export function printFailure(error: unknown): void {
  if (!(error instanceof Error) || error instanceof TypeError || error instanceof UsageError) throw error;
  console.error(`error: ${error.message}`);
}
