import fs from "node:fs";
import path from "node:path";
import type { Site } from "../../site/site.ts";

/** The site's change scripts, such as `db/changes/002-add-email.sql`, in the order of their numbers. */
export function listMigrations(site: Site): string[] {
  return listMigrationFolder(site)
    .filter((name) => numberOfMigration(name) !== undefined && name !== site.config.setup)
    .toSorted((a, b) => Math.sign(Number(BigInt(numberOfMigration(a)!) - BigInt(numberOfMigration(b)!))));
}

/** Every file directly in the folder that `migrations` names, numbered or not. */
export function listMigrationFolder(site: Site): string[] {
  const { migrations } = site.config;
  if (migrations === undefined) return [];
  const folder = path.posix.join(".", migrations.replaceAll("\\", "/")).replace(/\/$/, "");
  // Not `site.list()`: a site may well `exclude` its database's folder from what it serves.
  const location = path.join(site.root, folder);
  const names = fs.statSync(location, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(location) : [];
  return names
    .filter((name) => !name.startsWith("."))
    .flatMap((name) => site.find(path.posix.join(folder, name)) ?? [])
    .toSorted();
}

/** Without leading zeros, so that renaming `1.sql` to `001.sql` does not run it again. */
export function numberOfMigration(name: string): string | undefined {
  return /^0*(\d+).*\.sql$/is.exec(path.posix.basename(name))?.[1];
}
