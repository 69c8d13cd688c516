import path from "node:path";
import { bundle } from "../bundle/bundle.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";
import { compileSite } from "./compile-site.ts";
import { claimFolder, type OutputFiles, writeFolder } from "./output-folder.ts";
import { siteModules } from "./site-module.ts";
import { sourceFolder } from "./source-folder.ts";
import { findStaticFiles } from "./static-files.ts";
import type { Target } from "./targets.ts";

export interface BuildSummary {
  pages: string[];
  staticFiles: string[];
}

/**
 * Builds a site into the folder `out`. With errors in `report`, it writes nothing and gives undefined.
 * @example await buildSite(loadSite("shop", report), targets.node, "shop/dist", report);
 */
export async function buildSite(
  site: Site,
  target: Target,
  out: string,
  report: Report,
): Promise<BuildSummary | undefined> {
  claimFolder(out);
  const { pages, includes } = compileSite(site, report);
  const modules = await serverModules(site, target, report);
  if (report.hasErrors) return undefined;

  const files = findStaticFiles(site, new Set([...includes, ...modules]));
  const options = { ...target.options(site), entryPoints: target.entries, splitting: true };
  const bundled = await bundle(site, siteModules({ site, pages, files, isLazy: true }), options, report);
  if (!bundled) return undefined;

  const output: OutputFiles = new Map(bundled.files);
  for (const [name, content] of sourceFolder(site, pages)) output.set(`src/${name}`, content);
  for (const name of Object.keys(files)) output.set(`public/${name}`, { copyOf: path.join(site.root, name) });
  writeFolder(out, output);
  return { pages: [...pages.keys()], staticFiles: Object.keys(files) };
}

/** The site's files that the globals module imports, at any depth. Some may be JavaScript, and none is for browsers. */
async function serverModules(site: Site, target: Target, report: Report): Promise<Iterable<string>> {
  if (!site.config.globals || report.all.some(({ code }) => code === "globals-syntax")) return [];
  const bundled = await bundle(
    site,
    new Map(),
    { ...target.options(site), entryPoints: { globals: "#globals" } },
    report,
  );
  return bundled?.inputs ?? [];
}
