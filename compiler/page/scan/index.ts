import * as faults from "../../diagnostics/catalogue/page.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { isOutside, pathsFor, resolvePaths } from "../../site/resolve-path.ts";
import { readWithin } from "../../site/shared-charset.ts";
import type { Site } from "../../site/site.ts";
import type { SourceFile, Span } from "../../diagnostics/source-file.ts";
import { type Scan, scanFile, scanScript } from "./scan-file.ts";
import type { Segment } from "./segment.ts";

type Include = Extract<Segment, { kind: "include" }>;

/**
 * The segments of a file with those of its includes in place, each after its directive.
 * `page` is the file itself, or the page that executes it. The names of the includes are added to `includes`.
 */
export function scanPage(
  site: Site,
  entry: SourceFile,
  page: string,
  report: Report,
  includes: Set<string>,
): Segment[] {
  const { limits, backquotes } = site.config;
  const scan: Scan = { backquotes, report, add };
  const segments: Segment[] = [];
  const chain: { span: Span; target: string }[] = [];
  let size = 0;

  function expand(file: SourceFile, asScript: boolean, at: Span): void {
    size += Buffer.byteLength(file.text);
    if (size > limits.pageBytes) return report.add(faults.pageTooLarge(at, limits.pageBytes));
    if (asScript) scanScript(file.span(0, file.text.length), scan);
    else scanFile(file, scan);
  }

  function add(segment: Segment): void {
    if (size > limits.pageBytes) return;
    segments.push(segment);
    if (segment.kind === "include") include(segment);
  }

  function include(directive: Include): void {
    const { span } = directive;
    const target = findInclude(site, directive, page, report);
    if (target === undefined) return;
    includes.add(target);
    const repeat = chain.findIndex((step) => step.span.file.name === target);
    chain.push({ span, target });
    if (repeat >= 0 || target === span.file.name) report.add(faults.includeCycle(span, chain.slice(repeat)));
    else if (chain.length > limits.includeDepth) report.add(faults.includeTooDeep(span, limits.includeDepth));
    else {
      const file = readWithin(site, target, page, report);
      expand(file, directive.isInBlock && isScript(file), span);
    }
    chain.pop();
  }

  expand(entry, entry.name !== page && entry.name.endsWith(".js") && isScript(entry), entry.span(0));
  return segments;
}

/** Goes by the end tag: script cannot hold one, but a script that writes pages has start tags in its strings. */
function isScript({ text }: SourceFile): boolean {
  return !/<\/server\s*>/i.test(text);
}

function findInclude(site: Site, { span, name, isVirtual }: Include, page: string, report: Report): string | undefined {
  const from = isVirtual ? [""] : [span.file.name, page];
  const paths = pathsFor(name, from);
  const found = resolvePaths(site, paths);
  if (found === undefined) {
    report.add(paths.every(isOutside) ? faults.includeOutsideSite(span, name) : faults.missingInclude(span, name));
  } else if (!paths.includes(found)) report.add(faults.includeCase(span, found));
  return found;
}
