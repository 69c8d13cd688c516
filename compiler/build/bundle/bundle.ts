import fs from "node:fs";
import path from "node:path";
import { type BuildOptions, build, type Message, type Metafile, type OutputFile } from "esbuild";
import { cannotBundle } from "../../diagnostics/catalogue/site.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { nameWithin } from "../../site/files.ts";
import type { Site } from "../../site/site.ts";
import { SourceFile, type Span } from "../../diagnostics/source-file.ts";
import { packageRoot } from "../../package/root.ts";
import { dirnamePlugin } from "./dirname.ts";
import { GENERATED, OWN, sitePlugin } from "./plugin.ts";

export interface Bundle {
  /** By path in the output folder. */
  files: Map<string, Uint8Array>;
  /** The site's own modules that went into it. */
  inputs: Set<string>;
  /** The paths of the other modules that those import, less packages. */
  neighbours: Set<string>;
  /** Those of `files` that are scripts. */
  scripts: Map<string, Script>;
}

export interface Script {
  /** The specifier of the page that it is, if any. */
  page?: string;
  /** Whether it holds any of the site's own modules; any include that pages share. */
  hasOwnCode: boolean;
  hasLibrary: boolean;
  /** The scripts that it imports, by path in the output folder. */
  imports: string[];
}

/** esbuild is given this in place of the true output folder, which would show in maps and in the names of chunks. */
export const NOMINAL_OUT = path.join(packageRoot, "bundle");

/** Bundles in memory. `modules` is as for `sitePlugin`. Gives undefined after reporting errors. */
export async function bundle(
  site: Site,
  modules: ReadonlyMap<string, string>,
  { banner, ...options }: BuildOptions,
  report: Report,
): Promise<Bundle | undefined> {
  try {
    const { outputFiles, metafile } = await build({
      format: "esm",
      target: "es2023",
      charset: "utf8",
      sourcemap: "linked",
      sourcesContent: false,
      outExtension: { ".js": ".mjs" },
      chunkNames: "chunks/[name]-[hash]",
      // No tsconfig.json that happens to lie above the site or the package may change the output.
      tsconfigRaw: {},
      ...options,
      plugins: [sitePlugin(site, modules), dirnamePlugin, ...(options.plugins ?? [])],
      absWorkingDir: packageRoot,
      outdir: NOMINAL_OUT,
      bundle: true,
      write: false,
      metafile: true,
      logLevel: "silent",
    });
    const paths = Object.keys(metafile.inputs).map((input) => pathOf(input, site));
    const inputs = paths.map((file) => nameWithin(site.root, file));
    const nameOf = (file: string): string => nameWithin(NOMINAL_OUT, path.resolve(packageRoot, file))!;
    const scripts = Object.entries(metafile.outputs).filter(([file]) => file.endsWith(".mjs"));
    return {
      files: new Map(outputFiles.map((file) => [nameOf(file.path), withRequire(file, banner?.js)])),
      scripts: new Map(scripts.map(([file, output]) => [nameOf(file), describeScript(output, site, nameOf)])),
      inputs: new Set(inputs.filter((name) => name !== undefined)),
      neighbours: new Set(paths.filter((file, index) => inputs[index] === undefined && isUsersModule(file))),
    };
  } catch (error) {
    const { errors } = error as { errors?: Message[] };
    if (!errors?.length || errors.some(({ location }) => !location)) throw error;
    for (const message of errors) report.add(cannotBundle(spanOf(message, site, modules), message.text));
    return undefined;
  }
}

/** The banner defines `require`, which would cost each script time to load. Its first line never holds a page's code. */
function withRequire({ path: file, contents }: OutputFile, banner = ""): Uint8Array {
  const bytes = Buffer.from(contents.buffer, contents.byteOffset, contents.length);
  return file.endsWith(".mjs") && bytes.includes("typeof require")
    ? Buffer.concat([Buffer.from(banner), bytes])
    : bytes;
}

function describeScript(
  { entryPoint, inputs, imports }: Metafile["outputs"][string],
  site: Site,
  nameOf: (file: string) => string,
): Script {
  const isOwn = (name: string | undefined): boolean => name !== undefined && !name.includes("node_modules/");
  return {
    page: entryPoint?.startsWith(`${GENERATED}:pages/`) ? entryPoint.replace(`${GENERATED}:`, "#") : undefined,
    hasLibrary: Object.keys(inputs).some((input) => input.startsWith(`${GENERATED}:resources/includes/`)),
    imports: imports
      .filter(({ external, kind }) => !external && kind === "import-statement")
      .map((each) => nameOf(each.path)),
    hasOwnCode: Object.keys(inputs).some((input) => isOwn(nameWithin(site.root, pathOf(input, site)))),
  };
}

/** Options for a bundle that runs on Node. */
export function nodeOptions(): BuildOptions {
  // A CommonJS package that the globals or a family import reaches Node's own modules through `require`.
  const js =
    'import { createRequire as createRequire$ } from "node:module"; const require = createRequire$(import.meta.url);';
  return { platform: "node", banner: { js } };
}

function isUsersModule(file: string): boolean {
  const isOurs = /^(runtime|templates)\/|^[^/]*:/.test(nameWithin(packageRoot, file) ?? "");
  return !isOurs && !file.split(path.sep).includes("node_modules");
}

/** The file that esbuild means by a name in its results. */
function pathOf(name: string, { root }: Site): string {
  return name.startsWith(`${OWN}:`) ? path.join(root, name.slice(OWN.length + 1)) : path.resolve(packageRoot, name);
}

function spanOf({ location }: Message, site: Site, modules: ReadonlyMap<string, string>): Span {
  const { file: name, line, column, length, lineText } = location!;
  const generated = name.startsWith(`${GENERATED}:`) ? modules.get(name.replace(`${GENERATED}:`, "#")) : undefined;
  const absolute = pathOf(name, site);
  const file =
    generated === undefined
      ? new SourceFile(nameWithin(site.root, absolute) ?? absolute, fs.readFileSync(absolute, "utf8"))
      : new SourceFile(name, generated);
  // esbuild counts columns in bytes.
  const start = file.lineStarts[line - 1] + Buffer.from(lineText).subarray(0, column).toString().length;
  return file.span(start, start + length);
}
