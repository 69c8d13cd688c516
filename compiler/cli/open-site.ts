import type { Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";

/** Loads the site that a command names. A folder with no pages is taken for the wrong folder. */
export async function openSite(folder: string, report: Report): Promise<Site> {
  const { loadSite, requirePages } = await import("../site/load-site.ts");
  const site = loadSite(folder, report);
  requirePages(site, report);
  return site;
}
