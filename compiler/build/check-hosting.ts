import fs from "node:fs";
import path from "node:path";
import { mostBinaryBytes, mostResultBytes } from "../../runtime/hosts/lambda/result.ts";
import { redirectFinder } from "../../runtime/site/layers/redirects.ts";
import type { PathRule } from "../../runtime/site/guard.ts";
import { iterationsOf, WORKERS_MOST_ITERATIONS } from "../../runtime/site/password.ts";
import { covers } from "../../runtime/site/path-pattern.ts";
import {
  costlyHash,
  hiddenByHealth,
  redirectLoop,
  staticFileTooLarge,
  unfitErrorPage,
  unusedPath,
} from "../diagnostics/catalogue/hosts.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source-file.ts";
import type { PageOutput } from "../page/emit/index.ts";
import type { TargetName } from "../page/family.ts";
import { isPageName, listPages } from "../site/load-site.ts";
import { spanOfSetting } from "../site/setting-span.ts";
import type { Site } from "../site/site.ts";
import { findStaticFiles, listWithWellKnown, typeByName } from "./static-files.ts";

declare module "../site/site.ts" {
  interface Config {
    paths: Record<string, PathRule>;
  }
}

/** Reports what is wrong with the settings for serving, and what the families that the pages link cannot do on the target. */
export function checkHosting(site: Site, pages: Iterable<PageOutput>, target: TargetName, report: Report): void {
  checkFamilies(site, pages, target, report);
  checkRoutes(site, report);
  if (target !== "node") checkSizes(site, target === "lambda", report);
  for (const [key, { users = {} }] of Object.entries(site.config.paths)) {
    // A key may also reach into a page's PATH_INFO.
    const isUsed = (name: string): boolean => covers(key, `/${name}`) || covers(`/${name}`, key);
    if (!listWithWellKnown(site).some(isUsed) && !listPages(site).some(isUsed))
      report.add(unusedPath(spanOfSetting(site, ["paths", key]), key));
    for (const [user, hash] of Object.entries(users)) {
      if (target !== "workers" || iterationsOf(hash)! <= WORKERS_MOST_ITERATIONS) continue;
      report.add(costlyHash(spanOfSetting(site, ["paths", key, "users", user]), WORKERS_MOST_ITERATIONS));
    }
  }
}

export function checkFamilies(site: Site, pages: Iterable<PageOutput>, target: TargetName, report: Report): void {
  for (const family of new Set([...pages].flatMap(({ families }) => families))) family.check?.(site, target, report);
}

/** Browsers give up after as many. */
const MOST_REDIRECTS = 20;
const MOST_ASSET_BYTES = 25 * 1024 * 1024;

function checkRoutes(site: Site, report: Report): void {
  const { redirects, errorPages, health } = site.config;
  const find = redirectFinder(redirects);
  for (const from of Object.keys(redirects)) {
    let at: string | undefined = from.replace(/\*$/, "x");
    for (let hops = 0; at !== undefined && hops <= MOST_REDIRECTS; hops++) at = find(at.replace(/[?#].*/, ""));
    if (at !== undefined) report.add(redirectLoop(spanOfSetting(site, ["redirects", from]), from));
  }
  for (const [status, name] of Object.entries(errorPages)) {
    if (isPageName(site, name) || findStaticFiles(site, new Set(), [name])[name]?.type.startsWith("text/html"))
      continue;
    report.add(unfitErrorPage(spanOfSetting(site, ["errorPages", status]), name));
  }
  if (health && site.list().includes(health.slice(1)))
    report.add(hiddenByHealth(spanOfSetting(site, ["health"]), health.slice(1)));
}

function checkSizes(site: Site, isLambda: boolean, report: Report): void {
  for (const name of listWithWellKnown(site)) {
    const type = typeByName(site, name);
    if (!type) continue;
    const result = mostResultBytes("2.0");
    const most = !isLambda ? MOST_ASSET_BYTES : type.startsWith("text/") ? result : mostBinaryBytes(result);
    const { size } = fs.statSync(path.join(site.root, name));
    if (size > most && findStaticFiles(site, new Set(), [name])[name])
      report.add(staticFileTooLarge(new SourceFile(name, "").span(0), size, most, isLambda));
  }
}
