import path from "node:path";
import { bundle } from "./bundle/bundle.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import type { PageOutput } from "../page/emit/index.ts";
import { suppliesOf } from "../families/supplies.ts";
import { requirePages } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";
import { addSourceText } from "./bundle/sources.ts";
import { checkHosting } from "./check-hosting.ts";
import { compileSite } from "./compile-site.ts";
import { bundleMigrator } from "./migrator.ts";
import { claimFolder, type OutputFiles, writeFolder } from "./output-folder.ts";
import { pageEntries, pageSpecifier, siteModules } from "./site-module.ts";
import { sourceFolder } from "./source-folder.ts";
import { findStaticFiles } from "./static-files.ts";
import type { BuildSummary, Progress } from "./summary.ts";
import type { Target } from "./targets.ts";

/**
 * Builds a site into the folder `out`. With errors in `report`, it writes nothing and gives undefined.
 * @example await buildSite(loadSite("shop", report), targets.node, "shop/dist", report);
 */
export async function buildSite(
  site: Site,
  target: Target,
  out: string,
  report: Report,
  onProgress?: (progress: Progress) => void,
): Promise<BuildSummary | undefined> {
  const names = requirePages(site, report);
  claimFolder(out);
  const tell = (stage: Progress["stage"], done = names.length): void =>
    onProgress?.({ stage, done, total: names.length });
  const { pages, includes } = compileSite(site, report, names, (done) => tell("compiling", done));
  checkHosting(site, pages.values(), target.name, report);
  const modules = await serverModules(site, [...pages.values()], target, report);
  if (report.hasErrors) return undefined;

  tell("bundling");
  const files = findStaticFiles(site, new Set([...includes, ...modules]));
  const { hasPageEntries } = target;
  const entryPoints = { ...target.entries, ...(hasPageEntries && pageEntries(pages)) };
  const contents = { site, pages, files, isLazy: true, hasPageEntries };
  const options = { ...target.options(contents), entryPoints, splitting: true };
  const bundled = await bundle(site, siteModules(contents), options, report);
  if (!bundled) return undefined;
  const finished = await target.finish(bundled);
  const migrator = target.name === "workers" ? [] : await bundleMigrator(site, report);
  if (!migrator) return undefined;

  tell("writing");
  const output: OutputFiles = new Map([...finished, ...migrator, ...target.extras(site)]);
  addSourceText(output, site, pages.values());
  for (const [name, content] of sourceFolder(site, pages)) output.set(`src/${name}`, content);
  for (const name of Object.keys(files))
    output.set(`public/${name}${target.staticSuffix ?? ""}`, { copyOf: path.join(site.root, name) });
  writeFolder(out, output);

  const sizes = [...bundled.scripts].map(([name, { page }]) => [page, Buffer.byteLength(finished.get(name)!)] as const);
  const pageSizes = new Map(sizes);
  return {
    pages: [...pages.keys()].map((name, index) => ({ name, bytes: pageSizes.get(pageSpecifier(name, index))! })),
    staticFiles: Object.entries(files).map(([name, { size }]) => ({ name, bytes: size })),
    sharedBytes: sizes.reduce((sum, [page, bytes]) => (page ? sum : sum + bytes), 0),
  };
}

/** The files that the globals and the site's servers are made from. Some may be JavaScript, and none is for browsers. */
async function serverModules(
  site: Site,
  pages: PageOutput[],
  target: Target,
  report: Report,
): Promise<Iterable<string>> {
  if (report.all.some(({ code }) => code === "globals-syntax")) return [];
  const { modules } = suppliesOf(site, report.hasErrors ? [] : [...new Set(pages.flatMap(({ families }) => families))]);
  const specifiers = [...(site.config.globals ? ["#globals"] : []), ...modules.map(([specifier]) => specifier)];
  specifiers.push(...new Set(pages.flatMap(({ imports = [] }) => imports.filter((each) => each.startsWith("#")))));
  if (specifiers.length === 0) return [];
  const entryPoints = specifiers.map((specifier, index) => ({ in: specifier, out: `${index}` }));
  return (await bundle(site, new Map(modules), { ...target.options(), entryPoints }, report))?.inputs ?? [];
}
