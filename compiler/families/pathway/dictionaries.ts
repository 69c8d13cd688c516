// Finds a site's dictionaries by the names that pages give them.
import { posix } from "node:path";
import { resourceKey } from "../../../runtime/page/page.ts";
import { type DictionaryData, scriptName } from "../../../runtime/families/pathway/layout.ts";
import { missingDictionary } from "./diagnostics.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { firstErrorOf } from "../broken-file.ts";
import { resolveName } from "../../page/scan/resolve-name.ts";
import { closest } from "../../site/closest.ts";
import type { Site } from "../../site/site.ts";
import type { SourceFile, Span } from "../../diagnostics/source-file.ts";
import type { Declaration } from "./ddl/declaration.ts";
import { applyDirectives } from "./ddl/directives.ts";
import { compileDdl } from "./ddl/index.ts";
import { readStatements } from "./ddl/statements.ts";

interface Compiled {
  data: DictionaryData | undefined;
  report: Report;
  files: SourceFile[];
}

const DDL_NAME = /ddl(\.txt)?$/i;
const compiled = new WeakMap<SourceFile, Compiled>();

/** The names that a computed one may turn out to be. */
export function listDictionaries(site: Site): string[] {
  const defines = Object.keys(site.config.defines).filter((name) => filesFor(site, name).length === 1);
  return [...defines, ...site.list().filter((name) => DDL_NAME.test(name))];
}

/** A name that leads nowhere is reported if `at` says where it stands. */
export function loadDictionary(site: Site, name: string, report: Report, at?: Span): DictionaryData | undefined {
  const files = filesFor(site, name);
  if (files.length === 1) {
    const result = compileFile(site, site.read(files[0], report));
    for (const diagnostic of result.report.all) report.add(diagnostic);
    return result.data;
  }
  if (!at) return undefined;
  const defined = name.startsWith("=") ? site.config.defines[name.toLowerCase()] : undefined;
  const missing = defined
    ? `it stands for ${defined}, which is no file of the site`
    : "no file or define has that name";
  const reason = files.length > 1 ? `it could be ${files.join(" or ")}` : missing;
  report.add(missingDictionary(at, name, reason, defined ? undefined : closest(name, listDictionaries(site))));
  return undefined;
}

/** For a page: the dictionary, or the text of its first error. */
export function linkDictionary(
  site: Site,
  name: string,
  report: Report,
  at?: Span,
): DictionaryData | string | undefined {
  const own = new Report();
  const data = loadDictionary(site, name, own, at);
  report.add(...own.all);
  if (data || at) return data;
  // A computed name may come from a visitor, who must not be quoted whatever file that names.
  return name.startsWith("=") || DDL_NAME.test(filesFor(site, name)[0]) ? firstErrorOf(own) : undefined;
}

/** The files that a dictionary is made from, which a site must not serve. */
export function sourcesOfDictionary(site: Site, name: string): string[] {
  const [file] = filesFor(site, name);
  return file ? compileFile(site, site.read(file, new Report())).files.map((each) => each.name) : [];
}

/** Where a layout, or the field at the end of `path`, is declared. */
export function locateItem(site: Site, dictionary: string, path: readonly string[]): Span | undefined {
  const report = new Report();
  const findSource = (written: string, from: SourceFile): SourceFile | undefined => {
    const name = sourceNamed(site, written, from);
    return name === undefined ? undefined : site.read(name, report);
  };
  const tokens = applyDirectives(site.read(filesFor(site, dictionary)[0], report), findSource, report);
  let items = [...readStatements(tokens, () => {}, report).values()].flatMap((each) => each?.declaration ?? []);
  let found: Declaration | undefined;
  for (const name of path) {
    found = items.find((item) => scriptName(item.name) === name) ?? found;
    let source = found;
    while (source?.reference) source = source.reference.declaration;
    items = source?.items ?? [];
  }
  return found?.span;
}

/**
 * A path is taken from the site's root. ATP's links were relative to the page, but one name means one dictionary here,
 * so failing that it is the file whose path ends in it, or that lies in the folder of that name.
 */
export function filesFor(site: Site, name: string): string[] {
  const written = name.startsWith("=") ? site.config.defines[name.toLowerCase()] : name;
  if (!written) return [];
  const exact = resolveName(site, written, ["."]) ?? resolveName(site, `${written}.ddl`, ["."]);
  if (exact) return [exact];
  const tail = `/${posix.normalize(resourceKey(written)).replace(/^(\.\.\/)+|\/$/g, "")}`;
  return site.list().filter((file) => {
    const path = `/${file.toLowerCase()}`;
    if (path.endsWith(tail)) return true;
    return path.endsWith(".ddl") && (path.endsWith(`${tail}.ddl`) || posix.dirname(path).endsWith(tail));
  });
}

function compileFile(site: Site, file: SourceFile): Compiled {
  const known = compiled.get(file);
  if (known?.data && known.files.every((each) => site.read(each.name, new Report()) === each)) return known;
  const report = new Report();
  const files = [file];
  const findSource = (written: string, from: SourceFile): SourceFile | undefined => {
    const name = sourceNamed(site, written, from);
    if (name !== undefined) files.push(site.read(name, report));
    return name === undefined ? undefined : files.at(-1);
  };
  compiled.set(file, { data: compileDdl(file, findSource, report), report, files });
  return compiled.get(file)!;
}

/** Of a Guardian name such as `$data.lib.types`, only the last part says anything about a site. */
function sourceNamed(site: Site, written: string, from: SourceFile): string | undefined {
  const defined = written.startsWith("=") ? site.config.defines[written.toLowerCase()] : undefined;
  const names = [defined ?? written, (defined ?? written).split(".").at(-1)!];
  return names
    .flatMap((name) => [name, `${name}.ddl`, `${name}.txt`])
    .map((name) => resolveName(site, name, defined ? [".", from.name] : [from.name, "."]))
    .find((name) => name !== undefined);
}
