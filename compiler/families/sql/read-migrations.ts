import fs from "node:fs";
import path from "node:path";
import { SqlError } from "../../../runtime/families/sql/errors.ts";
import { parseScript } from "../../../runtime/families/sql/parse/index.ts";
import type { Migration } from "../../../runtime/families/sql/scripts/apply.ts";
import { missingMigrations, repeatedMigration, unnumberedMigration } from "../../diagnostics/catalogue/data.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { spanOfSetting } from "../../site/setting-span.ts";
import type { Site } from "../../site/site.ts";
import { sqlFailed } from "./diagnostics.ts";
import { listMigrationFolder, listMigrations, numberOfMigration } from "./migrations.ts";

/** The site's change scripts in order, with their faults reported. */
export function readMigrations(site: Site, report: Report): Migration[] {
  const folder = site.config.migrations;
  if (folder === undefined) return [];
  const all = listMigrationFolder(site);
  if (all.length === 0 && !fs.statSync(path.join(site.root, folder), { throwIfNoEntry: false })?.isDirectory())
    report.add(missingMigrations(spanOfSetting(site, ["migrations"]), folder));
  const { setup, schema } = site.config;
  for (const name of all.filter((each) => /\.sql$/i.test(each) && each !== setup && each !== schema))
    if (numberOfMigration(name) === undefined) report.add(unnumberedMigration(site.read(name, report).span(0)));

  return listMigrations(site).map((name, index, names) => {
    const file = site.read(name, report);
    const number = numberOfMigration(name)!;
    if (index > 0 && numberOfMigration(names[index - 1]) === number)
      report.add(repeatedMigration(file.span(0), names[index - 1]));
    try {
      parseScript(file.text);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      report.add(
        sqlFailed(file.span(error.offset ?? 0), error, "Correct the statement: this script cannot be applied."),
      );
    }
    return { number, name, text: file.text };
  });
}
