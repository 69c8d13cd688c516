import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { writeFolder } from "../../build/output-folder.ts";
import { RESOURCES, sourceFolder } from "../../build/source-folder.ts";
import { likelyTypeError, typeError, typesNotFollowed } from "../../diagnostics/catalogue/check.ts";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import { withFamilies } from "../../families/index.ts";
import type { LinkedSite } from "../../page/family.ts";
import { compilePage } from "../../page/index.ts";
import type { Site } from "../../site/site.ts";
import { formatPosition, type Span } from "../../diagnostics/source-file.ts";
import { findingsIn, reword, runTsc } from "./tsc.ts";

/** A limit of tsc's, and no fault of the page's. */
const TOO_LARGE = "2563";

/**
 * Has tsc check the pages' modules, and gives its findings at their places in the pages. One that is not found again with
 * only the certain types is a warning. An editor gives its own `check`, which asks a tsc that is running already.
 */
export async function checkTypes(
  site: Site,
  pages: ReadonlyMap<string, PageOutput>,
  check = checkModules,
): Promise<Diagnostic[]> {
  const found = await check(site, new Map([...pages].filter(([, { imports }]) => !imports)));
  if (!found.some(({ code }) => code === "type")) return found;
  const files = new Set(found.map(({ span }) => span.file.name));
  const plain: LinkedSite = { ...withFamilies(site), hasCertainTypes: true };
  const again = [...pages]
    .filter(([, output]) =>
      [output, ...output.resources].some(({ map }) => map?.sources.some((name) => files.has(name))),
    )
    .map(([name]): [string, PageOutput] => [name, compilePage(plain, name).output!]);
  const certain = await check(site, new Map(again));
  const places = new Set(certain.map(({ span }) => formatPosition(span)));
  const likely = found.filter(
    ({ code, span, message }) => code === "type" && !places.has(formatPosition(span)) && !/never/.test(message),
  );
  return [
    ...certain,
    ...likely.map(({ span, message, hint }) => likelyTypeError(span, message, /^Did you mean (.*)\?/.exec(hint)?.[1])),
  ];
}

async function checkModules(site: Site, pages: ReadonlyMap<string, PageOutput>): Promise<Diagnostic[]> {
  if (pages.size === 0) return [];
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"));
  try {
    writeFolder(folder, sourceFolder(site, pages));
    const printed = await runTsc(folder);
    const modules = new Map([...pages].map(([name, { map }]) => [`${name}.ts`, map]));
    for (const { module, map } of [...pages.values()].flatMap(({ resources }) => resources))
      if (map) modules.set(`${RESOURCES}/${module}`, map);
    const maps = new Map<string, TraceMap>();
    return findingsIn(printed).map(({ file: name, line, column, code, text }) => {
      const map = modules.get(name);
      if (!map) throw new Error(`tsc found fault with a file that is no page:\n${printed}`);
      if (!maps.has(name)) maps.set(name, new TraceMap({ ...map, version: 3 }));
      const span = spanAt(
        site,
        pages.has(name.slice(0, -3)) ? name.slice(0, -3) : map.sources[0],
        maps.get(name)!,
        line,
        column,
      );
      return toTypeFinding(code, text, span);
    });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** `code` and `text` are tsc's own. */
export function toTypeFinding(code: string, text: string, span: Span): Diagnostic {
  return code === TOO_LARGE ? typesNotFollowed(span) : typeError(span, ...reword(text, span));
}

function spanAt(site: Site, page: string, map: TraceMap, line: number, column: number): Span {
  const origin = originalPositionFor(map, { line, column: column - 1 });
  const file = site.read(origin.source ?? page, new Report());
  if (origin.source === null) return file.span(0);
  return file.nameAt(file.lineStarts[origin.line - 1] + origin.column);
}
