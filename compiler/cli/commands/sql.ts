import fs from "node:fs";
import path from "node:path";
import { text as readAll } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import type { Site } from "../../site/site.ts";
import { SourceFile } from "../../diagnostics/source-file.ts";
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
  const report = new Report();
  const site = loadSite(folder, report);
  const script = file === "-" ? undefined : await readScript(site, file, report);
  printDiagnostics(report.all);
  if (report.hasErrors) return void (process.exitCode = SITE_HAS_ERRORS);

  const shell = new Shell(site, format, script !== undefined && script.name === site.config.setup);
  try {
    if (!script && process.stdin.isTTY) return await shell.converse();
    const isDone = await shell.run(script ?? new SourceFile("stdin", await readAll(process.stdin)));
    if (!isDone) process.exitCode = SITE_HAS_ERRORS;
  } finally {
    if (!(await shell.close())) process.exitCode = SITE_HAS_ERRORS;
  }
}

async function readScript(site: Site, file: string, report: Report): Promise<SourceFile> {
  if (!fs.existsSync(file) || fs.statSync(file).isDirectory())
    throw new UsageError(`${file} is not a file; name a file of SQL statements`);
  const { decodeFile } = await import("../../site/decode.ts");
  const isSetup = site.config.setup !== undefined && fs.realpathSync(file) === path.join(site.root, site.config.setup);
  const decoded = decodeFile(isSetup ? site.config.setup! : file, fs.readFileSync(file), site.config.encoding);
  report.add(...decoded.faults);
  return decoded.file;
}
