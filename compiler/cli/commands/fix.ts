import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import picocolors from "picocolors";
import type { FixedFile } from "../../commands/fix/index.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { count } from "../../diagnostics/wording.ts";
import { openSite } from "../open-site.ts";
import { SITE_HAS_ERRORS } from "../terminal.ts";

export function addFix(program: Command): void {
  program
    .command("fix")
    .description("make the edits that diagnostics describe, where they are mechanical and safe")
    .argument("[site]", "the site's folder", ".")
    .option("-n, --dry-run", "show the edits, and change no file")
    .action(fix);
}

async function fix(folder: string, { dryRun }: { dryRun?: boolean }): Promise<void> {
  const { fixSite } = await import("../../commands/fix/index.ts");
  const report = new Report();
  const site = await openSite(folder, report);
  // With a wrong setting, the pages may not be read as their authors meant.
  if (report.hasErrors) {
    process.exitCode = SITE_HAS_ERRORS;
    return printDiagnostics(report.all);
  }
  const { files, fixes, left } = fixSite(site);
  if (!dryRun) replaceAll(site.root, files);
  for (const file of files) console.log(await formatDiff(file));
  printDiagnostics(left);
  if (left.some(({ severity }) => severity === "error")) process.exitCode = SITE_HAS_ERRORS;
  const made = `${dryRun ? "Would make" : "Made"} ${fixes} ${fixes === 1 ? "fix" : "fixes"} in ${count(files.length, "file")}.`;
  const rest = left.length > 0 ? ` Left to edit by hand: ${count(left.length, "place")}.` : "";
  console.log((fixes > 0 ? made : "No file needs a fix that atpc can make.") + rest);
}

/** A fix may span files, and half of one would leave text unescaped. So no file is replaced until all are written. */
function replaceAll(root: string, files: readonly FixedFile[]): void {
  const targets = files.map(({ after }) => fs.realpathSync(path.join(root, after.name)));
  const drafts = targets.map((target) => path.join(path.dirname(target), `.${path.basename(target)}.${process.pid}`));
  try {
    targets.forEach((target, i) => {
      fs.accessSync(target, fs.constants.W_OK);
      fs.writeFileSync(drafts[i], files[i].bytes);
      fs.chmodSync(drafts[i], fs.statSync(target).mode);
    });
    targets.forEach((target, i) => fs.renameSync(drafts[i], target));
  } finally {
    for (const draft of drafts) fs.rmSync(draft, { force: true });
  }
}

async function formatDiff({ before, after }: FixedFile): Promise<string> {
  const { structuredPatch } = await import("diff");
  const { bold, cyan, green, red } = picocolors.createColors(
    Boolean(process.stdout.isTTY && process.stdout.hasColors()),
  );
  const [old, fixed] = [before, after].map(({ text }) => text.replace(/\r\n?/g, "\n"));
  const hunks = structuredPatch("", "", old, fixed, "", "", { context: 1 }).hunks.flatMap((hunk) => [
    cyan(`@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`),
    ...hunk.lines.map((line) =>
      (line[0] === "+" ? green : line[0] === "-" ? red : String)(line.replace(/(?!\t)\p{Cc}/gu, " ")),
    ),
  ]);
  return [bold(`--- ${before.name}`), bold(`+++ ${after.name}`), ...hunks].join("\n");
}
