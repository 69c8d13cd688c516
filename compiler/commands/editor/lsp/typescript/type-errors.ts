import { type DocumentDiagnosticReport, DiagnosticSeverity } from "vscode-languageserver";
import type { Diagnostic } from "../../../../diagnostics/diagnostic.ts";
import { lastAtOrBefore, SourceFile } from "../../../../diagnostics/source-file.ts";
import type { PageOutput } from "../../../../page/emit/index.ts";
import type { Site } from "../../../../site/site.ts";
import { checkTypes, toTypeFinding } from "../../../check/types.ts";
import type { Compiled } from "../../project.ts";
import { listStretches } from "../../stretches.ts";
import { offsetOf } from "../positions.ts";
import type { TypeServer } from "./type-server.ts";

/** What tsc finds in a page's module and in its libraries, as `atpc check` words it. */
export function findTypeErrors(
  server: TypeServer,
  live: Site,
  { output, files }: Compiled,
  giveWay: () => Promise<void>,
): Promise<Diagnostic[]> {
  // The user may go on typing while tsc works.
  const site: Site = {
    ...live,
    read: (name, report) => files.find((file) => file.name === name) ?? live.read(name, report),
  };
  return checkTypes(site, new Map([[files[0].name, output!]]), async (_, pages) => {
    const [only] = pages.values();
    await giveWay();
    const found = only ? await checkModules(server, only, files) : [];
    await giveWay();
    return found;
  });
}

async function checkModules(server: TypeServer, output: PageOutput, files: SourceFile[]): Promise<Diagnostic[]> {
  const found: Diagnostic[] = [];
  const read = (name: string): SourceFile => files.find((file) => file.name === name)!;
  for (const { module, code, map } of [{ ...output, module: undefined }, ...output.resources]) {
    if (!map) continue;
    const report = await server.ask<DocumentDiagnosticReport>(output, "textDocument/diagnostic", {}, module);
    const errors = "items" in report ? report.items.filter((item) => item.severity === DiagnosticSeverity.Error) : [];
    if (errors.length === 0) continue;
    const generated = new SourceFile("", code);
    const stretches = listStretches(code, map, read);
    const starts = stretches.map(({ start }) => start);
    for (const { range, code: number, message } of errors) {
      const at = offsetOf(generated, range.start);
      const stretch = stretches.at(lastAtOrBefore(starts, at));
      const isMapped = stretch && stretch.start <= at && at < stretch.end;
      const span = isMapped ? stretch.origin.file.nameAt(stretch.origin.start) : files[0].span(0);
      const text = typeof message === "string" ? message : message.value;
      found.push(toTypeFinding(String(number), text.split("\n")[0], span));
    }
  }
  return found;
}
