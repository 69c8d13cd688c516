import fs from "node:fs";
import path from "node:path";
import type { SiteContext } from "../../../runtime/support/settings.ts";
import { createContext } from "../../../runtime/site/context.ts";
import { locateDatabase } from "../../../runtime/families/sql/location.ts";
import { dataFolderOf } from "../../../runtime/families/xml/files/data-folder.ts";
import { settingsOf } from "../../site/settings.ts";
import type { Site } from "../../site/site.ts";

/** What a user may let `verify` and `bench` touch. */
export interface Permissions {
  allowIo?: boolean;
  /** The URL of a database to use as it is. */
  database?: string;
}

/** The environment of a site whose writes all end in `folder`. */
export function scratchEnvironment(site: Site, folder: string, { allowIo, database }: Permissions): NodeJS.ProcessEnv {
  const data = path.join(folder, "data");
  const file = path.join(folder, "site.db");
  fs.mkdirSync(data, { recursive: true });
  const context = createContext({ settings: settingsOf(site), env: process.env, folder: site.root });
  const ownData = dataFolderOf(context);
  if (fs.existsSync(ownData)) fs.cpSync(ownData, data, { recursive: true, dereference: true });
  if (!database && !site.config.setup) copyDatabase(site, context, file);
  const env: NodeJS.ProcessEnv = { ...process.env, ATP_DATABASE_URL: database ?? `sqlite:${file}`, ATP_DATA_DIR: data };
  if (allowIo) delete env.ATP_REFUSE_OUTSIDE_IO;
  else env.ATP_REFUSE_OUTSIDE_IO = "1";
  return env;
}

/** With no setup script, the site's own SQLite file is all that tells its tables. */
function copyDatabase(site: Site, context: SiteContext, to: string): void {
  const location = locateDatabase(context, site.config.database);
  if (location.kind !== "sqlite") return;
  for (const suffix of ["", "-wal"])
    if (fs.existsSync(location.file + suffix)) fs.copyFileSync(location.file + suffix, to + suffix);
}
