// What `atpc check` would report, a page at a time.
import { bundle } from "../../../build/bundle/bundle.ts";
import { checkHosting } from "../../../build/check-hosting.ts";
import { targets } from "../../../build/targets.ts";
import { type Diagnostic, Report } from "../../../diagnostics/diagnostic.ts";
import type { PageOutput } from "../../../page/emit/index.ts";
import type { Site } from "../../../site/site.ts";
import { judgeDiagnostic } from "../../../site/warnings.ts";
import { checkPage } from "../../check/index.ts";
import { checkOwnModules } from "../../check/modules.ts";
import type { Compiled } from "../project.ts";
import type { OpenSite } from "./open-site.ts";
import { findTypeErrors } from "./typescript/type-errors.ts";

const ofPages = new WeakMap<Compiled, Diagnostic[]>();
const ofSettings = new WeakMap<Site, Map<string, Diagnostic[]>>();
const ofModules = new WeakMap<Site, Promise<Diagnostic[]>>();

/** `giveWay` is awaited round each question to tsc, and may throw to give up. */
export async function findInPage(open: OpenSite, page: string, giveWay = async () => {}): Promise<Diagnostic[]> {
  const { site } = open.project;
  const compiled = open.project.compile(page);
  if (!ofPages.has(compiled)) {
    const report = reportFor(site);
    report.add(...compiled.diagnostics);
    if (compiled.output && !compiled.output.imports) {
      checkPage(site, page, report);
      report.add(...(await findTypeErrors(open.types, site, compiled, giveWay)));
    }
    ofPages.set(compiled, report.all);
  }
  return ofPages.get(compiled)!;
}

/** The faults of the configuration and the site's modules, and of the settings of the families that a page uses. */
export async function findInSettings({ project }: OpenSite, output: PageOutput | undefined): Promise<Diagnostic[]> {
  const { site, faults } = project;
  const known = ofSettings.get(site) ?? ofSettings.set(site, new Map()).get(site)!;
  const key = output?.families.map(({ name }) => name).join() ?? "";
  if (!known.has(key)) {
    const report = reportFor(site);
    report.add(...faults);
    checkHosting(site, output ? [output] : [], "node", report);
    known.set(key, report.all);
  }
  if (!ofModules.has(site)) ofModules.set(site, findInModules(site, faults));
  return [...known.get(key)!, ...(await ofModules.get(site)!)];
}

async function findInModules(site: Site, faults: readonly Diagnostic[]): Promise<Diagnostic[]> {
  const report = reportFor(site);
  if (site.config.globals && !faults.some(({ code }) => code === "globals-syntax"))
    await bundle(site, new Map(), { ...targets.node.options(), entryPoints: { globals: "#globals" } }, report);
  report.add(...(await checkOwnModules(site)));
  return report.all;
}

function reportFor({ config }: Site): Report {
  const report = new Report();
  report.judge = (diagnostic) => judgeDiagnostic(diagnostic, config.warnings);
  return report;
}
