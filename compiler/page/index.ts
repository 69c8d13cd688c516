import { analyzePage } from "./analyze/index.ts";
import { tooDeeplyNested } from "../diagnostics/catalogue/script.ts";
import { type Diagnostic, Report } from "../diagnostics/diagnostic.ts";
import { ejectedFileOf } from "../site/ejected.ts";
import { readEjected } from "./ejected.ts";
import { emitPage, type PageOutput } from "./emit/index.ts";
import type { LinkedSite } from "./family.ts";
import { canStandApart } from "./libraries.ts";
import { readPage } from "./read-page.ts";

export interface CompileResult {
  /** Absent when there are errors. */
  output: PageOutput | undefined;
  diagnostics: Diagnostic[];
  /** The files that the page includes or executes, at any depth; known even when there are errors. */
  includes: ReadonlySet<string>;
}

/** Compiles the page of that name into a TypeScript module. */
export function compilePage(site: LinkedSite, name: string): CompileResult {
  const ejected = ejectedFileOf(site, name);
  if (ejected) return readEjected(site, name, ejected);
  return attempt(site, name, "shared") ?? attempt(site, name, "whole")!;
}

/** The page as source that stands by itself. */
export function ejectPage(site: LinkedSite, name: string): CompileResult {
  return attempt(site, name, "ejected")!;
}

/** Undefined if the page has to be compiled in one piece: its libraries cannot stand apart, or may be why it failed. */
function attempt(site: LinkedSite, name: string, form: "shared" | "whole" | "ejected"): CompileResult | undefined {
  const report = new Report();
  const includes = new Set<string>();
  const file = site.read(name, report);
  try {
    const page = readPage(site, file, report, includes, undefined, form === "shared");
    const facts = page && analyzePage(page, site, report, includes);
    if (facts?.libraries.length && (report.hasErrors || !canStandApart(facts))) return undefined;
    const output = facts && !report.hasErrors ? emitPage(facts, report, form === "ejected") : undefined;
    return { output, diagnostics: report.all, includes };
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    return { output: undefined, diagnostics: [...report.all, tooDeeplyNested(file.span(0))], includes };
  }
}
