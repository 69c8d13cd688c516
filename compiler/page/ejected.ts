// A page that is kept as TypeScript. It needs no compiling, only what a build links to any page.
import { posix } from "node:path";
import MagicString from "magic-string";
import { resourceKey } from "../../runtime/page/page.ts";
import { ejectedSyntax, replacedPage } from "../diagnostics/catalogue/page.ts";
import { Report } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/source-file.ts";
import { parseModule } from "../site/parse-module.ts";
import { fitsShapeOf } from "./analyze/fitting-names.ts";
import { quote } from "./emit/code.ts";
import { emitResource, resourceModule } from "./emit/resources.ts";
import type { LinkedSite, Resource, ResourceKind } from "./family.ts";
import type { CompileResult } from "./index.ts";
import { type CallNode, constantString, eachTypedNode, isCall, keyOf } from "./parse/ast.ts";

export function readEjected(site: LinkedSite, page: string, name: string): CompileResult {
  const report = new Report();
  const file = site.read(name, report);
  const includes = new Set([name]);
  if (site.find(page) === page) report.add(replacedPage(site.read(page, new Report()).span(0), name));
  const program = parseModule(file.text, (at, message) => report.add(ejectedSyntax(file.span(at), message)));
  if (!program) return { output: undefined, diagnostics: report.all, includes };

  const source = new MagicString(file.text);
  const specifiers = program.body.flatMap((node) => {
    const isType =
      ("importKind" in node && node.importKind === "type") || ("exportKind" in node && node.exportKind === "type");
    if (!("source" in node) || !node.source || isType) return [];
    const { value, start, end } = node.source;
    const specifier = value.startsWith(".") ? `#own/${posix.join(posix.dirname(name), value)}` : value;
    source.update(start!, end!, quote(specifier));
    return specifier;
  });
  const families = new Set(site.families.filter((family) => specifiers.includes(`atpc/runtime/${family.name}`)));
  const calls: CallNode[] = [];
  const texts = new Set<string>();
  eachTypedNode(program, (node) => {
    if (isCall(node)) calls.push(node);
    const text = constantString(node);
    if (text !== undefined) texts.add(text);
  });
  for (const { constructors } of families)
    for (const { variant } of Object.values(constructors))
      if (variant && file.text.includes(variant.export))
        for (const other of site.families) if (variant.uses?.includes(other.name)) families.add(other);
  for (const { uses } of families)
    for (const other of site.families) if (uses?.includes(other.name)) families.add(other);
  const resources = [...families].flatMap((family) => [
    ...(family.resources ?? []).flatMap((kind) => findOpened(kind, calls, { site, page, file, report })),
    ...(family.carry?.([...texts], site, page) ?? []),
  ]);

  const { mappings } = source.generateMap({ hires: "boundary" });
  const output = {
    code: source.toString() + exportResources(resources),
    map: { version: 3 as const, sources: [name], sourcesContent: [file.text], names: [], mappings },
    readsRequest: true,
    atpMembers: undefined,
    families: [...families],
    imports: specifiers.filter((specifier) => !/^atpc\/runtime(\/|$)/.test(specifier)),
    resources: resources.map(emitResource),
  };
  return { output: report.hasErrors ? undefined : output, diagnostics: report.all, includes };
}

interface Context {
  site: LinkedSite;
  page: string;
  file: SourceFile;
  report: Report;
}

/** As for any page: the file that a constant names, or all that a computed name may be. */
function findOpened(kind: ResourceKind, calls: readonly CallNode[], { site, page, file, report }: Context): Resource[] {
  const openers = kind.openedBy.map((path) => path.split(".")[1]);
  const found = new Map<string, unknown>();
  for (const { callee, arguments: args } of calls) {
    if (args.length === 0 || !openers.includes(keyOf(callee)!) || keyOf(args[0]) === "request") continue;
    const written = constantString(args[0]);
    const fits = fitsShapeOf(args[0]);
    const names =
      written === undefined
        ? kind.list(site).filter((name) => (kind.spellings?.(name, page) ?? [name]).some(fits))
        : [kind.resolve?.(site, written, page) ?? written];
    const at = written === undefined ? undefined : file.span(args[0].start!, args[0].end!);
    for (const name of names) found.set(name, kind.load(site, name, at ? report : new Report(), at));
  }
  return [...found].filter(([, data]) => data !== undefined).map(([name, data]) => ({ kind: kind.kind, name, data }));
}

function exportResources(resources: readonly Resource[]): string {
  const unique = [...new Map(resources.map((resource) => [resourceModule(resource), resource]))];
  const imports = unique.map(([module], i) => `import resource$${i} from ${quote(`#resources/${module}`)};\n`);
  const kinds = [...new Set(resources.map(({ kind }) => kind))].map((kind) => {
    const members = unique.flatMap(([, each], i) =>
      each.kind === kind ? `${quote(resourceKey(each.name))}: resource$${i}` : [],
    );
    return `${kind}: { ${members.join(", ")} }`;
  });
  return `\n${imports.join("")}const resources$ = { ${kinds.join(", ")} };\nexport { resources$ as resources };\n`;
}
