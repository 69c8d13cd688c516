import { withFamilies } from "../families/index.ts";
import { compilePage } from "../page/index.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import type { PageOutput } from "../page/emit/index.ts";
import { listPages } from "../site/load-site.ts";
import { holdStill } from "../site/reader.ts";
import type { Site } from "../site/site.ts";

export interface CompiledPages {
  /** The pages that compiled, by name. */
  pages: Map<string, PageOutput>;
  /** Every file that some page includes or executes. */
  includes: Set<string>;
}

/** Compiles the named pages, or all. A page that fails is reported, unless it is only a part of another. */
export function compileSite(
  site: Site,
  report: Report,
  names: readonly string[] = listPages(site),
  onPage?: (done: number, total: number) => void,
): CompiledPages {
  const still = withFamilies(holdStill(site));
  const results = names.map((name, done) => {
    onPage?.(done, names.length);
    const { output, diagnostics, includes } = compilePage(still, name);
    return { name, output, diagnostics, includes };
  });
  const includes = new Set(results.flatMap((result) => [...result.includes]));
  // Pages that only include each other are parts of nothing, and their cycle must be reported.
  const wholes = results.filter(({ name, output }) => output || !includes.has(name));
  const parts = new Set(wholes.flatMap((result) => [...result.includes]));
  const pages = new Map<string, PageOutput>();
  for (const { name, output, diagnostics } of results) {
    if (output) pages.set(name, output);
    if (output || !parts.has(name)) report.add(...diagnostics);
  }
  return { pages, includes };
}
