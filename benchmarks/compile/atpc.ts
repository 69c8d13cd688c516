import { compileSite } from "../../compiler/build/compile-site.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { loadSite } from "../../compiler/site/load-site.ts";

export function compileFolder(folder: string): void {
  const report = new Report();
  compileSite(loadSite(folder, report), report);
  if (report.all.length > 0) throw new Error(report.all[0].message);
}
