import path from "node:path";
import { isPageName } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";
import { listWithWellKnown, namedSources, typeByName } from "./static-files.ts";
import type { BuildSummary } from "./summary.ts";
import { isToolScript } from "./tool-files.ts";

/** What nobody expects a visitor to get: the parts of pages, source code, databases and the files of tools. */
const NOT_FOR_VISITORS =
  /\.(inc|[cm]?ts|sql|ddl|cob|cbl|cpy|db(-\w+)?|sqlite3?|md|ya?ml|toml|lock|log|config)$|(^|\/)([^./]+|(atp\.config|package|[jt]sconfig)[\w.-]*\.json)$/i;

/** The files that a visitor might look for, and that the build does not serve. */
export function findLeftOut(site: Site, { staticFiles }: BuildSummary): { untyped: string[]; tools: string[] } {
  const known = new Set([...staticFiles.map(({ name }) => name.toLowerCase()), ...namedSources(site)]);
  const rest = listWithWellKnown(site).filter((name) => !known.has(name.toLowerCase()) && !isPageName(site, name));
  return {
    untyped: rest.filter((name) => !typeByName(site, name) && !NOT_FOR_VISITORS.test(name)),
    tools: rest.filter(
      (name) => /^\.m?js$/i.test(path.extname(name)) && isToolScript(site, name, site.readBytes(name)),
    ),
  };
}
