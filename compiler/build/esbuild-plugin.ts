// The package's `atpc/esbuild`.
import path from "node:path";
import type { OnLoadResult, PartialMessage, Plugin } from "esbuild";
import { withFamilies } from "../families/index.ts";
import { checkFamilies } from "./check-hosting.ts";
import { openPage } from "./open-page.ts";
import { siteModules } from "./site-module.ts";
import { compilePage } from "../page/index.ts";
import { type Diagnostic, Report } from "../diagnostics/diagnostic.ts";
import { CONFIG_FILE } from "../site/config.ts";
import { loadSite } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";
import type { Span } from "../diagnostics/source-file.ts";
import { nodeOptions } from "./bundle/bundle.ts";
import { resolveRuntime } from "./bundle/plugin.ts";

export interface PluginOptions {
  /** What makes an import a page. By default, `[".atp"]`. */
  extensions?: string[];
}

/** What a page's generated modules are resolved against. */
interface Scope {
  site: Site;
  name: string;
  modules: Map<string, string>;
}

const NAMESPACE = "atpc";

/**
 * Lets a program import pages: `import { render } from "./page.atp"`.
 * @example await esbuild.build({ entryPoints: ["app.ts"], bundle: true, platform: "node", plugins: [atp()] });
 */
export default function atp({ extensions = [".atp"] }: PluginOptions = {}): Plugin {
  const filter = new RegExp(`\\.(${extensions.map((extension) => extension.replace(/\W/g, "")).join("|")})$`);
  return {
    name: "atpc",
    setup(build) {
      const options = build.initialOptions;
      const sites = new Map<string, Site>();
      build.onStart(() => sites.clear());
      build.onResolve({ filter: /^atpc\/runtime(\/|$)/ }, resolveRuntime);
      build.onLoad({ filter, namespace: "file" }, (args) => {
        const loaded = loadPage(args.path, sites);
        return { ...loaded, resolveDir: path.dirname(args.path) };
      });
      build.onResolve({ filter: /^#/ }, ({ path: specifier, pluginData }) => {
        const scope: Scope | undefined = pluginData?.atpc;
        if (!scope) return undefined;
        const { root, config } = scope.site;
        if (specifier === "#globals" && config.globals) return { path: path.join(root, config.globals) };
        if (!scope.modules.has(specifier)) return undefined;
        // All else is the same for each page of the site.
        const owner = /^#(site$|pages\/)/.test(specifier) ? path.join(root, scope.name) : root;
        const name = path.relative(options.absWorkingDir ?? ".", owner) + specifier;
        return { path: name, namespace: NAMESPACE, pluginData: { atpc: scope, specifier } };
      });
      build.onLoad({ filter: /^/, namespace: NAMESPACE }, ({ pluginData }) => {
        const { modules, site }: Scope = pluginData.atpc;
        return { contents: modules.get(pluginData.specifier), loader: "ts", resolveDir: site.root, pluginData };
      });
      // The PostgreSQL driver is CommonJS.
      if (options.platform === "node" && options.format === "esm" && !/\brequire\b/.test(options.banner?.js ?? "")) {
        options.banner = {
          ...options.banner,
          js: [options.banner?.js, nodeOptions().banner!.js].filter(Boolean).join("\n"),
        };
      }
    },
  };
}

function loadPage(file: string, sites: Map<string, Site>): OnLoadResult {
  const report = new Report();
  const { site, name } = openPage(file, report, (root) => {
    if (!sites.has(root)) sites.set(root, loadSite(root, report));
    return sites.get(root)!;
  });
  const { output, diagnostics, includes } = compilePage(withFamilies(site), name);
  report.add(...diagnostics);
  if (output) checkFamilies(site, [output], "node", report);
  const messages = (severity: Diagnostic["severity"]): PartialMessage[] =>
    report.all.filter((each) => each.severity === severity).map((each) => toMessage(each, site));
  const findings = {
    errors: messages("error"),
    warnings: messages("warning"),
    watchFiles: [name, CONFIG_FILE, ...includes].map((each) => path.join(site.root, each)),
  };
  if (!output) return findings;
  const modules = siteModules({ site, pages: new Map([[name, output]]), files: {}, isLazy: false });
  modules.set("#shared", "export default {};");
  const contents = `import built from "#site";
    import shared from "#shared";
    import { importPage } from "atpc/runtime/hosts/imported-page.ts";
    export const { render, fetch, close } = importPage(built, ${JSON.stringify(name)}, shared);`;
  return { ...findings, contents, pluginData: { atpc: { site, name, modules } } };
}

function toMessage({ code, span, message, hint, notes = [] }: Diagnostic, site: Site): PartialMessage {
  return {
    id: code,
    text: message,
    location: locationOf(span, site),
    notes: [...notes.map((note) => ({ text: note.message, location: locationOf(note.span, site) })), { text: hint }],
  };
}

function locationOf({ file, start, end }: Span, { root }: Site): PartialMessage["location"] {
  const { line, column } = file.positionOf(start);
  const lineText = file.lineText(line);
  // esbuild counts columns in bytes, from 0.
  const bytes = (from: number, length: number): number => Buffer.byteLength(lineText.slice(from, from + length));
  return {
    file: path.join(root, file.name),
    line,
    lineText,
    column: bytes(0, column - 1),
    length: bytes(column - 1, end - start),
  };
}
