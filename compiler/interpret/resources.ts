import { resourceKey } from "../../runtime/page/page.ts";
import { type Diagnostic, Report } from "../diagnostics/diagnostic.ts";
import type { Family } from "../page/family.ts";
import type { Site } from "../site/site.ts";

export type FindResource = (kind: string, name: string) => unknown;

/** Loads what a build would have linked, each thing when a page first names it. */
export function resourcesOf(
  site: Site,
  families: readonly Family[],
  onDiagnostics: (diagnostics: Diagnostic[]) => void,
): FindResource {
  const kinds = families.flatMap((family) => family.resources ?? []);
  const loaded = new Map<string, unknown>();
  return (kind, name) => {
    const key = `${kind} ${resourceKey(name)}`;
    if (loaded.has(key)) return loaded.get(key);
    const report = new Report();
    const resource = kinds.find((candidate) => candidate.kind === kind)?.load(site, name, report);
    if (report.all.length > 0) onDiagnostics(report.all);
    // A miss is not kept: its name may come from a visitor, and there is no end to those.
    if (resource !== undefined) loaded.set(key, resource);
    return resource;
  };
}
