import { fileURLToPath } from "node:url";
import { type Diagnostic, Report } from "../../compiler/diagnostics/diagnostic.ts";
import { loadSite } from "../../compiler/site/load-site.ts";
import type { Site } from "../../compiler/site/site.ts";
import type { Incoming } from "../../runtime/request/incoming.ts";
import { scratchFolder } from "../scratch.ts";
import { dataUrlOf, type Workload } from "../workloads/index.ts";
import { translate } from "./dialects.ts";

export const PAGE = "page.atp";

export const INCOMING: Incoming = {
  method: "GET",
  scriptName: `/${PAGE}`,
  pathInfo: "",
  query: "",
  headers: [],
  body: new Uint8Array(),
  variables: {},
};

/** The workload as a site, whose one global is `nextData` unless the page asks the database itself. */
export function siteOf(workload: Workload): Site {
  const source: Record<string, string> = workload.database ?? {
    "atp.config.json": JSON.stringify({ globals: "data.ts" }),
    "data.ts": `import { nextData as next } from ${JSON.stringify(fileURLToPath(dataUrlOf(workload)))};
          export function nextData(): object { return next(); }`,
  };
  const report = new Report();
  const site = loadSite(
    scratchFolder({ ...source, [PAGE]: workload.page ?? translate(workload.template, "atp") }),
    report,
  );
  refuseErrors(report.all);
  return site;
}

export function refuseErrors(diagnostics: readonly Diagnostic[]): void {
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new Error(`the workload's site has a fault: ${error.message}`);
}
