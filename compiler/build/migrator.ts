import type { BuiltMigrations } from "../../runtime/hosts/node/migrate.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import { readMigrations } from "../families/sql/read-migrations.ts";
import { sqlSupplyOf } from "../families/sql/supply.ts";
import { settingsOf } from "../site/settings.ts";
import type { Site } from "../site/site.ts";
import { bundle, nodeOptions } from "./bundle/bundle.ts";

/**
 * `migrate.mjs`, for a site that has `migrations`. It shares no chunk with the pages, which so load none of it.
 * Gives undefined after reporting errors.
 */
export async function bundleMigrator(site: Site, report: Report): Promise<Map<string, Uint8Array> | undefined> {
  if (site.config.migrations === undefined) return new Map();
  const built: BuiltMigrations = {
    settings: settingsOf(site),
    supply: sqlSupplyOf(site),
    migrations: readMigrations(site, report),
  };
  if (report.hasErrors) return undefined;
  const code = `import { openMigrator } from "atpc/runtime/hosts/node/migrate.ts";
export const handler = await openMigrator(${JSON.stringify(built)}, import.meta.url);\n`;
  const options = { ...nodeOptions(), entryPoints: { migrate: "#migrate.ts" }, sourcemap: false, minify: true };
  return (await bundle(site, new Map([["#migrate.ts", code]]), options, report))?.files;
}
