import path from "node:path";
import type { Command } from "commander";
import { Report } from "../../diagnostics/diagnostic.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { count, printDiagnostics, quoted, SITE_HAS_ERRORS } from "../terminal.ts";

interface Options {
  out?: string;
  target: string;
}

export function addBuild(program: Command): void {
  program
    .command("build")
    .description("compile a site into a folder that runs anywhere")
    .argument("[site]", "the site's folder", ".")
    .option("-o, --out <dir>", "the output folder (default: dist in the site's folder)")
    .option("-t, --target <name>", "the kind of host", "node")
    .action(build);
}

async function build(folder: string, options: Options): Promise<void> {
  const { targets } = await import("../../build/targets.ts");
  if (!Object.hasOwn(targets, options.target)) {
    throw new UsageError(`there is no target "${options.target}"; choose from: ${Object.keys(targets).join(", ")}`);
  }
  const { listPages, loadSite } = await import("../../site/load-site.ts");
  const { buildSite } = await import("../../build/build-site.ts");
  const target = targets[options.target];
  const out = options.out ?? path.join(folder, "dist");
  const report = new Report();
  const site = loadSite(folder, report);
  if (listPages(site).length === 0 && !report.hasErrors) {
    const extensions = site.config.extensions.join(" or ");
    throw new UsageError(
      `${site.root} has no ${extensions} pages; name the site's folder, or start one with atpc init`,
    );
  }
  const summary = await buildSite(site, target, out, report);
  printDiagnostics(report.all);
  if (summary) {
    console.log(
      `Built ${count(summary.pages.length, "page")} and ${count(summary.staticFiles.length, "static file")} into ${out}`,
    );
    console.log(target.nextStep(quoted(path.join(out, "index.mjs"))));
  } else {
    console.error(
      `${count(report.all.filter(({ severity }) => severity === "error").length, "error")}; nothing was written.`,
    );
    process.exitCode = SITE_HAS_ERRORS;
  }
}
