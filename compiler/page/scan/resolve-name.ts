import { isPageName } from "../../site/load-site.ts";
import { pathsFor, resolvePaths } from "../../site/resolve-path.ts";
import type { Site } from "../../site/site.ts";

/** The file that a name means. */
export function resolveName(site: Site, written: string, from: readonly string[]): string | undefined {
  return resolvePaths(site, pathsFor(written, from));
}

/** Whether a computed name may pick the file. It can come from a visitor, and to execute a file without tags is to print it. */
export function isPageText(site: Site, name: string): boolean {
  return isPageName(site, name) || /[^/]\.(inc|js|html?)$/i.test(name);
}
