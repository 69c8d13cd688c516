import { Report } from "../diagnostics/diagnostic.ts";
import { type ParsedFile, parseSegments } from "./parse/index.ts";
import { type Placement, placeWrites } from "./place/index.ts";
import { scanPage } from "./scan/index.ts";
import type { Site } from "../site/site.ts";
import type { SourceFile } from "../diagnostics/source-file.ts";

/** A file with its includes, read as far as compiled and interpreted mode go together. */
export interface ReadPage extends ParsedFile, Placement {
  file: SourceFile;
}

/** `executedBy` names the page, when `file` is one that it runs with `atp.execute`. */
export function readPage(
  site: Site,
  file: SourceFile,
  report: Report,
  includes: Set<string>,
  executedBy?: string,
): ReadPage | undefined {
  const own = new Report();
  const segments = scanPage(site, file, executedBy ?? file.name, own, includes);
  // With a tag or an include amiss, the script is not what its author meant, and its errors would mislead.
  const isWhole = own.all.every(
    ({ code, severity }) => severity === "warning" || /fragment|template|meta|header/.test(code),
  );
  const parsed = isWhole ? parseSegments(file, segments, own) : undefined;
  report.add(...own.all);
  if (!parsed || own.hasErrors) return undefined;
  const { script, program, comments, runs } = parsed;
  const { writes, headers } = placeWrites(parsed, {
    page: executedBy ? undefined : file,
    escapes: site.config.escape === "auto",
    report,
    libraries: [],
  });
  return { file, script, program, comments, runs, writes, headers };
}
