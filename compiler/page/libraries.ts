import { Report } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source-file.ts";
import type { Site } from "../site/site.ts";
import type { PageFacts } from "./analyze/index.ts";
import type { Part } from "./analyze/part.ts";
import { Memo } from "./memo.ts";
import { parseSegments } from "./parse/index.ts";
import type { ReadPage } from "./read-page.ts";
import type { Segment } from "./scan/segment.ts";

/** A large block of an include. It is parsed once, and compiled to one module for all the pages in which it means the same. */
export interface Library {
  page: ReadPage;
  analyses: Memo<Part>;
}

/** In characters. A smaller block is compiled into each page, where its types are known and its unused functions dropped. */
const SMALLEST = 8000;

const bySite = new WeakMap<Site, WeakMap<SourceFile, Map<number, Library | undefined>>>();

/** The blocks among a page's segments that can be compiled apart. They are remembered for as long as `site` is. */
export function findLibraries(site: Site, page: SourceFile, segments: readonly Segment[]): Map<Span, Library> {
  const found = new Map<Span, Library>();
  for (const segment of segments) {
    const { file, start, end } = segment.span;
    if (segment.kind !== "server" || file === page || end - start < SMALLEST) continue;
    if (!bySite.has(site)) bySite.set(site, new WeakMap());
    const byFile = bySite.get(site)!;
    if (!byFile.has(file)) byFile.set(file, new Map());
    const byStart = byFile.get(file)!;
    if (!byStart.has(start)) byStart.set(start, readLibrary(segment));
    const library = byStart.get(start);
    if (library) found.set(segment.span, library);
  }
  return found;
}

function readLibrary(segment: Segment): Library | undefined {
  const { file } = segment.span;
  const report = new Report();
  const parsed = parseSegments(file, [segment], report);
  if (!parsed || report.all.length > 0 || parsed.program.directives.length > 0) return undefined;
  const isOfWholePage = parsed.program.body.some(
    (node) =>
      node.type === "ClassDeclaration" ||
      (node.type === "VariableDeclaration" && node.kind !== "var") ||
      (node.type === "LabeledStatement" && node.body.type === "FunctionDeclaration"),
  );
  if (isOfWholePage) return undefined;
  return { page: { ...parsed, file, writes: new Map(), headers: [], libraries: [] }, analyses: new Memo() };
}

/** Whether the page means the same with its libraries compiled apart. */
export function canStandApart({ scopes, libraries }: PageFacts): boolean {
  const starts = [...scopes.loads.keys()].map(({ start }) => start!);
  return libraries.every(({ scopes: { top, executed, executeCalls } }, index) => {
    if (executed.size > 0 || executeCalls.size > 0) return false;
    return [...scopes.top.scope.bindings.values()].every(({ name, kind, hoisted }) => {
      const other = top.scope.bindings.get(name);
      // Of two functions with one name the later holds, and the page's own are set up last.
      return !other || (kind !== "lexical" && !(hoisted && other.hoisted && hoisted.start! < starts[index]));
    });
  });
}
