import fs from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import { Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import type { Format } from "../../commands/sql/formats.ts";
import { SITE_HAS_ERRORS } from "../terminal.ts";

export function addSql(program: Command): void {
  program
    .command("sql")
    .description("run SQL/MP statements against the site's database")
    .argument("[site]", "the site's folder; by default, this one")
    .argument("[file]", "statements with semicolons between them; - or nothing for standard input")
    .addOption(new Option("-f, --format <name>", "how rows are printed").choices(["table", "json"]).default("table"))
    .action(sql);
}

async function sql(
  first: string | undefined,
  second: string | undefined,
  { format }: { format: Format },
): Promise<void> {
  const isFileAlone =
    second === undefined && (first === "-" || fs.statSync(first ?? ".", { throwIfNoEntry: false })?.isFile());
  const [folder = ".", file = "-"] = isFileAlone ? [".", first] : [first, second];
  const { loadSite } = await import("../../site/load-site.ts");
  const { Shell } = await import("../../commands/sql/shell.ts");
  const { Input } = await import("../../commands/sql/input.ts");
  const { toScript } = await import("../../commands/sql/script-file.ts");
  const { printFailure } = await import("../../commands/sql/database.ts");
  const report = new Report();
  const site = loadSite(folder, report);
  printDiagnostics(report.all);
  if (report.hasErrors) return void (process.exitCode = SITE_HAS_ERRORS);

  const input = file === "-" && process.stdin.isTTY ? undefined : await Input.open(file, "a file of SQL statements");
  const { setup } = site.config;
  const isSetup =
    setup !== undefined &&
    fs.statSync(file, { throwIfNoEntry: false })?.isFile() &&
    fs.realpathSync(file) === path.join(site.root, setup);
  const shell = new Shell(site, format, isSetup === true);
  try {
    if (!input) await shell.converse();
    else if (!(await shell.run(toScript(input, site)))) process.exitCode = SITE_HAS_ERRORS;
  } catch (error) {
    printFailure(error);
    process.exitCode = SITE_HAS_ERRORS;
  } finally {
    if (!(await shell.close())) process.exitCode = SITE_HAS_ERRORS;
  }
}
