import { posix } from "node:path";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { Site } from "../../site/site.ts";
import { parseFieldTable } from "./field-table.ts";

/** A table has no extension as a rule. These are the ones that people give it all the same. */
const TABLE_NAME = /(^|\/)[^./]+$|\.(f|fd|fml|flds?|fields|tab|table|tbl|ubf|txt)(16|32)?$/i;
const LARGEST_TABLE = 4 * 1024 * 1024;

/** The site's field tables: those that its configuration lists, else every file that reads as one. */
export function tableFiles(site: Site): string[] {
  return site.config.tuxedo.fieldTables ?? site.list().filter((name) => TABLE_NAME.test(name) && isTable(site, name));
}

/** Every name by which a page could open a table. */
export function tableNames(site: Site): string[] {
  const files = tableFiles(site);
  const defines = Object.keys(site.config.defines).filter((name) =>
    findTable(site, name).some((file) => isTable(site, file)),
  );
  return [...new Set([...files.flatMap((file) => [file, `/${file}`, posix.basename(file)]), ...defines])];
}

/**
 * The files that a name may mean: a define's, the path from the site's root, else those with the same last part.
 * So the last also serves for FLDTBLDIR, and for a path of the old machine.
 */
export function findTable(site: Site, written: string): string[] {
  const name = (written.startsWith("=") ? site.config.defines[written.toLowerCase()] : written)?.replaceAll("\\", "/");
  if (!name) return [];
  const exact = site.find(posix.join(".", name));
  if (exact && site.list().includes(exact)) return [exact];
  const last = posix.basename(name).toLowerCase();
  const isNamesake = (file: string): boolean => posix.basename(file).toLowerCase() === last;
  const listed = site.config.tuxedo.fieldTables?.find(isNamesake);
  if (listed) return [listed];
  const namesakes = site.list().filter(isNamesake);
  const tail = `/${name.replace(/^(\.*\/)+/, "").toLowerCase()}`;
  const closer = namesakes.filter((file) => `/${file.toLowerCase()}`.endsWith(tail));
  return closer.length > 0 ? closer : namesakes;
}

/** Whether most of its lines are fields, so that one slip does not hide a table and its diagnostic. */
export function isTable(site: Site, name: string): boolean {
  if (site.readBytes(name).length > LARGEST_TABLE) return false;
  const report = new Report();
  return parseFieldTable(site.read(name, new Report()), report).size > report.all.length;
}
