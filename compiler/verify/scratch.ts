import fs from "node:fs";
import path from "node:path";
import type { Site } from "../site/site.ts";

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
  const ownData = path.resolve(site.root, process.env.ATP_DATA_DIR || ".atp/data");
  if (fs.existsSync(ownData)) fs.cpSync(ownData, data, { recursive: true, dereference: true });
  if (!database && !site.config.setup) copyDatabase(site, file);
  const env: NodeJS.ProcessEnv = { ...process.env, ATP_DATABASE_URL: database ?? `sqlite:${file}`, ATP_DATA_DIR: data };
  if (allowIo) delete env.ATP_REFUSE_OUTSIDE_IO;
  else env.ATP_REFUSE_OUTSIDE_IO = "1";
  return env;
}

/** With no setup script, the site's own SQLite file is all that tells its tables. */
function copyDatabase({ root, config }: Site, to: string): void {
  const name = /^sqlite:(.+)/.exec(process.env.ATP_DATABASE_URL || (config.database ?? "sqlite:.atp/site.db"))?.[1];
  if (!name) return;
  for (const suffix of ["", "-wal"]) {
    const from = path.resolve(root, name + suffix);
    if (fs.existsSync(from)) fs.copyFileSync(from, to + suffix);
  }
}
