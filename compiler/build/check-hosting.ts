import { findNodeAtLocation, parseTree } from "jsonc-parser";
import type { PathRule } from "../../runtime/site/guard.ts";
import { iterationsOf, WORKERS_MOST_ITERATIONS } from "../../runtime/site/password.ts";
import { covers } from "../../runtime/site/path-pattern.ts";
import { costlyHash, unusedPath } from "../diagnostics/catalogue/hosts.ts";
import { Report } from "../diagnostics/diagnostic.ts";
import type { PageOutput } from "../emit/index.ts";
import type { TargetName } from "../families/family.ts";
import { CONFIG_FILE } from "../site/config.ts";
import type { Site } from "../site/site.ts";
import type { Span } from "../site/source-file.ts";

declare module "../site/site.ts" {
  interface Config {
    paths: Record<string, PathRule>;
  }
}

/** Reports what is wrong with `paths`, and what the families that the pages link cannot do on the target. */
export function checkHosting(site: Site, pages: Iterable<PageOutput>, target: TargetName, report: Report): void {
  checkFamilies(site, pages, target, report);
  for (const [key, { users = {} }] of Object.entries(site.config.paths)) {
    // A key may also reach into a page's PATH_INFO.
    const isUsed = (name: string): boolean => covers(key, `/${name}`) || covers(`/${name}`, key);
    if (!site.list().some(isUsed)) report.add(unusedPath(keySpan(site, key), key));
    for (const [user, hash] of Object.entries(users)) {
      if (target !== "workers" || iterationsOf(hash)! <= WORKERS_MOST_ITERATIONS) continue;
      report.add(costlyHash(keySpan(site, key, "users", user), WORKERS_MOST_ITERATIONS));
    }
  }
}

export function checkFamilies(site: Site, pages: Iterable<PageOutput>, target: TargetName, report: Report): void {
  for (const family of new Set([...pages].flatMap(({ families }) => families))) family.check?.(site, target, report);
}

function keySpan(site: Site, ...keys: string[]): Span {
  const file = site.read(CONFIG_FILE, new Report());
  const tree = parseTree(file.text);
  const key = tree && findNodeAtLocation(tree, ["paths", ...keys])?.parent?.children?.[0];
  return key ? file.span(key.offset, key.offset + key.length) : file.span(0);
}
