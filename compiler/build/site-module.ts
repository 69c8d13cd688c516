import { createHash } from "node:crypto";
import { PAGE_SOURCE } from "../../runtime/hosts/node/locate.ts";
import type { StaticFile } from "../../runtime/site/router.ts";
import type { PageOutput } from "../page/emit/index.ts";
import { suppliesOf } from "../families/supplies.ts";
import { listIndexes } from "../site/load-site.ts";
import { settingsOf } from "../site/settings.ts";
import type { Site } from "../site/site.ts";
import { sqlSupplyOf } from "../families/sql/supply.ts";
import { compressStaticFiles } from "./compress-static.ts";
import { hoistText } from "./hoist/index.ts";
import { layersOf } from "./layers.ts";

export interface SiteContents {
  site: Site;
  pages: ReadonlyMap<string, PageOutput>;
  files: Record<string, StaticFile>;
  /** Whether a page is loaded on its first request, rather than with the site. */
  isLazy: boolean;
  /** For lazy pages: whether they are entries of the bundle, as `pageEntries` names them, which the host imports. */
  hasPageEntries?: boolean;
}

/** Members of `BuiltSite` as source text, with the imports and the generated modules that they need. */
interface Part {
  members: string[];
  imports?: string[];
  modules?: [specifier: string, code: string][];
}

/** Whatever else a site must carry, such as a family's drivers, is one more of these. */
const PARTS: readonly ((contents: SiteContents) => Part)[] = [
  dataPart,
  pagesPart,
  multipartPart,
  guardPart,
  suppliesPart,
  layersPart,
];

/** The generated modules of a site, by specifier. Hosts import `#site`, which leads to the rest. */
export function siteModules(contents: SiteContents): Map<string, string> {
  const parts = PARTS.map((part) => part(contents));
  const imports = parts.flatMap((part) => part.imports ?? []).join("\n");
  const members = parts.flatMap((part) => part.members).join(",\n");
  return new Map([
    ...parts.flatMap((part) => part.modules ?? []),
    ["#site", `${imports}\nexport default {\n${members}\n};\n`],
  ]);
}

function dataPart({ site, files }: SiteContents): Part {
  const data = Object.entries({ settings: settingsOf(site), indexes: listIndexes(site) });
  return {
    members: [
      ...data.map(([name, value]) => `${name}: ${JSON.stringify(value)}`),
      `files: ${asTable(compressStaticFiles(site, files))}`,
    ],
  };
}

/** As code, a thousand entries would add milliseconds to a cold start. */
function asTable(data: object): string {
  return `JSON.parse(${JSON.stringify(JSON.stringify(data))})`;
}

function pagesPart({ pages, isLazy, hasPageEntries }: SiteContents): Part {
  const imports: string[] = [];
  const loaders: string[] = [];
  const resources = new Set<string>();
  const modules: [string, string][] = [];
  for (const [name, output] of pages) {
    const specifier = pageSpecifier(name, loaders.length);
    const binding = `page$${loaders.length}`;
    if (!isLazy) imports.push(`import * as ${binding} from ${JSON.stringify(specifier)};`);
    loaders.push(`${JSON.stringify(name)}: () => ${isLazy ? `import(${JSON.stringify(specifier)})` : binding}`);
    modules.push([specifier, withInlineMap(hoistText(output))]);
    for (const { module, code, map } of output.resources) {
      if (!resources.has(module))
        modules.push([`#resources/${module}`, map ? withInlineMap(hoistText({ code, map })) : code]);
      resources.add(module);
    }
  }
  if (hasPageEntries) {
    const scripts = Object.fromEntries([...pages].map(([name, output]) => [name, scriptName(name, output)]));
    return { members: [`pages: ${asTable(scripts)}`], modules };
  }
  return { members: [`pages: {\n${loaders.join(",\n")}\n}`], imports, modules };
}

/** Each page's specifier, by the path of its script in the output. */
export function pageEntries(pages: SiteContents["pages"]): Record<string, string> {
  return Object.fromEntries(
    [...pages].map(([name, output], index) => [`chunks/${scriptName(name, output)}`, pageSpecifier(name, index)]),
  );
}

/** With a hash, so that a server which outlives its build cannot load another's page. */
function scriptName(name: string, { code }: PageOutput): string {
  const hash = createHash("sha256").update(`${name}\0${code}`).digest("hex").slice(0, 12);
  return `${name.replace(/^.*\//, "").replace(/[^\w.-]/g, "_")}-${hash}`;
}

/** A chunk is named after this, and its name has to work as a URL. */
export function pageSpecifier(name: string, index: number): string {
  return `#pages/${index}/${name.replace(/[^\w./-]/g, "_")}.ts`;
}

function multipartPart({ pages }: SiteContents): Part {
  const readsForm = ({ readsRequest, atpMembers }: PageOutput): boolean =>
    readsRequest || (atpMembers?.has("requestValues") ?? true);
  if (![...pages.values()].some(readsForm)) return { members: [] };
  return {
    members: ["readMultipart"],
    imports: ['import { readMultipart } from "atpc/runtime/request/multipart.ts";'],
  };
}

function guardPart({ site }: SiteContents): Part {
  if (Object.keys(site.config.paths).length === 0) return { members: [] };
  return {
    members: [`guard: (context) => new Guard(${JSON.stringify(site.config.paths)}, context)`],
    imports: ['import { Guard } from "atpc/runtime/site/guard.ts";'],
  };
}

function suppliesPart(contents: SiteContents): Part {
  const { site } = contents;
  const { imports, members, modules } = linkedSupplies(contents);
  const part = { members: members ? [`supplies: { ${members} }`] : [], imports, modules };
  if (usesSql(modules)) {
    part.imports.push('import { locateDatabase } from "atpc/runtime/families/sql/location.ts";');
    part.members.push(`start: (context) => locateDatabase(context, ${JSON.stringify(sqlSupplyOf(site).database)})`);
  }
  return part;
}

function linkedSupplies({ site, pages }: SiteContents): ReturnType<typeof suppliesOf> {
  return suppliesOf(site, [...new Set([...pages.values()].flatMap(({ families }) => families))]);
}

/** A server module may use SQL where no page does. */
function usesSql(modules: [specifier: string, code: string][]): boolean {
  return modules.some(
    ([specifier, code]) => specifier === "#supplies/sql.ts" || code.includes("runtime/families/sql/server.ts"),
  );
}

/** Only a build is served as it stands. A command that has a router of its own puts the layers round that. */
function layersPart(contents: SiteContents): Part {
  const { site, isLazy } = contents;
  const { health, database, setup } = site.config;
  const imports: string[] = [];
  let served = "site";
  if (health && (isLazy ? usesSql(linkedSupplies(contents).modules) : database || setup)) {
    imports.push('import { tryDatabase } from "atpc/runtime/hosts/try-database.ts";');
    served = `({ ...site, tryDatabase: () => tryDatabase(context, ${JSON.stringify(sqlSupplyOf(site))}) })`;
  }
  for (const { file, name, setting } of isLazy ? layersOf(site) : []) {
    imports.push(`import { ${name} } from "atpc/runtime/site/layers/${file}";`);
    served = `${name}(${served}, ${JSON.stringify(setting)})`;
  }
  return { members: imports.length > 0 ? [`wrap: (site, context) => ${served}`] : [], imports };
}

/** esbuild follows this map, so that the bundle's own leads to the page. */
export function withInlineMap({ code, map }: Pick<PageOutput, "code" | "map">): string {
  const sources = map.sources.map((name) => PAGE_SOURCE + name.split("/").map(encodeURIComponent).join("/"));
  const json = JSON.stringify({ version: 3, sources, names: map.names, mappings: map.mappings });
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(json).toString("base64")}\n`;
}
