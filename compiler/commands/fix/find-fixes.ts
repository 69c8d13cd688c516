import { type Diagnostic, type Edit, Report } from "../../diagnostics/diagnostic.ts";
import { withFamilies } from "../../families/index.ts";
import { analyzePage } from "../../page/analyze/index.ts";
import type { LinkedSite } from "../../page/family.ts";
import { readPage } from "../../page/read-page.ts";
import { listScripts } from "../../site/load-site.ts";
import { holdStill } from "../../site/reader.ts";
import type { Site } from "../../site/site.ts";
import { judgeDiagnostic } from "../../site/warnings.ts";
import { checkOldEngine } from "../check/old-engine.ts";
import { checkUnsafeText } from "../check/unsafe-text/index.ts";
import type { Trace } from "../check/unsafe-text/trace.ts";
import { Escapes, type Plan } from "./escapes.ts";
import { type Fix, keyOfEdit, keyOfSpan } from "./fix.ts";
import { fixIncludeCase } from "./include-case.ts";
import { fixScriptInMeta } from "./meta.ts";

export interface Findings {
  fixes: Fix[];
  /** All that was reported on the way, with a fix or without. */
  diagnostics: Diagnostic[];
}

export interface Examined {
  diagnostics: Diagnostic[];
  /** The page and all that it includes or executes. */
  files: Set<string>;
  name: string;
  /** Absent if the page has errors. */
  checked?: { escapes: Escapes; trace: Trace };
}

export const TITLES: Readonly<Record<string, string>> = {
  "markup-is-escaped": "Write it with atp.raw, and escape the values in it",
  "unescaped-output": "Escape the text",
  "old-engine": "Give the radix",
  "include-case": "Spell it as the file is spelt",
  "script-in-meta": "Set the header with atp.response",
};

/**
 * The fixes for some of a site's pages, or all. It writes nothing, and reads only through `site.read`, so an editor
 * can pass a site that gives unsaved text. An include is edited only in ways that suit each of `pages` that uses it.
 * `known` keeps what is learnt of each page, for the next call; delete those whose `files` have changed.
 * @example findFixes({ ...site, read: unsavedOr(site.read) }).fixes.filter(({ span }) => span.file.name === "a.atp")
 */
export function findFixes(
  site: Site,
  pages: readonly string[] = listScripts(site),
  known = new Map<string, Examined>(),
): Findings {
  const linked = withFamilies(holdStill(site));
  const all = pages.map((name) => known.get(name) ?? known.set(name, examine(linked, name)).get(name)!);
  // A file with a page's extension that other pages include is judged as a part of them.
  const parts = new Set(all.flatMap(({ files, name }) => [...files].filter((file) => file !== name)));
  const examined = all.filter(({ name, checked }) => checked || !parts.has(name));
  const report = new Report();
  const offers = new Offers();
  for (const { diagnostics, name } of examined) {
    report.add(...diagnostics);
    for (const diagnostic of diagnostics) {
      if (diagnostic.code === "include-case") offers.addSame(diagnostic, fixIncludeCase(diagnostic, site, name));
      else if (diagnostic.code === "script-in-meta") offers.addSame(diagnostic, fixScriptInMeta(diagnostic));
      else if (diagnostic.edits) offers.addSame(diagnostic, diagnostic.edits);
    }
  }
  offerEscapes(examined, report.all, offers, site);
  return { fixes: offers.list(), diagnostics: report.all };
}

function examine(site: LinkedSite, name: string): Examined {
  const report = new Report();
  report.judge = (diagnostic) => judgeDiagnostic(diagnostic, site.config.warnings);
  const files = new Set([name]);
  // Unjudged, since a warning that the site makes fatal must not keep the page from being read.
  const found = new Report();
  const page = readPage(site, site.read(name, found), found, files);
  const facts = page && analyzePage(page, site, found, files);
  let checked: Examined["checked"];
  if (facts && !found.hasErrors) {
    checkOldEngine(facts, found);
    checked = { trace: checkUnsafeText(facts, found), escapes: new Escapes(facts) };
  }
  report.add(...found.all);
  return { name, files, diagnostics: report.all, checked };
}

function offerEscapes(
  examined: readonly Examined[],
  diagnostics: readonly Diagnostic[],
  offers: Offers,
  site: Site,
): void {
  const warnings = new Map(
    diagnostics.filter(({ code }) => code === "markup-is-escaped").map((each) => [keyOfSpan(each.span), each]),
  );
  const checked = examined.flatMap((page) => page.checked ?? []);
  const raw = new Set<string>();
  for (const { escapes } of checked)
    for (const value of escapes.values)
      if (warnings.has(keyOfSpan(value.fragment)) && escapes.holdsMarkup(value)) raw.add(value.key);
  const isReported = (diagnostic: Diagnostic): boolean => !!judgeDiagnostic(diagnostic, site.config.warnings);
  // Every page that has the backquote is asked, warned or not: another may give it a visitor's text.
  for (const { escapes, trace } of checked) {
    for (const value of escapes.values)
      if (raw.has(value.key)) offers.add(warnings.get(keyOfSpan(value.fragment))!, escapes.planRaw(value, raw));
    for (const [diagnostic, plan] of escapes.planPrints(trace, isReported, raw)) offers.add(diagnostic, plan);
  }
  for (const { files, checked: page } of examined) {
    const unread = (file: string): boolean => files.has(file) && !page?.escapes.files.has(file);
    for (const warning of warnings.values()) if (unread(warning.span.file.name)) offers.add(warning, undefined);
  }
}

/** What the pages ask for each diagnostic. One that cannot be served withdraws the fix for all. */
class Offers {
  readonly #plans = new Map<string, { diagnostic: Diagnostic; plans: (Plan | undefined)[] }>();

  add(diagnostic: Diagnostic, plan: Plan | undefined): (Plan | undefined)[] {
    const key = `${diagnostic.code} ${keyOfSpan(diagnostic.span)}`;
    const plans = this.#plans.get(key)?.plans ?? [];
    plans.push(plan);
    this.#plans.set(key, { diagnostic, plans });
    return plans;
  }

  /** For a fix that every page must ask for in the same words. */
  addSame(diagnostic: Diagnostic, edits: Edit[] | undefined): void {
    const [first] = this.add(diagnostic, edits && { edits, escaped: [], markup: [] });
    if (first?.edits.map(keyOfEdit).join() !== edits?.map(keyOfEdit).join()) this.add(diagnostic, undefined);
  }

  list(): Fix[] {
    const all = [...this.#plans.values()];
    const markup = new Set(all.flatMap(({ plans }) => plans.flatMap((plan) => plan?.markup ?? [])));
    return all.flatMap(({ diagnostic: { code, span }, plans }) => {
      if (plans.some((plan) => !plan || plan.escaped.some((key) => markup.has(key)))) return [];
      const edits = [...new Map(plans.flatMap((plan) => plan!.edits).map((edit) => [keyOfEdit(edit), edit])).values()];
      const isOneEach = new Set(edits.map((edit) => keyOfSpan(edit.span))).size === edits.length;
      // ASCII is the same in all the encodings of old pages.
      const isPlain = edits.every(({ text }) => /^[ -~]*$/.test(text));
      return edits.length > 0 && isOneEach && isPlain ? [{ code, span, title: TITLES[code], edits }] : [];
    });
  }
}
