import { migrate } from "../../../runtime/families/sql/scripts/migrate.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { readMigrations } from "../../families/sql/read-migrations.ts";
import { findSiteRoot, loadSite } from "../../site/load-site.ts";
import { printFailure, SiteDatabase } from "../sql/database.ts";
import { print } from "../sql/formats.ts";
import { dumpCsv, dumpScript } from "./dump.ts";
import { load } from "./load.ts";
import type { LoadOptions } from "./options.ts";
import { writeDefinitions } from "./schema.ts";
import { printStatus } from "./status.ts";

export type Job =
  | { kind: "load"; table: string; file: string; options: LoadOptions }
  | { kind: "dump"; table: string | undefined; isForSpreadsheet: boolean }
  | { kind: "schema" | "migrate" | "status" };

/** What `atpc db` does. Without `folder`, the site is the one that the current folder lies in. False if it failed. */
export async function runJob(folder: string | undefined, job: Job): Promise<boolean> {
  const report = new Report();
  const site = loadSite(folder ?? findSiteRoot("page"), report);
  const migrations = job.kind === "migrate" || job.kind === "status" ? readMigrations(site, report) : [];
  printDiagnostics(report.all);
  if (report.hasErrors) return false;
  if (job.kind === "migrate" && site.config.migrations === undefined)
    throw new UsageError('the site has no migrations; name their folder as "migrations" in atp.config.json');

  const database = new SiteDatabase(site);
  try {
    if (job.kind === "status") return await printStatus(database, migrations);
    if (job.kind === "migrate") await migrate(database.context, database.supply, migrations, console.log);
    else await database.setUp();
    if (job.kind === "load") await load(site, database, job.table, job.file, job.options);
    if (job.kind === "dump")
      await (job.table ? dumpCsv(database, job.table, job.isForSpreadsheet) : dumpScript(database));
    if (job.kind === "schema") {
      const { before, after, losses } = writeDefinitions((await database.look()).catalog, site.config.defines);
      for (const loss of losses) console.error(`warning: ${loss}`);
      await print([...before, ...after].join(""));
    }
    return true;
  } catch (error) {
    printFailure(error);
    return false;
  } finally {
    await database.close();
  }
}
