import assert from "node:assert/strict";
import { checkPage } from "../../../compiler/commands/check/index.ts";
import { withFamilies } from "../../../compiler/families/index.ts";
import { compilePage } from "../../../compiler/page/index.ts";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { listPages, loadSite } from "../../../compiler/site/load-site.ts";
import { type Files, makeFolder } from "../../support/folders.ts";

/** Checks each line of `scripts` as a page of its own, and expects `codes` of each. */
export function expectEach(codes: string[], scripts: string, files: Files = {}): void {
  const lines = scripts.trim().split(/\s*\n\s*/);
  const pages = lines.map((line, i) => [`${1000 + i}.atp`, /^[<`]/.test(line) ? line : `<SERVER>${line}</SERVER>`]);
  const site = loadSite(makeFolder({ ...files, ...Object.fromEntries(pages) }), new Report());
  const wrong = listPages(site).flatMap((name, i) => {
    const { output, diagnostics } = compilePage(withFamilies(site), name);
    assert.ok(output, `${lines[i]}: ${diagnostics[0]?.message}`);
    const report = new Report();
    checkPage(withFamilies(site), name, report);
    const found = report.all.map(({ code }) => code);
    return found.join() === codes.join() ? [] : `${lines[i]} => ${found.join() || "nothing"}`;
  });
  assert.deepEqual(wrong, []);
}
