import type { BuildOptions } from "esbuild";
import { nodeOptions } from "../bundle/bundle.ts";
import type { Site } from "../site/site.ts";

/** A kind of host that a site is built for. */
export interface Target {
  /** By the name of the `.mjs` file that each becomes; paths are from the package's root. */
  entries: Record<string, string>;
  options(site: Site): BuildOptions;
  /** What to do with the output, given the path of its `index.mjs`. */
  nextStep(index: string): string;
}

export const targets: Readonly<Record<string, Target>> = {
  node: {
    entries: { index: "./templates/hosts/node/index.ts", site: "./templates/hosts/node/site.ts" },
    options: nodeOptions,
    nextStep: (index) => `Serve it with: node ${index}`,
  },
};
