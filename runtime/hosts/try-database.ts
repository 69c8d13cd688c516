import { Database, type SqlSupply } from "../families/sql/database.ts";
import type { SiteContext } from "../support/settings.ts";

/** Reads from the site's database, through the connections that its pages use. Throws if that fails. */
export async function tryDatabase(site: SiteContext, supply: SqlSupply): Promise<void> {
  const { engine } = site.shared("sql", () => new Database(site, supply));
  const visit = engine.visit();
  try {
    await engine.readStamp(visit);
  } finally {
    await visit.end();
  }
}
