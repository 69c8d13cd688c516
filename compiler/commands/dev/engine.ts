import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Log } from "../../../runtime/support/log.ts";
import type { Reply } from "../../../runtime/support/reply.ts";
import type { Incoming } from "../../../runtime/request/incoming.ts";
import type { PageModule } from "../../../runtime/page/run-page.ts";
import type { BuiltSite, ServedSite } from "../../../runtime/site/served-site.ts";
import { siteModules } from "../../build/site-module.ts";
import { type Bundle, bundle, NOMINAL_OUT, nodeOptions } from "../../build/bundle/bundle.ts";
import { nameOfSource, toMapComment } from "../../build/bundle/sources.ts";
import { globalsFailed } from "../../diagnostics/catalogue/site.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import { families } from "../../families/index.ts";
import type { Site } from "../../site/site.ts";
import { type Inputs, nameFrom } from "./inputs.ts";
import { PageLoader } from "./page-loader.ts";
import { Stacks } from "./stack.ts";
import type { Supplies } from "./supplies.ts";

/** What outlives a page's save: the runtime, the site's own modules with their state, and its connections. */
export interface Engine {
  /** With no routes. */
  served: ServedSite;
  run(name: string, output: PageOutput, incoming: Incoming): Promise<Reply>;
}

export interface Host {
  env: Readonly<Record<string, unknown>>;
  log: Log;
}

export interface EngineSources {
  site: Site;
  supplies: Supplies;
  /** Gets the site's modules that go into the engine. */
  inputs: Inputs;
}

interface Core {
  built: BuiltSite;
  /** By the specifier that pages import. */
  modules: Record<string, object>;
  openBuiltSite: typeof import("../../../runtime/site/served-site.ts").openBuiltSite;
}

/** Gives undefined after reporting errors. */
export async function startEngine(sources: EngineSources, host: Host, report: Report): Promise<Engine | undefined> {
  const stacks = new Stacks();
  const core = await loadCore(sources, stacks, report);
  if (!core) return undefined;
  const loader = new PageLoader(core.modules, sources.site.root, stacks);
  const loaded = new Map<string, PageModule>();
  const served = core.openBuiltSite(core.built, { ...host, folder: sources.site.root, locate: stacks.locate }, loaded);
  return {
    served,
    async run(name, output, incoming) {
      loaded.set(name, await loader.load(output));
      return served.runner.run(name, incoming);
    },
  };
}

async function loadCore(
  { site, supplies, inputs }: EngineSources,
  stacks: Stacks,
  report: Report,
): Promise<Core | undefined> {
  const supplied = supplies.generated;
  const specifiers = ["atpc/runtime", ...families.map(({ name }) => `atpc/runtime/${name}`), ...supplied.imported];
  if (site.config.globals) specifiers.push("#globals");
  const entry = `
    import site from "#site";
    import { readMultipart } from "atpc/runtime/request/multipart.ts";
    export { openBuiltSite } from "atpc/runtime/site/served-site.ts";
    ${supplied.imports.join("\n")}
    ${specifiers.map((specifier, i) => `import * as module${i} from "${specifier}";`).join("\n")}
    export const built = { ...site, readMultipart, supplies: { ${supplied.members} } };
    export const modules = { ${specifiers.map((specifier, i) => `"${specifier}": module${i}`).join()} };`;
  const generated = siteModules({ site, pages: new Map(), files: {}, isLazy: false });
  const modules = new Map([...generated, ...supplied.modules, ["#core.ts", entry]]);
  const options = { ...nodeOptions(), entryPoints: { core: "#core.ts" }, sourcemap: "external" as const };
  const bundled = await bundle(site, modules, options, report);
  // A module with a fault has to be watched too, for the save that mends it.
  const files = bundled ? [...bundled.inputs, ...bundled.neighbours] : report.all.map(({ span }) => span.file.name);
  for (const file of files) inputs.add(nameFrom(site.root, file));
  if (!bundled) return undefined;

  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "atpc-")));
  const file = path.join(folder, "core.mjs");
  try {
    fs.writeFileSync(file, withMap(bundled, pathToFileURL(file).href, site, stacks));
    return await import(pathToFileURL(file).href);
  } catch (error) {
    const culprit = site.config.globals ?? "atp.config.json";
    return void report.add(globalsFailed(site.read(culprit, new Report()).span(0), String(error)));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The core's script, for a debugger and for stacks to find the site's modules in. */
function withMap({ files, inputs, neighbours }: Bundle, url: string, { root }: Site, stacks: Stacks): string {
  const [code, map] = ["core.mjs", "core.mjs.map"].map((name) => new TextDecoder().decode(files.get(name)));
  const pathOf = (source: string): string | undefined => {
    const name = nameOfSource(source);
    if (name !== undefined) return path.join(root, name);
    return /^\w\w+:/.test(source) ? undefined : path.resolve(NOMINAL_OUT, source);
  };
  const nameOf = (source: string): string | undefined =>
    nameOfSource(source) ?? (neighbours.has(pathOf(source)!) ? nameFrom(root, pathOf(source)!) : undefined);
  for (const file of [...inputs, ...neighbours]) stacks.addModule(path.resolve(root, file), nameFrom(root, file));
  stacks.add(url, { map, nameOf, isPage: false });
  return code + toMapComment(map, pathOf, (source) => nameOf(source) && fs.readFileSync(pathOf(source)!, "utf8"));
}
