import fs from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { count } from "../../diagnostics/wording.ts";
import { openSite } from "../open-site.ts";
import { SITE_HAS_ERRORS } from "../terminal.ts";

interface Options {
  format: "pretty" | "json" | "github";
  target: string;
  denyWarnings?: boolean;
}

export function addCheck(program: Command): void {
  program
    .command("check")
    .description("report every fault in a site, type errors and unsafe text included")
    .argument("[site]", "the site's folder", ".")
    .addOption(
      new Option("-f, --format <name>", "how to report").choices(["pretty", "json", "github"]).default("pretty"),
    )
    .option("-t, --target <name>", "the kind of host: node, lambda or workers", "node")
    .option("--deny-warnings", "fail on warnings too")
    .action(check);
}

async function check(folder: string, { format, target, denyWarnings }: Options): Promise<void> {
  const { checkSite } = await import("../../commands/check/index.ts");
  const { formatAnnotation, formatJson } = await import("../../commands/check/formats.ts");
  const { targetNamed } = await import("../../build/targets.ts");
  const report = new Report();
  const site = await openSite(folder, report);
  const pages = await checkSite(site, targetNamed(target), report);
  const diagnostics = report.all.toSorted(byPosition);
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 0 || (denyWarnings && diagnostics.length > 0)) process.exitCode = SITE_HAS_ERRORS;
  if (format === "json") return console.log(formatJson(diagnostics));
  if (format === "pretty") printDiagnostics(diagnostics);
  else {
    const workspace = process.env.GITHUB_WORKSPACE ?? ".";
    const siteFolder = path.relative(fs.existsSync(workspace) ? fs.realpathSync(workspace) : workspace, site.root);
    for (const diagnostic of diagnostics) console.log(formatAnnotation(diagnostic, siteFolder));
  }
  const found = `${count(errors, "error")} and ${count(diagnostics.length - errors, "warning")}`;
  console.log(
    diagnostics.length > 0 ? `Found ${found}.` : `Checked ${count(pages.length, "page")}: nothing to report.`,
  );
}

function byPosition({ span: a }: Diagnostic, { span: b }: Diagnostic): number {
  return a.file.name === b.file.name ? a.start - b.start : a.file.name < b.file.name ? -1 : 1;
}
