import type { Settings, SiteContext } from "../../../support/settings.ts";
import type { SqlSupply } from "../database.ts";
import { Executor } from "../executor.ts";
import {
  applyMigrations,
  applySetup,
  compareScripts,
  describeEditedSetup,
  type Migration,
  underLock,
} from "./apply.ts";
import { readHistory } from "./history.ts";

/** A day. No page's limit binds a script. */
const SCRIPT_SECONDS = 86_400;

export function forScripts(settings: Settings): Settings {
  return { ...settings, limits: { ...settings.limits, pageSeconds: SCRIPT_SECONDS } };
}

/** Brings a database up to date: `setup` if it is empty, then the migrations that it has not had. */
export async function migrate(
  site: SiteContext,
  { setup, ...supply }: SqlSupply,
  migrations: Migration[],
  tell: (line: string) => void,
): Promise<void> {
  const executor = new Executor(site, supply, site.log);
  try {
    if (setup) {
      await applySetup(executor, { ...setup, onRun: () => tell(`Running ${setup.name}`) });
      const standing = await compareScripts(await underLock(executor, readHistory), setup, []);
      if (standing.setup === "edited") site.log(`warning: ${describeEditedSetup(setup.name)}`);
    }
    await applyMigrations(executor, migrations, tell);
  } finally {
    await executor.end();
  }
}
