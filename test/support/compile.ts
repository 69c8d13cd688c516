import assert from "node:assert/strict";
import { withFamilies } from "../../compiler/families/index.ts";
import { compilePage } from "../../compiler/page/index.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { formatDiagnostic } from "../../compiler/diagnostics/format.ts";
import type { PageOutput } from "../../compiler/page/emit/index.ts";
import { loadSite } from "../../compiler/site/load-site.ts";
import { type Files, writeSite } from "./site.ts";

/** The module of `page.atp`, which must compile. */
export function compileFiles(files: Files, config?: object): PageOutput {
  using folder = writeSite(files, config);
  const { output, diagnostics } = compilePage(withFamilies(loadSite(folder.root, new Report())), "page.atp");
  assert.ok(output, diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n"));
  return output;
}
