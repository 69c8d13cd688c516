import type { PathRule } from "../../runtime/site/guard.ts";
import { iterationsOf, WORKERS_MOST_ITERATIONS } from "../../runtime/site/password.ts";
import { covers } from "../../runtime/site/path-pattern.ts";
import { costlyHash, unusedPath } from "../diagnostics/catalogue/hosts.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import type { PageOutput } from "../page/emit/index.ts";
import type { TargetName } from "../page/family.ts";
import { spanOfSetting } from "../site/setting-span.ts";
import type { Site } from "../site/site.ts";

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
    if (!site.list().some(isUsed)) report.add(unusedPath(spanOfSetting(site, ["paths", key]), key));
    for (const [user, hash] of Object.entries(users)) {
      if (target !== "workers" || iterationsOf(hash)! <= WORKERS_MOST_ITERATIONS) continue;
      report.add(costlyHash(spanOfSetting(site, ["paths", key, "users", user]), WORKERS_MOST_ITERATIONS));
    }
  }
}

export function checkFamilies(site: Site, pages: Iterable<PageOutput>, target: TargetName, report: Report): void {
  for (const family of new Set([...pages].flatMap(({ families }) => families))) family.check?.(site, target, report);
}
