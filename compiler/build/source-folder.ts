import path from "node:path";
import { declarationsIn, declarationsOf } from "../package/declarations.js";
import { packageRoot } from "../package/root.ts";
import { refresh } from "../package/dist.js";
import type { PageOutput } from "../page/emit/index.ts";
import type { SourceMap } from "../page/emit/mappings.ts";
import type { Site } from "../site/site.ts";
import type { OutputFiles } from "./output-folder.ts";

/** Holds what pages import. No page can have this name, since a site's dotfiles are not its own. */
const SUPPORT = ".atpc";
export const RESOURCES = `${SUPPORT}/resources`;

export const PAGE_COMPILER_OPTIONS = {
  strict: true,
  allowUnreachableCode: true,
  skipLibCheck: true,
  noEmit: true,
  target: "esnext",
  lib: ["esnext"],
  types: [],
  module: "preserve",
  moduleDetection: "force",
  allowImportingTsExtensions: true,
};

/** The files of `src/`: each page as TypeScript, and all that `tsc -p` needs to check them on any machine. */
export function sourceFolder(site: Site, pages: ReadonlyMap<string, PageOutput>): OutputFiles {
  const files: OutputFiles = new Map();
  const add = (name: string, code: string, map: SourceMap | undefined): void => {
    if (files.has(name)) return;
    const file = path.posix.basename(name);
    const sourceRoot = "../".repeat(name.split("/").length - 1);
    files.set(name, map ? `${code.trimEnd()}\n//# sourceMappingURL=${encodeURIComponent(file)}.map\n` : code);
    if (map) files.set(`${name}.map`, JSON.stringify({ ...map, file, sourceRoot }));
  };
  for (const [name, { code, map, resources, imports }] of pages) {
    // An ejected page is source already.
    if (imports) continue;
    add(`${name}.ts`, code, map);
    for (const resource of resources) add(`${RESOURCES}/${resource.module}`, resource.code, resource.map);
  }
  refresh(packageRoot, "types");
  for (const [name, text] of declarationsIn(path.join(packageRoot, "dist/types/runtime"))) {
    if (!name.startsWith("hosts/")) files.set(`${SUPPORT}/runtime/${name}`, text);
  }
  // Declarations, unlike the sources, still pass where the packages that the globals import are not installed.
  const { globals } = site.config;
  for (const [name, text] of globals ? declarationsOf([path.join(site.root, globals)], site.root) : [])
    files.set(`${SUPPORT}/site/${name}`, text);
  files.set("tsconfig.json", `${JSON.stringify(tsconfigOf(site), undefined, 2)}\n`);
  return files;
}

function tsconfigOf({ config: { globals } }: Site): object {
  const paths = {
    "atpc/runtime": [`./${SUPPORT}/runtime/index.d.ts`],
    "atpc/runtime/*": [`./${SUPPORT}/runtime/families/*/index.d.ts`],
    "#resources/*": [`./${RESOURCES}/*`],
    "#globals": globals && [`./${SUPPORT}/site/${globals.replace(/\.([cm]?)[jt]s$/, ".d.$1ts")}`],
  };
  const compilerOptions = { ...PAGE_COMPILER_OPTIONS, paths };
  return { compilerOptions, include: ["**/*.ts", `${SUPPORT}/runtime/index.d.ts`] };
}
