import { analyzePage } from "./analyze/index.ts";
import { tooDeeplyNested } from "../diagnostics/catalogue/script.ts";
import { type Diagnostic, Report } from "../diagnostics/diagnostic.ts";
import { emitPage, type PageOutput } from "./emit/index.ts";
import type { LinkedSite } from "./family.ts";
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
  const report = new Report();
  const includes = new Set<string>();
  const file = site.read(name, report);
  try {
    const page = readPage(site, file, report, includes);
    const facts = page && analyzePage(page, site, report, includes);
    const output = facts && !report.hasErrors ? emitPage(facts) : undefined;
    return { output, diagnostics: report.all, includes };
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    return { output: undefined, diagnostics: [...report.all, tooDeeplyNested(file.span(0))], includes };
  }
}
