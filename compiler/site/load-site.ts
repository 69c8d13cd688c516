import fs from "node:fs";
import path from "node:path";
import type { Report } from "../diagnostics/diagnostic.ts";
import { UsageError } from "../diagnostics/usage-error.ts";
import { CONFIG_FILE, readConfig } from "./config.ts";
import { listEjected } from "./ejected.ts";
import { isExcluded } from "./exclude.ts";
import { SiteFiles } from "./files.ts";
import { readGlobals } from "./globals.ts";
import { createReader } from "./reader.ts";
import { readWithin } from "./shared-charset.ts";
import type { Site } from "./site.ts";
import { judgeDiagnostic } from "./warnings.ts";

/**
 * Opens the site in a folder. A setting that is wrong is reported and takes its default.
 * From then on, `report` drops the warnings that the site switches off, and takes those that it makes fatal for errors.
 * Edits to pages and includes are seen; load the site again when files come or go, or its configuration or globals change.
 * @example const site = loadSite("examples/guestbook", new Report());
 */
export function loadSite(folder: string, report: Report): Site {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`${folder} is not a folder; name the folder that holds the site's pages`);
  }
  const root = fs.realpathSync.native(folder);
  const files = new SiteFiles(root);
  // `encoding` is for the old site's files. Configuration and modules are today's.
  const readModern = createReader(root, undefined);
  const hasConfig = fs.existsSync(path.join(root, CONFIG_FILE));
  const config = readConfig(hasConfig ? readModern(CONFIG_FILE, report) : undefined, files, report);
  report.judge = (diagnostic) => judgeDiagnostic(diagnostic, config.warnings);
  const site: Site = {
    root,
    config,
    globals: readGlobals(config.globals, files, (name) => readModern(name, report), report),
    list: () => files.listWithout(config.exclude),
    find: (name) => files.find(name),
    read: createReader(root, config.encoding),
    readBytes: (name) => fs.readFileSync(path.join(root, name)),
  };
  return { ...site, read: (name, faults) => readWithin(site, name, name, faults) };
}

/** The nearest folder upward from a page that has an `atp.config.json`, else the page's own. */
export function findSiteRoot(page: string): string {
  const own = path.dirname(path.resolve(page));
  for (let folder = own; ; folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, CONFIG_FILE))) return folder;
    if (folder === path.dirname(folder)) return own;
  }
}

/** Whether a file is a page by its extension. */
export function isPageName(site: Site, name: string): boolean {
  return site.config.extensions.includes(path.extname(name).toLowerCase());
}

/** Those that are ejected go by the names that they had. */
export function listPages(site: Site): string[] {
  const ejected = listEjected(site).map((name) => name.slice(0, -3));
  return ejected.length === 0 ? listScripts(site) : [...new Set([...listScripts(site), ...ejected])].sort();
}

/** The pages that are there as ATP. */
export function listScripts(site: Site): string[] {
  return site.list().filter((name) => isPageName(site, name) && !isExcluded(site.config.exclude, name));
}

/** The same, but a folder with no pages is taken for the wrong folder, unless `report` has an error to explain it. */
export function requirePages(site: Site, report: Report): string[] {
  const names = listPages(site);
  if (names.length > 0 || report.hasErrors) return names;
  const extensions = site.config.extensions.join(" or ");
  throw new UsageError(`${site.root} has no ${extensions} pages; name the site's folder, or start one with atpc init`);
}

/** The files that may answer for a folder, in the order that they are tried. */
export function listIndexes(site: Site): string[] {
  return [...site.config.extensions, ".html", ".htm"].map((extension) => `index${extension}`);
}
