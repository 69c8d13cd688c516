import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createLocator } from "../../runtime/hosts/node/locate.ts";
import type { Page } from "../../runtime/page/page.ts";
import { failedReply } from "../../runtime/support/reply.ts";
import type { PageRunner } from "../../runtime/site/runner.ts";
import { type Bundle, bundle, nodeOptions } from "./bundle/bundle.ts";
import { globalsFailed } from "../diagnostics/catalogue/site.ts";
import { type Diagnostic, Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";
import { formatPosition } from "../diagnostics/source-file.ts";
import { compileSite } from "./compile-site.ts";
import { siteModules } from "./site-module.ts";

export interface CompiledSiteOptions {
  /** Called once, before the runner is given, if there is anything to report. */
  onDiagnostics(diagnostics: Diagnostic[]): void;
  log?(line: string): void;
  env?: Record<string, unknown>;
  /** The pages to compile; by default, all. */
  pages?: readonly string[];
  /** Gets each run of a page before it starts. */
  watch?(page: Page): void;
}

export interface CompiledSite extends PageRunner {
  /** Those that compiled. */
  pages: string[];
}

/**
 * Compiles pages and loads them into this process. A page that did not compile gives a failed reply.
 * @example const runner = await createCompiledSite(site, { pages: ["index.atp"], onDiagnostics: console.error });
 */
export async function createCompiledSite(site: Site, options: CompiledSiteOptions): Promise<CompiledSite> {
  const report = new Report();
  const { pages } = compileSite(site, report, options.pages);
  const modules = siteModules({ site, pages, files: {}, isLazy: false });
  const entryPoints = { site: "./templates/hosts/in-process.ts" };
  const bundled =
    pages.size > 0 && (await bundle(site, modules, { ...nodeOptions(), entryPoints, sourcemap: "external" }, report));
  const runner = bundled ? await load(site, bundled, options, report) : undefined;
  if (report.all.length > 0) options.onDiagnostics(report.all);
  return {
    pages: [...pages.keys()],
    run(name, incoming) {
      if (runner && pages.has(name)) return runner.run(name, incoming);
      const error = report.all.find(({ severity, span }) => severity === "error" && span.file.name === name);
      return failedReply({
        position: error ? formatPosition(error.span) : name,
        message: error?.message ?? "the page did not compile",
      });
    },
    close: async () => runner?.close(),
  };
}

async function load(
  site: Site,
  { files }: Bundle,
  options: CompiledSiteOptions,
  report: Report,
): Promise<PageRunner | undefined> {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "atpc-")));
  const entry = pathToFileURL(path.join(folder, "site.mjs"));
  try {
    fs.writeFileSync(entry, files.get("site.mjs")!);
    const module: typeof import("../../templates/hosts/in-process.ts") | undefined = await import(entry.href).catch(
      (error: unknown) => {
        // Of all that is in the bundle, only the site's own modules do work on import.
        if (!site.config.globals) throw error;
        report.add(globalsFailed(site.read(site.config.globals, new Report()).span(0), String(error)));
      },
    );
    const locate = createLocator((url) =>
      url === entry.href ? new TextDecoder().decode(files.get("site.mjs.map")) : undefined,
    );
    return module?.open(
      { env: options.env ?? process.env, folder: site.root, log: options.log, locate },
      options.watch,
    );
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
