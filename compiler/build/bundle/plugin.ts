import fs from "node:fs";
import path from "node:path";
import type { Loader, OnResolveResult, Plugin } from "esbuild";
import { nameWithin } from "../../site/files.ts";
import type { Site } from "../../site/site.ts";
import { packageRoot } from "../../package/root.ts";

/** The esbuild namespace of modules that exist only in memory. */
export const GENERATED = "generated";
/** That of the site's own modules. They go by their names, so that the bundle does not show where the site lay. */
export const OWN = "site";

/**
 * Resolves what compiled pages import: `atpc/runtime`, `atpc/runtime/FAMILY`, `#globals`, and `modules`,
 * which holds TypeScript by its specifier, such as `#resources/ddl/bank.ts`.
 * A single file of the runtime can be named too, as in `atpc/runtime/site/context.ts`.
 */
export function sitePlugin(site: Site, modules: ReadonlyMap<string, string> = new Map()): Plugin {
  return {
    name: "atpc",
    setup(build) {
      build.onResolve({ filter: /^atpc\/runtime(\/|$)/ }, resolveRuntime);
      // What an ejected page imports of the site's own.
      build.onResolve({ filter: /^#own\// }, async ({ path: specifier }) => {
        const found = await build.resolve(`./${specifier.slice("#own/".length)}`, {
          kind: "import-statement",
          resolveDir: site.root,
        });
        return found.errors.length > 0 ? { errors: found.errors } : moduleAt(site, found.path);
      });
      build.onResolve({ filter: /^#/ }, ({ path: specifier }) => {
        if (modules.has(specifier)) return { path: specifier.slice(1), namespace: GENERATED };
        const { globals } = site.config;
        return specifier === "#globals" && globals ? moduleAt(site, path.join(site.root, globals)) : undefined;
      });
      build.onResolve({ filter: /^/, namespace: OWN }, async ({ path: specifier, kind, resolveDir }) => {
        const found = await build.resolve(specifier, { kind, resolveDir });
        return found.namespace === "file" && !found.external
          ? { sideEffects: found.sideEffects, ...moduleAt(site, found.path) }
          : undefined;
      });
      // A family's supply imports the site's modules by their absolute paths.
      build.onResolve({ filter: /^([/\\]|[A-Za-z]:)/, namespace: GENERATED }, ({ path: file }) =>
        fs.existsSync(file) ? moduleAt(site, path.resolve(file)) : undefined,
      );
      build.onLoad({ filter: /^/, namespace: GENERATED }, ({ path: name }) => ({
        contents: modules.get(`#${name}`),
        loader: "ts",
        resolveDir: site.root,
      }));
      build.onLoad({ filter: /^/, namespace: OWN }, ({ path: name }) => {
        const file = path.join(site.root, name);
        return { contents: fs.readFileSync(file), loader: loaderOf(name), resolveDir: path.dirname(file) };
      });
    },
  };
}

export function resolveRuntime({ path: specifier }: { path: string }): OnResolveResult {
  const name = specifier.slice("atpc/runtime/".length);
  const file = name.endsWith(".ts") ? name : name ? `families/${name}/index.ts` : "index.ts";
  return { path: path.join(packageRoot, "runtime", file), sideEffects: false };
}

function moduleAt({ root }: Site, file: string): OnResolveResult {
  const name = nameWithin(root, file);
  return name && loaderOf(name) && !name.includes("node_modules/") ? { path: name, namespace: OWN } : { path: file };
}

function loaderOf(name: string): Loader | undefined {
  return /\.[cm]?(ts|js|json)$/.exec(name)?.[1] as Loader | undefined;
}
