import { posix } from "node:path";
import type * as t from "@babel/types";
import { missingTarget } from "../../../diagnostics/catalogue/script.ts";
import { Report } from "../../../diagnostics/diagnostic.ts";
import { readWithin } from "../../../site/shared-charset.ts";
import { constantString } from "../../parse/ast.ts";
import { type ReadPage, readPage } from "../../read-page.ts";
import { isPageText, resolveName } from "../../scan/resolve-name.ts";
import { suggestFile } from "../../suggest-file.ts";
import type { Site } from "../../../site/site.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import { fitsShapeOf } from "../fitting-names.ts";

export interface Surroundings {
  site: Site;
  page: ReadPage;
  report: Report;
  includes: Set<string>;
}

/** The files that `atp.execute(argument)` may run. */
export function findTargets(argument: t.Node, span: Span, { site, page, report }: Surroundings): string[] {
  const written = constantString(argument);
  if (written !== undefined) {
    const name = resolveName(site, written, [page.file.name]);
    if (name === undefined) report.add(missingTarget(span, written, suggestFile(site, written, page.file.name)));
    return name === undefined ? [] : [name];
  }
  const fits = fitsShapeOf(argument);
  const folder = posix.dirname(page.file.name);
  return site.list().filter((name) => {
    if (name === page.file.name || !isPageText(site, name)) return false;
    const relative = posix.relative(`/${folder}`, `/${name}`);
    return fits(relative) || fits(`./${relative}`) || fits(`/${name}`);
  });
}

/** A file that merely fits a computed name may be no script at all: its faults are not this page's. */
export function readTarget(
  name: string,
  isCertain: boolean,
  { site, page, report, includes }: Surroundings,
): ReadPage | undefined {
  const faults = isCertain ? report : new Report();
  const read = new Set([name]);
  const target = readPage(site, readWithin(site, name, page.file.name, faults), faults, read, page.file.name);
  if (target || isCertain) for (const file of read) includes.add(file);
  return target;
}
