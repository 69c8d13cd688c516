import path from "node:path";
import type { BuildOptions } from "esbuild";
import { ASSET_SUFFIX } from "../../runtime/hosts/workers/assets.ts";
import { quoted } from "../diagnostics/wording.ts";
import { type Bundle, nodeOptions } from "./bundle/bundle.ts";
import { minifyRuntime } from "./bundle/minify.ts";
import { finishForWorkers, workersOptions } from "./bundle/workers.ts";
import { UsageError } from "../diagnostics/usage-error.ts";
import type { TargetName } from "../page/family.ts";
import type { Site } from "../site/site.ts";
import { compressedCopies } from "./compress-static.ts";
import { readHostTemplate, samTemplate, wranglerConfig } from "./deployment-files.ts";
import type { OutputFiles } from "./output-folder.ts";
import type { SiteContents } from "./site-module.ts";

/** A kind of host that a site is built for. */
export interface Target {
  name: TargetName;
  /** By the name of the `.mjs` file that each becomes; paths are from the package's root. */
  entries: Record<string, string>;
  /** Given what the site holds, a target may leave out what none of it needs. */
  options(contents?: SiteContents): BuildOptions;
  /** Whether the host finds a page's script by name. Tools for Workers need to see each import in the code. */
  hasPageEntries: boolean;
  /** The bundle's files as the host gets them. */
  finish(bundle: Bundle): Promise<Map<string, string | Uint8Array>>;
  /** Added to the name of each static file. */
  staticSuffix?: string;
  /** What goes beside the bundle. */
  extras(site: Site): OutputFiles;
  /** What to do with the output folder. */
  nextStep(out: string): string;
}

export const targets: Readonly<Record<TargetName, Target>> = {
  node: {
    name: "node",
    entries: { index: "./templates/hosts/node/index.ts", site: "./templates/hosts/node/site.ts" },
    options: nodeOptions,
    hasPageEntries: true,
    finish: minifyRuntime,
    extras: (site) => besideBundle(site, { "site.d.mts": readHostTemplate("node/site.d.mts") }),
    nextStep: (out) => `Serve it with: node ${quoted(path.join(out, "index.mjs"))}`,
  },
  lambda: {
    name: "lambda",
    entries: { index: "./templates/hosts/lambda/index.ts" },
    options: nodeOptions,
    hasPageEntries: true,
    finish: minifyRuntime,
    extras: (site) => besideBundle(site, { "template.yaml": samTemplate(site) }),
    nextStep: (out) => `Deploy it with: sam deploy --guided --template-file ${quoted(path.join(out, "template.yaml"))}`,
  },
  workers: {
    name: "workers",
    entries: { index: "./templates/hosts/workers/index.ts" },
    options: workersOptions,
    hasPageEntries: false,
    finish: finishForWorkers,
    staticSuffix: ASSET_SUFFIX,
    extras: (site) =>
      // wrangler wants the folder even if the site has no static file.
      besideBundle(site, { "wrangler.jsonc": wranglerConfig(site), "public/.assetsignore": "" }, ASSET_SUFFIX),
    nextStep: (out) => `Deploy it with: npx wrangler deploy --config ${quoted(path.join(out, "wrangler.jsonc"))}`,
  },
};

function besideBundle(site: Site, files: Record<string, string>, staticSuffix?: string): OutputFiles {
  return new Map<string, string | Uint8Array>([...Object.entries(files), ...compressedCopies(site, staticSuffix)]);
}

export function targetNamed(name: string): Target {
  if (Object.hasOwn(targets, name)) return targets[name as TargetName];
  throw new UsageError(`there is no target "${name}"; choose from: ${Object.keys(targets).join(", ")}`);
}
