import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Reply } from "../../../runtime/support/reply.ts";
import type { Incoming } from "../../../runtime/request/incoming.ts";
import type { PageModule } from "../../../runtime/page/run-page.ts";
import type { BuiltSite, ServedSite } from "../../../runtime/site/served-site.ts";
import { siteModules } from "../../build/site-module.ts";
import { bundle, nodeOptions } from "../../build/bundle/bundle.ts";
import { globalsFailed } from "../../diagnostics/catalogue/site.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import { families } from "../../families/index.ts";
import type { Site } from "../../site/site.ts";
import type { Inputs } from "./inputs.ts";
import { PageLoader } from "./page-loader.ts";
import type { Supplies } from "./supplies.ts";

/** What outlives a page's save: the runtime, the site's own modules with their state, and its connections. */
export interface Engine {
  /** With no routes. */
  served: ServedSite;
  run(name: string, output: PageOutput, incoming: Incoming): Promise<Reply>;
}

export interface Host {
  env: Readonly<Record<string, unknown>>;
  log(line: string): void;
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
  const core = await loadCore(sources, report);
  if (!core) return undefined;
  const loader = new PageLoader(core.modules);
  const loaded = new Map<string, PageModule>();
  const served = core.openBuiltSite(core.built, { ...host, folder: sources.site.root, locate: loader.locate }, loaded);
  return {
    served,
    async run(name, output, incoming) {
      loaded.set(name, await loader.load(output));
      return served.runner.run(name, incoming);
    },
  };
}

async function loadCore({ site, supplies, inputs }: EngineSources, report: Report): Promise<Core | undefined> {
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
  const options = { ...nodeOptions(), entryPoints: { core: "#core.ts" }, sourcemap: false };
  const bundled = await bundle(site, modules, options, report);
  if (!bundled) return undefined;
  for (const name of bundled.inputs) inputs.add(name);

  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"));
  const file = path.join(folder, "core.mjs");
  try {
    fs.writeFileSync(file, bundled.files.get("core.mjs")!);
    return await import(pathToFileURL(file).href);
  } catch (error) {
    const culprit = site.config.globals ?? "atp.config.json";
    return void report.add(globalsFailed(site.read(culprit, new Report()).span(0), String(error)));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
