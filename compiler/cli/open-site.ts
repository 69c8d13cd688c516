import type { Report } from "../diagnostics/diagnostic.ts";
import { UsageError } from "../diagnostics/usage-error.ts";
import type { Site } from "../site/site.ts";

/** Loads the site that a command names. A folder with no pages is taken for the wrong folder. */
export async function openSite(folder: string, report: Report): Promise<Site> {
  const { listPages, loadSite } = await import("../site/load-site.ts");
  const site = loadSite(folder, report);
  if (listPages(site).length > 0 || report.hasErrors) return site;
  const extensions = site.config.extensions.join(" or ");
  throw new UsageError(`${site.root} has no ${extensions} pages; name the site's folder, or start one with atpc init`);
}
