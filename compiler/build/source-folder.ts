import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { packageRoot } from "../package/root.ts";
import { emitDeclarations, refreshTypes } from "../package/dist.js";
import type { PageOutput } from "../page/emit/index.ts";
import type { Site } from "../site/site.ts";
import type { OutputFiles } from "./output-folder.ts";

/** Holds what pages import. No page can have this name, since a site's dotfiles are not its own. */
const SUPPORT = ".atpc";

/** The files of `src/`: each page as TypeScript, and all that `tsc -p` needs to check them on any machine. */
export function sourceFolder(site: Site, pages: ReadonlyMap<string, PageOutput>): OutputFiles {
  const files: OutputFiles = new Map();
  for (const [name, { code, map, resources }] of pages) {
    const file = `${path.posix.basename(name)}.ts`;
    const sourceRoot = "../".repeat(name.split("/").length - 1);
    files.set(`${name}.ts`, `${code.trimEnd()}\n//# sourceMappingURL=${encodeURIComponent(file)}.map\n`);
    files.set(`${name}.ts.map`, JSON.stringify({ ...map, file, sourceRoot }));
    for (const resource of resources) files.set(`${SUPPORT}/resources/${resource.module}`, resource.code);
  }
  refreshTypes(packageRoot);
  for (const [name, text] of declarationsIn(path.join(packageRoot, "dist/types/runtime"))) {
    if (!name.startsWith("hosts/")) files.set(`${SUPPORT}/runtime/${name}`, text);
  }
  for (const [name, text] of declareGlobals(site)) files.set(`${SUPPORT}/site/${name}`, text);
  files.set("tsconfig.json", `${JSON.stringify(tsconfigOf(site), undefined, 2)}\n`);
  return files;
}

function tsconfigOf({ config: { globals } }: Site): object {
  const paths = {
    "atpc/runtime": [`./${SUPPORT}/runtime/index.d.ts`],
    "atpc/runtime/*": [`./${SUPPORT}/runtime/*/index.d.ts`],
    "#resources/*": [`./${SUPPORT}/resources/*`],
    "#globals": globals && [`./${SUPPORT}/site/${globals.replace(/\.([cm]?)[jt]s$/, ".d.$1ts")}`],
  };
  const compilerOptions = {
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
    paths,
  };
  return { compilerOptions, include: ["**/*.ts", `${SUPPORT}/runtime/index.d.ts`] };
}

/** Declarations, unlike the sources, still pass where the packages that the globals import are not installed. */
function declareGlobals({ root, config }: Site): [string, string][] {
  if (!config.globals) return [];
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"));
  try {
    // From the top of the disk, since tsc writes beside any module that lies outside its root.
    const top = path.parse(root).root;
    emitDeclarations([path.join(root, config.globals)], top, scratch);
    return declarationsIn(path.join(scratch, path.relative(top, root)));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

function declarationsIn(folder: string): [name: string, text: string][] {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.d\.[cm]?ts$/.test(name))
    .map((name) => [name.split(path.sep).join("/"), fs.readFileSync(path.join(folder, name), "utf8")]);
}
