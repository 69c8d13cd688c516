import type { SqlSupply } from "../../families/sql/database.ts";
import type { Migration } from "../../families/sql/scripts/apply.ts";
import { forScripts, migrate } from "../../families/sql/scripts/migrate.ts";
import { createContext } from "../../site/context.ts";
import type { Settings, SiteContext } from "../../support/settings.ts";
import { openFolder } from "./folder.ts";

export interface BuiltMigrations {
  settings: Settings;
  supply: SqlSupply;
  migrations: Migration[];
}

/**
 * What a build's `migrate.mjs` does, at `entryUrl`. It finds the database as the site's server does.
 * Gives the function that a host may call, and runs it at once if the file is the program.
 */
export async function openMigrator(
  { settings, supply, migrations }: BuiltMigrations,
  entryUrl: string,
): Promise<() => Promise<void>> {
  const { fileURLToPath } = process.getBuiltinModule("node:url");
  const { existsSync, realpathSync } = process.getBuiltinModule("node:fs");
  const run = async (): Promise<void> => {
    let served: SiteContext | undefined;
    openFolder({ settings, pages: {}, files: {}, indexes: [], start: (context) => (served = context) }, entryUrl)
      .start!();
    const { env, folder, deployment } = served!;
    const context = createContext({ settings: forScripts(settings), env, folder, deployment });
    await migrate(context, supply, migrations, console.log).finally(() => context.close());
  };
  const program = process.argv[1] ?? "";
  if (existsSync(program) && realpathSync(program) === realpathSync(fileURLToPath(entryUrl))) {
    await run().catch((error: Error) => {
      console.error(`error: ${error.message}`);
      process.exitCode = 1;
    });
  }
  return run;
}
