import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { Report } from "../../diagnostics/diagnostic.ts";
import { printDiagnostics } from "../../diagnostics/print.ts";
import { UsageError } from "../../diagnostics/usage-error.ts";
import type { Site } from "../../site/site.ts";
import { SITE_HAS_ERRORS } from "../terminal.ts";

export function addEject(program: Command): void {
  program
    .command("eject")
    .description("write pages as TypeScript source, NAME.atp.ts, which is then served in their place")
    .argument("<pages...>", "the pages' files")
    .action(eject);
}

async function eject(files: string[]): Promise<void> {
  const { openPage } = await import("../../build/open-page.ts");
  const { withFamilies } = await import("../../families/index.ts");
  const { ejectPage } = await import("../../page/index.ts");
  const { isPageName, loadSite } = await import("../../site/load-site.ts");
  const report = new Report();
  const sites = new Map<string, Site>();
  const load = (root: string): Site => sites.get(root) ?? sites.set(root, loadSite(root, report)).get(root)!;
  const pages = [...new Set(files.map((file) => path.resolve(file)))].map((file) => {
    const { site, name } = openPage(file, report, load);
    const target = path.join(site.root, `${name}.ts`);
    if (!isPageName(site, name))
      throw new UsageError(`${name} is not a page; an include is ejected with each page that uses it`);
    if (fs.existsSync(target))
      throw new UsageError(`${shown(target)} is there already; remove it to eject the page again`);
    const { output, diagnostics, includes } = ejectPage(withFamilies(site), name);
    report.add(...diagnostics);
    return { site, name, target, output, includes };
  });
  printDiagnostics(report.all);
  if (report.hasErrors) return void (process.exitCode = SITE_HAS_ERRORS);

  for (const { target, output } of pages) {
    fs.writeFileSync(target, output!.code, { flag: "wx" });
    console.log(`Wrote ${shown(target)}`);
  }
  const { compileSite } = await import("../../build/compile-site.ts");
  const unused = [...sites.keys()].flatMap((root) => {
    const site = loadSite(root, new Report());
    const { includes: used } = compileSite(site, new Report());
    const own = pages
      .filter((page) => page.site.root === site.root)
      .flatMap(({ name, includes }) => [name, ...includes]);
    const isUnused = (name: string): boolean =>
      !used.has(name) && (!isPageName(site, name) || site.find(`${name}.ts`) !== undefined);
    return [...new Set(own)].filter(isUnused).map((name) => shown(path.join(site.root, name)));
  });
  console.log("\nWhile a page's .atp file is there, atpc verify compares the two.");
  if (unused.length > 0)
    console.log(`After that you can remove these, which no page uses:\n  ${unused.sort().join("\n  ")}`);
}

function shown(file: string): string {
  return path.relative(fs.realpathSync("."), file);
}
