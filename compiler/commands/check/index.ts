import { withFamilies } from "../../families/index.ts";
import { analyzePage } from "../../page/analyze/index.ts";
import { checkHosting } from "../../build/check-hosting.ts";
import { compileSite } from "../../build/compile-site.ts";
import type { Target } from "../../build/targets.ts";
import { bundle } from "../../build/bundle/bundle.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { LinkedSite } from "../../page/family.ts";
import { readPage } from "../../page/read-page.ts";
import type { Site } from "../../site/site.ts";
import { checkDefines } from "./defines.ts";
import { checkLikelyTypes } from "./likely-types.ts";
import { checkOwnModules } from "./modules.ts";
import { checkOldEngine } from "./old-engine.ts";
import { checkTypes } from "./types.ts";
import { checkUnsafeText } from "./unsafe-text/index.ts";

/**
 * Reports all that a build for `target` would, and what takes longer to find. Gives the pages that compile.
 * @example await checkSite(loadSite("shop", report), targets.node, report);
 */
export async function checkSite(site: Site, target: Target, report: Report): Promise<string[]> {
  const { pages } = compileSite(site, report);
  checkHosting(site, pages.values(), target.name, report);
  if (site.config.globals && !report.all.some(({ code }) => code === "globals-syntax")) {
    await bundle(site, new Map(), { ...target.options(), entryPoints: { globals: "#globals" } }, report);
  }
  // tsc is a process of its own, and works meanwhile.
  const typeErrors = Promise.all([checkTypes(site, pages), checkOwnModules(site)]);
  const linked = withFamilies(site);
  for (const [name, { imports }] of pages) if (!imports) checkPage(linked, name, report);
  report.add(...(await typeErrors).flat());
  return [...pages.keys()];
}

/** The checks that need no other program, on a page that compiles. */
export function checkPage(site: LinkedSite, name: string, report: Report): void {
  const known = new Report();
  const page = readPage(site, site.read(name, known), known, new Set())!;
  const facts = analyzePage(page, site, known, new Set());
  checkDefines(facts, known, report);
  checkLikelyTypes(facts, report);
  checkOldEngine(facts, report);
  checkUnsafeText(facts, report);
}
