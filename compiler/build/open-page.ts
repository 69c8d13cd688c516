import fs from "node:fs";
import path from "node:path";
import type { Report } from "../diagnostics/diagnostic.ts";
import { UsageError } from "../diagnostics/usage-error.ts";
import { ejectedFileOf } from "../site/ejected.ts";
import { findSiteRoot, loadSite } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";

/** The site that a page's file belongs to, and the page's name in it. */
export function openPage(given: string, report: Report, load = loadSite): { site: Site; name: string } {
  const isFile = (each: string): boolean => fs.statSync(each, { throwIfNoEntry: false })?.isFile() ?? false;
  const file = !isFile(given) && isFile(`${given}.ts`) ? `${given}.ts` : given;
  if (!isFile(file)) {
    throw new UsageError(`${file} is not a file; name a page, such as index.atp`);
  }
  const root = findSiteRoot(file);
  const site = load(root, report);
  const name = site.find(path.relative(root, file).split(path.sep).join("/"));
  if (name === undefined) throw new UsageError(`${file} is a link that leads out of its site; name the file itself`);
  return { site, name: name.endsWith(".ts") && ejectedFileOf(site, name.slice(0, -3)) ? name.slice(0, -3) : name };
}
