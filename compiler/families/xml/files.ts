// Which of a site's files travel with a build, for `load`.
import path from "node:path";
import { folderOf, resolvePath, searchPaths } from "../../../runtime/families/xml/files/paths.ts";
import { RESOURCE_KIND, type StoredDocument } from "../../../runtime/families/xml/files/stored.ts";
import { refusedXmlFile } from "./diagnostics.ts";
import type { ResourceKind } from "../../page/family.ts";
import { listPages } from "../../site/load-site.ts";
import type { Site } from "../../site/site.ts";
import { mayFitComputedName, mayTravel } from "./may-travel.ts";
import { packWithEntities } from "./pack.ts";

export const xmlFiles: ResourceKind = {
  kind: RESOURCE_KIND,
  openedBy: [".load"],
  list: (site) => site.list().filter(mayFitComputedName),
  resolve: (site, written, page) => searchPaths(folderOf(page), written).find((each) => site.find(each)) ?? written,
  spellings(name, page) {
    const relative = path.posix.relative(`/${folderOf(page)}`, `/${name}`);
    return [name, `/${name}`, `./${name}`, relative, `./${relative}`];
  },
  load(site, written, report, at): StoredDocument | undefined {
    const resolved = resolvePath("", written);
    const name = resolved && site.find(resolved);
    if (!name) return undefined;
    if (mayTravel(site, name, "document")) return { path: name, files: packWithEntities(site, name, "document") };
    if (at) report.add(refusedXmlFile(at, name));
    return undefined;
  },
};

/** The module of an `XmlSupply`. */
export function xmlSupply(site: Site): string {
  const folders = [...new Set(listPages(site).map(folderOf))].filter(Boolean).sort((a, b) => b.length - a.length);
  const dtds = site.list().filter((name) => /\.dtd$/i.test(name) && mayTravel(site, name, "entity"));
  const files = Object.assign({}, ...dtds.map((name) => packWithEntities(site, name, "dtd")));
  return `export const folders = ${JSON.stringify(folders)};\nexport const dtds = ${JSON.stringify(files)};\n`;
}
