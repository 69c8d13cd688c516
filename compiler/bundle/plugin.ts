import path from "node:path";
import type { Plugin } from "esbuild";
import type { Site } from "../site/site.ts";
import { packageRoot } from "./package-root.ts";

/** The esbuild namespace of modules that exist only in memory. */
export const GENERATED = "generated";

/**
 * Resolves what compiled pages import: `atpc/runtime`, `atpc/runtime/FAMILY`, `#globals`, and `modules`,
 * which holds TypeScript by its specifier, such as `#resources/ddl/bank.ts`.
 * A single file of the runtime can be named too, as in `atpc/runtime/site/context.ts`.
 */
export function sitePlugin(site: Site, modules: ReadonlyMap<string, string> = new Map()): Plugin {
  return {
    name: "atpc",
    setup(build) {
      build.onResolve({ filter: /^atpc\/runtime(\/|$)/ }, ({ path: specifier }) => {
        const file = specifier.slice("atpc/".length) + (specifier.endsWith(".ts") ? "" : "/index.ts");
        return { path: path.join(packageRoot, file), sideEffects: false };
      });
      build.onResolve({ filter: /^#/ }, ({ path: specifier }) => {
        if (modules.has(specifier)) return { path: specifier.slice(1), namespace: GENERATED };
        const { globals } = site.config;
        return specifier === "#globals" && globals ? { path: path.join(site.root, globals) } : undefined;
      });
      build.onLoad({ filter: /^/, namespace: GENERATED }, ({ path: name }) => ({
        contents: modules.get(`#${name}`),
        loader: "ts",
        resolveDir: site.root,
      }));
    },
  };
}
