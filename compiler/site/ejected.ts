import fs from "node:fs";
import path from "node:path";
import { Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "./site.ts";

const EXPORTS_RENDER = /^export\s+(?:(?:async\s+)?function|const)\s+render\b/m;

/** The file that holds a page once it is TypeScript source: `a.atp.ts` for `a.atp`. It stands in for the page. */
export function ejectedFileOf(site: Site, page: string): string | undefined {
  const name = `${page}.ts`;
  // `find` would list the whole site to look for another letter case.
  if (!fs.existsSync(path.join(site.root, name))) return undefined;
  // A test or a helper may be named after its page too.
  return site.find(name) === name && EXPORTS_RENDER.test(site.read(name, new Report()).text) ? name : undefined;
}

/** The files of the pages that have been ejected. */
export function listEjected(site: Site): string[] {
  const endings = site.config.extensions.map((extension) => `${extension}.ts`);
  const isNamedSo = (name: string): boolean => endings.some((ending) => name.toLowerCase().endsWith(ending));
  return site.list().filter((name) => isNamedSo(name) && ejectedFileOf(site, name.slice(0, -3)));
}
