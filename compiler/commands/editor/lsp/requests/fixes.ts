import { type CodeAction, CodeActionKind, type Diagnostic, type Range } from "vscode-languageserver";
import type { SourceFile } from "../../../../diagnostics/source-file.ts";
import type { Site } from "../../../../site/site.ts";
import { type Examined, findFixes, TITLES } from "../../../fix/find-fixes.ts";
import type { Fix } from "../../../fix/fix.ts";
import { findInPage } from "../findings.ts";
import type { OpenSite } from "../open-site.ts";
import { offsetOf, rangeOf } from "../positions.ts";

/** Editors ask at every move of the cursor, so each page is kept with the files that it was read from. */
const bySite = new WeakMap<Site, { known: Map<string, Examined>; files: Map<string, SourceFile> }>();

/** The edits that `atpc fix` would make for the diagnostics in a range. `shown` are those that the editor has there. */
export async function offerFixes(
  open: OpenSite,
  name: string,
  range: Range,
  shown: Diagnostic[],
): Promise<CodeAction[]> {
  const [first] = open.pagesOf(name);
  const found = first === undefined ? [] : await findInPage(open, first);
  const file = open.project.read(name);
  const [start, end] = [offsetOf(file, range.start), offsetOf(file, range.end)];
  const isHere = ({ span }: Pick<Fix, "span">): boolean =>
    span.file.name === name && span.start <= end && start <= span.end;
  if (![...shown, ...found.filter(isHere)].some(({ code }) => String(code) in TITLES)) return [];
  const known = knownOf(open);
  const pages = new Set(open.pagesOf(name));
  let fixes: Fix[] = [];
  // An edit in an include has to suit every page that uses it.
  for (let size = 0; size !== pages.size;) {
    size = pages.size;
    fixes = findFixes(open.project.site, [...pages], known).fixes.filter(isHere);
    for (const { span } of fixes.flatMap(({ edits }) => edits))
      for (const page of open.pagesOf(span.file.name)) pages.add(page);
  }
  const { files } = bySite.get(open.project.site)!;
  for (const page of known.values()) for (const each of page.files) files.set(each, open.project.read(each));
  return fixes.map(({ title, code, span, edits }) => ({
    title,
    kind: CodeActionKind.QuickFix,
    diagnostics: shown.filter((each) => each.code === code && each.range.start.line === rangeOf(span).start.line),
    isPreferred: true,
    edit: open.toWorkspaceEdit(edits),
  }));
}

function knownOf({ project }: OpenSite): Map<string, Examined> {
  if (!bySite.has(project.site)) bySite.set(project.site, { known: new Map(), files: new Map() });
  const { known, files } = bySite.get(project.site)!;
  const changed = [...files.values()].filter((file) => !project.isCurrent(file));
  for (const [name, page] of known) if (changed.some((file) => page.files.has(file.name))) known.delete(name);
  return known;
}
