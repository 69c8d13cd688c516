import path from "node:path";
import type { Command } from "commander";
import type { BuildSummary, SizedFile } from "../../build/summary.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { count } from "../../diagnostics/wording.ts";
import { ProgressLine } from "../progress.ts";
import { SITE_HAS_ERRORS } from "../terminal.ts";

interface Options {
  out?: string;
  target: string;
}

const MOST_LISTED_PAGES = 10;
const MOST_LISTED_KINDS = 6;

export function addBuild(program: Command): void {
  program
    .command("build")
    .description("compile a site into a folder that runs anywhere")
    .argument("[site]", "the site's folder", ".")
    .option("-o, --out <dir>", "the output folder (default: dist in the site's folder)")
    .option("-t, --target <name>", "the kind of host: node, lambda or workers", "node")
    .action(build);
}

async function build(folder: string, options: Options): Promise<void> {
  const target = (await import("../../build/targets.ts")).targetNamed(options.target);
  const { loadSite } = await import("../../site/load-site.ts");
  const { buildSite } = await import("../../build/build-site.ts");
  const out = options.out ?? path.join(folder, "dist");
  const report = new Report();
  const line = new ProgressLine(process.stderr);
  const site = loadSite(folder, report);
  const building = buildSite(site, target, out, report, (progress) => line.show(progress));
  const summary = await building.finally(() => line.clear());
  printDiagnostics(report.all);
  if (summary) {
    const built = `${count(summary.pages.length, "page")} and ${count(summary.staticFiles.length, "static file")}`;
    const { untyped, tools } = (await import("../../build/left-out.ts")).findLeftOut(site, summary);
    console.log(`${sizeTable(summary)}\n`);
    if (untyped.length > 0)
      console.log(`Not served: ${listFiles(untyped)}. To publish a kind of file, add its extension to "staticTypes".`);
    if (tools.length > 0) console.log(`Not served, as tests or programs for Node: ${listFiles(tools)}.`);
    console.log(`Built ${built} into ${out} in ${process.uptime().toFixed(1)} s`);
    console.log(target.nextStep(out));
  } else {
    console.error(
      `${count(report.all.filter(({ severity }) => severity === "error").length, "error")}; nothing was written.`,
    );
    process.exitCode = SITE_HAS_ERRORS;
  }
}

/** The first of each of the commonest extensions, with the number of the rest. */
function listFiles(names: readonly string[]): string {
  const byExtension = new Map<string, string[]>();
  for (const name of names) {
    const extension = path.extname(name).toLowerCase();
    if (!byExtension.get(extension)?.push(name)) byExtension.set(extension, [name]);
  }
  const kinds = [...byExtension]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([extension, [first, ...rest]]) =>
      rest.length > 0 ? `${first} and ${rest.length} more ${extension}` : first,
    );
  const others = kinds.length - MOST_LISTED_KINDS;
  return kinds.slice(0, MOST_LISTED_KINDS).join(", ") + (others > 0 ? `, and ${count(others, "other kind")}` : "");
}

/** The largest pages, then all the rest. */
function sizeTable({ pages, staticFiles, sharedBytes }: BuildSummary): string {
  const sorted = pages.toSorted((a, b) => b.bytes - a.bytes);
  const together = (files: SizedFile[], noun: string): SizedFile[] =>
    files.length === 0
      ? []
      : [{ name: count(files.length, noun), bytes: files.reduce((sum, { bytes }) => sum + bytes, 0) }];
  const rows = [
    ...sorted.slice(0, MOST_LISTED_PAGES),
    ...together(sorted.slice(MOST_LISTED_PAGES), "smaller page"),
    { name: "runtime and shared code", bytes: sharedBytes },
    ...together(staticFiles, "static file"),
  ];
  return rows.map(({ name, bytes }) => `${(bytes / 1000).toFixed(1).padStart(9)} kB  ${name}`).join("\n");
}
