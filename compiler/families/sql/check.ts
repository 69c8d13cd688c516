import { faultOfUrl } from "../../../runtime/families/sql/engines/postgres/address.ts";
import { SqlError } from "../../../runtime/families/sql/errors.ts";
import { parseScript } from "../../../runtime/families/sql/parse/index.ts";
import {
  badDatabase,
  databasePassword,
  malformedDatabaseUrl,
  sqlFailed,
  sqliteWithoutDisk,
  sqlSchema,
} from "./diagnostics.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { TargetName } from "../../page/family.ts";
import { spanOfSetting } from "../../site/setting-span.ts";
import type { Site } from "../../site/site.ts";
import { schemaOf } from "./schema.ts";
import { withoutPassword } from "./supply.ts";

export function checkDatabase(site: Site, target: TargetName, report: Report): void {
  const { database, setup } = site.config;
  if (database !== undefined) {
    const span = spanOfSetting(site, ["database"]);
    if (!/^(sqlite:.|postgres(ql)?:\/\/)/.test(database)) report.add(badDatabase(span));
    else if (withoutPassword(database) !== database) report.add(databasePassword(span));
    else if (database.startsWith("postgres")) {
      const fault = faultOfUrl(database);
      if (fault) report.add(malformedDatabaseUrl(span, fault));
    } else if (target !== "node") {
      report.add(sqliteWithoutDisk(span, target === "lambda" ? "AWS Lambda" : "Cloudflare Workers"));
    }
  }
  const { fault } = schemaOf(site);
  // A fault of syntax in a script that is run is an error, and has been or will be reported.
  if (fault && (site.config.schema !== undefined || fault.error.offset === undefined))
    report.add(sqlSchema(fault.span, fault.error));
  if (setup === undefined) return;
  const file = site.read(setup, report);
  try {
    parseScript(file.text);
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    report.add(
      sqlFailed(
        file.span(error.offset ?? 0),
        error,
        "Correct the statement: no database can be set up from this file.",
      ),
    );
  }
}
