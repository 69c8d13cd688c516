import { type Diagnostic, Report } from "../../compiler/diagnostics/diagnostic.ts";
import { loadSite } from "../../compiler/site/load-site.ts";
import type { Site } from "../../compiler/site/site.ts";
import type { Incoming } from "../../runtime/request/incoming.ts";
import type { Workload } from "../workloads/index.ts";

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

export function siteOf({ folder }: Workload): Site {
  const report = new Report();
  const site = loadSite(folder, report);
  refuseDiagnostics(report.all);
  return site;
}

export function refuseDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) throw new Error(`the workload's site has a fault: ${diagnostics[0].message}`);
}
