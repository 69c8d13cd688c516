import { Report } from "../diagnostics/diagnostic.ts";
import { explainScanFault } from "./explain-scan.ts";
import { findLibraries, type Library } from "./libraries.ts";
import { type ParsedFile, parseSegments } from "./parse/index.ts";
import { type Placement, placeWrites } from "./place/index.ts";
import { scanPage } from "./scan/index.ts";
import type { Site } from "../site/site.ts";
import type { SourceFile, Span } from "../diagnostics/source-file.ts";

/** A file with its includes, read as far as compiled and interpreted mode go together. */
export interface ReadPage extends ParsedFile, Placement {
  file: SourceFile;
  /** The blocks that were left out of the script, to be compiled apart. */
  libraries: Library[];
}

/**
 * `executedBy` names the page, when `file` is one that it runs with `atp.execute`.
 * With `isSharing`, the large blocks of includes become libraries, if they all stand at the top level.
 */
export function readPage(
  site: Site,
  file: SourceFile,
  report: Report,
  includes: Set<string>,
  executedBy?: string,
  isSharing = false,
): ReadPage | undefined {
  const own = new Report();
  const segments = scanPage(site, file, executedBy ?? file.name, own, includes);
  // With a tag or an include amiss, the script is not what its author meant, and its errors would mislead.
  const isWhole = own.all.every(
    ({ code, severity }) => severity === "warning" || /fragment|template|meta|header/.test(code),
  );
  const found = isWhole && isSharing ? findLibraries(site, file, segments) : new Map<Span, Library>();
  const faults = new Report();
  const apart = found.size > 0 ? parseSegments(file, segments, faults, [...found.keys()]) : undefined;
  const isApart = apart?.loads.size === found.size && apart.program.directives.length === 0 && faults.all.length === 0;
  const parsed = isApart ? apart : isWhole ? parseSegments(file, segments, own) : undefined;
  const libraries = isApart ? [...found.values()] : [];
  report.add(...own.all.map((fault) => explainScanFault(fault, segments, site)));
  if (!parsed || own.hasErrors) return undefined;
  const { script, program, comments, runs, loads } = parsed;
  const { writes, headers } = placeWrites(parsed, {
    page: executedBy ? undefined : file,
    escapes: site.config.escape === "auto",
    report,
    libraries: libraries.map(({ page }) => page),
  });
  return { file, script, program, comments, runs, loads, libraries, writes, headers };
}
