import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { packageRoot } from "../../bundle/package-root.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import { quoted } from "../terminal.ts";

export function addInit(program: Command): void {
  program
    .command("init")
    .description("start a site, or give a folder of pages its configuration")
    .argument("[dir]", "the site's folder", ".")
    .action(init);
}

async function init(folder: string): Promise<void> {
  const { listPages, loadSite } = await import("../../site/load-site.ts");
  if (fs.existsSync(path.join(folder, "atp.config.json"))) {
    throw new UsageError(`${path.resolve(folder)} has an atp.config.json already; build the site with atpc build`);
  }
  if (!fs.existsSync(folder)) fs.mkdirSync(folder, { recursive: true });
  const hasPages = listPages(loadSite(folder, new Report())).length > 0;
  for (const [name, template] of templatesOf(hasPages ? "existing-site" : "starter")) {
    const file = path.join(folder, name);
    const exists = fs.existsSync(file);
    if (!exists) fs.cpSync(template, file);
    console.log(`${exists ? "kept   " : "created"} ${file}`);
  }
  console.log(`\nNext: atpc build ${quoted(folder)} && node ${quoted(path.join(folder, "dist/index.mjs"))}`);
}

/** Each file to write, and the template that it is a copy of. */
function templatesOf(kind: string): [name: string, template: string][] {
  const templates = path.join(packageRoot, "templates");
  const names = fs.readdirSync(path.join(templates, kind), { recursive: true, encoding: "utf8" }).sort();
  return [
    ...names
      .map((name): [string, string] => [name, path.join(templates, kind, name)])
      .filter(([, file]) => fs.statSync(file).isFile()),
    ["atp.config.schema.json", path.join(templates, "atp.config.schema.json")],
    // npm leaves a file named .gitignore out of a package.
    [".gitignore", path.join(templates, "gitignore")],
  ];
}
