import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { quoted } from "../../diagnostics/wording.ts";
import { packageRoot } from "../../package/root.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { SITE_HAS_ERRORS } from "../terminal.ts";

const CONFIG_FILE = "atp.config.json";

export function addInit(program: Command): void {
  program
    .command("init")
    .description("start a site, or give a folder of pages its configuration")
    .argument("[dir]", "the site's folder", ".")
    .option("--from <file>", "carry over an iTP WebServer configuration, such as conf/atp.config")
    .action(init);
}

async function init(folder: string, { from }: { from?: string }): Promise<void> {
  const { listPages, loadSite } = await import("../../site/load-site.ts");
  if (fs.existsSync(path.join(folder, CONFIG_FILE))) {
    const next = from ? "move it away to start again" : "build the site with atpc build";
    throw new UsageError(`${path.resolve(folder)} has an ${CONFIG_FILE} already; ${next}`);
  }
  if (from !== undefined && !fs.statSync(from, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`${from} is not a file; name the old configuration, such as conf/atp.config`);
  }
  if (!fs.existsSync(folder)) fs.mkdirSync(folder, { recursive: true });
  const site = loadSite(folder, new Report());
  const isNew = !from && listPages(site).length === 0;
  const files = templatesOf(isNew ? "starter" : "existing-site");
  const { planManifest } = await import("../../commands/init/manifest.ts");
  const manifest = planManifest(folder, isNew);
  if (from) {
    const { migrateConfig } = await import("../../commands/migrate/index.ts");
    const report = new Report();
    const config = { ...JSON.parse(files.get(CONFIG_FILE)!), ...migrateConfig(from, site, report) };
    const shown = report.all.filter(({ severity }) => severity === "error" || !report.hasErrors);
    printDiagnostics(
      shown.sort(({ span: a }, { span: b }) => a.file.name.localeCompare(b.file.name) || a.start - b.start),
    );
    if (report.hasErrors) return void (process.exitCode = SITE_HAS_ERRORS);
    files.set(CONFIG_FILE, `${JSON.stringify(config, undefined, 2)}\n`);
  }
  for (const [name, content] of files) {
    const file = path.join(folder, name);
    const exists = fs.existsSync(file);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (!exists) fs.writeFileSync(file, content);
    console.log(`${exists ? "kept   " : "created"} ${file}`);
  }
  if (manifest.action !== "kept") fs.writeFileSync(manifest.file, manifest.text);
  console.log(`${manifest.action.padEnd(7)} ${manifest.file}`);
  const steps = [...(path.relative(".", folder) ? [`cd ${quoted(folder)}`] : []), ...manifest.steps];
  console.log(`\nNext:\n${steps.map((step) => `  ${step}`).join("\n")}`);
  if (manifest.isLinked)
    console.log("\npackage.json takes atpc from a path on this machine. Give it a source that CI can reach too.");
}

/** The text of each file to write, by its name. */
function templatesOf(kind: string): Map<string, string> {
  const templates = path.join(packageRoot, "templates");
  const own = fs
    .readdirSync(path.join(templates, kind), { recursive: true, encoding: "utf8" })
    .filter((name) => fs.statSync(path.join(templates, kind, name)).isFile())
    .sort();
  const sources = [
    // A tsconfig.json among the templates would be taken for the settings of the files beside it.
    ...own.map((name) => [name.replace(".template", ""), path.join(kind, name)]),
    ["atp.config.schema.json", "atp.config.schema.json"],
    // npm leaves a file named .gitignore out of a package.
    [".gitignore", "gitignore"],
    [".github/workflows/atpc.yml", "github/check.yml"],
  ];
  return new Map(sources.map(([name, template]) => [name, fs.readFileSync(path.join(templates, template), "utf8")]));
}
