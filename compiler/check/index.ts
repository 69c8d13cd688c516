import { analyzePage } from "../analyze/index.ts";
import { compileSite } from "../build/compile-site.ts";
import { bundle, nodeOptions } from "../bundle/bundle.ts";
import { Report } from "../diagnostics/diagnostic.ts";
import type { TargetName } from "../families/family.ts";
import { readPage } from "../read-page.ts";
import type { Site } from "../site/site.ts";
import { checkDefines } from "./defines.ts";
import { checkOldEngine } from "./old-engine.ts";
import { checkTypes } from "./types.ts";
import { checkUnsafeText } from "./unsafe-text/index.ts";

/**
 * Reports all that a build for `target` would, and what takes longer to find. Gives the pages that compile.
 * @example await checkSite(loadSite("shop", report), "node", report);
 */
export async function checkSite(site: Site, target: TargetName, report: Report): Promise<string[]> {
  const { pages } = compileSite(site, report);
  for (const family of new Set([...pages.values()].flatMap(({ families }) => families))) {
    family.check?.(site, target, report);
  }
  if (site.config.globals && !report.all.some(({ code }) => code === "globals-syntax")) {
    await bundle(site, new Map(), { ...nodeOptions(site), entryPoints: { globals: "#globals" } }, report);
  }
  // tsc is a process of its own, and works meanwhile.
  const typeErrors = checkTypes(site, pages);
  for (const name of pages.keys()) checkPage(site, name, report);
  report.add(...(await typeErrors));
  return [...pages.keys()];
}

/** The checks that need no other program, on a page that compiles. */
export function checkPage(site: Site, name: string, report: Report): void {
  const known = new Report();
  const page = readPage(site, site.read(name, known), known, new Set())!;
  const facts = analyzePage(page, site, known, new Set());
  checkDefines(facts, known, report);
  checkOldEngine(facts, report);
  checkUnsafeText(facts, report);
}
