import { type BuiltSite, openBuiltSite, type ServedSite } from "../../site/served-site.ts";
import { createLocator, readMapBeside } from "./locate.ts";

/** A site on Node. */
export interface NodeSite extends ServedSite {
  /** Where a static file is on disk. */
  pathOf(name: string): string | URL;
  /** As in `BuiltSite`. */
  start?(): void;
}

/** Opens the build that `entryUrl`, the URL of one of its entries, belongs to. */
export function openFolder(built: BuiltSite, entryUrl: string, platform?: "lambda"): NodeSite {
  const folder = new URL(".", entryUrl).href;
  const readMap = (url: string): string | undefined => (url.startsWith(folder) ? readMapBeside(url) : undefined);
  const { context, ...site } = openBuiltSite(built, {
    env: process.env,
    platform,
    folder: siteFolder(folder),
    deployment: { folder: process.getBuiltinModule("node:url").fileURLToPath(folder) },
    locate: createLocator(readMap),
    importScript: (script) => import(`${folder}chunks/${script}.mjs`),
  });
  return {
    ...site,
    start: () => built.start?.(context),
    pathOf: (name) => new URL(`public/${name.split("/").map(encodeURIComponent).join("/")}`, folder),
  };
}

/** A build that lies in its site shares that site's database and data folder with `atpc run`. Any other has its own. */
function siteFolder(buildUrl: string): string {
  const isInSite = process.getBuiltinModule("node:fs").existsSync(new URL("../atp.config.json", buildUrl));
  return process.getBuiltinModule("node:url").fileURLToPath(new URL(isInSite ? ".." : ".", buildUrl));
}
