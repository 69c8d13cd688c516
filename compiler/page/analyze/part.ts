import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import type { LinkedSite } from "../family.ts";
import type { Library } from "../libraries.ts";
import type { ReadPage } from "../read-page.ts";
import type { Findings, Known } from "./findings.ts";
import { Flow } from "./flow/index.ts";
import { constantFunctionOf } from "./functions.ts";
import { findIndexers } from "./global-object.ts";
import { findLinks, type Links } from "./links.ts";
import { resolveScopes } from "./scope/index.ts";
import type { Binding, Export, Reference, Scopes } from "./scope/model.ts";
import { placeGlobals, providerOf, type Storage, storageOf } from "./storage.ts";
import { survey } from "./survey.ts";
import { Types } from "./types/index.ts";
import { findUnsetReads } from "./unset-reads.ts";

/** All that the analysis of one part may ask about the rest of its page. */
export interface Others extends Known {
  /** The global of that name, if an earlier library holds it. */
  importOf(name: string): Export | undefined;
  pageName(): string;
}

/** The analysis of a page's own script, or of one of its libraries. */
export interface Part {
  site: LinkedSite;
  page: ReadPage;
  library: Library | undefined;
  /** The page has no other part. */
  isAlone: boolean;
  scopes: Scopes;
  links: Links;
  storage: ReadonlyMap<Binding, Storage>;
  types: Types;
  flow: Flow;
  /** Uses of an implicit global that may not exist yet. */
  unsetReads: ReadonlySet<Reference>;
  findings: Findings;
  /** The globals that a library holds. */
  exports: ReadonlyMap<string, Export>;
  diagnostics: Diagnostic[];
}

export function analyzePart(
  page: ReadPage,
  library: Library | undefined,
  site: LinkedSite,
  others: Others,
  includes: Set<string>,
): Part {
  const report = new Report();
  const isAllExposed = others.has("exposes", "*");
  const isNeeded = (name: string): boolean =>
    isAllExposed || others.has("mentions", name) || others.has("exposes", name);
  const scopes = resolveScopes({ site, page, report, includes }, isNeeded);
  placeGlobals(scopes, site, others, library !== undefined);
  const links = findLinks(scopes, site, others, report);
  const storage = new Map<Binding, Storage>();
  for (const binding of scopes.bindings) storage.set(binding, storageOf(binding, site));
  const inputs = { scopes, site, report, links, storage, others, isAllExposed };
  const types = new Types(inputs);
  const flow = new Flow(inputs, types);
  const mayBeUnset = scopes.bindings.filter(
    (binding) =>
      storage.get(binding) === "implicit" &&
      (!providerOf(binding.name, site) || binding.references.some(({ access }) => access === "delete")),
  );
  const known = { site, page, library, isAlone: !others.has("part"), scopes, links, storage, types, flow };
  return {
    ...known,
    unsetReads: findUnsetReads(scopes, mayBeUnset),
    findings: survey(known),
    exports: library ? listExports(known, library) : new Map(),
    diagnostics: report.all,
  };
}

function listExports(part: Pick<Part, "scopes" | "flow" | "types" | "isAlone">, library: Library): Map<string, Export> {
  const { scopes, flow } = part;
  const indexers = findIndexers(part);
  const exports = new Map<string, Export>();
  for (const binding of scopes.top.scope.bindings.values()) {
    if (binding.imported || !(binding.isShared || binding.isExported)) continue;
    exports.set(binding.name, {
      library,
      isFunction: !binding.isShared,
      holdsGlobal: flow.ofBinding(binding).has("global"),
      indexesThis: indexers.has(constantFunctionOf(binding, scopes)!),
    });
  }
  return exports;
}
