import type { Report } from "../../diagnostics/diagnostic.ts";
import type { LinkedSite } from "../family.ts";
import type { ReadPage } from "../read-page.ts";
import { reportCorners } from "./corners.ts";
import { checkWaits, findReach, findRecursive, type Reach } from "./effects.ts";
import { reportEscapedMarkup } from "./escaped-markup.ts";
import { Flow } from "./flow/index.ts";
import { findLinks, type Links } from "./links.ts";
import { resolveScopes } from "./scope/index.ts";
import type { Binding, Frame, Reference, Scopes } from "./scope/model.ts";
import { providerOf, type Storage, storageOf } from "./storage.ts";
import { findSharing, type Sharing } from "./stores.ts";
import { Types } from "./types/index.ts";
import { findUnsetReads } from "./unset-reads.ts";
import { reportFindings } from "./warnings.ts";

/** All that the emitter needs to know of a page. */
export interface Facts {
  site: LinkedSite;
  page: ReadPage;
  scopes: Scopes;
  links: Links;
  storage: ReadonlyMap<Binding, Storage>;
  types: Types;
  flow: Flow;
  sharing: Sharing;
  /** What can reach a call that blocks, and so is `async` or awaited. */
  waits: Reach;
  recursive: ReadonlySet<Frame>;
  /** Uses of an implicit global that may not exist yet. */
  unsetReads: ReadonlySet<Reference>;
}

export function analyzePage(
  page: ReadPage,
  site: LinkedSite,
  report: Report,
  includes: Set<string>,
  hasGlobalObject = false,
): Facts {
  const scopes = resolveScopes({ site, page, report, includes }, hasGlobalObject);
  // A page with a global object can reach any of its functions, and its globals can change unseen. That voids
  // what was worked out so far, so such a page is analysed again, knowing it.
  if (scopes.needsGlobalObject && !hasGlobalObject) return analyzePage(page, site, report, includes, true);
  scopes.needsGlobalObject = hasGlobalObject;
  const links = findLinks(scopes, site, report);
  const storage = new Map<Binding, Storage>();
  for (const binding of scopes.bindings) storage.set(binding, storageOf(binding, scopes, site));
  const inputs = { scopes, site, report, links, storage };
  const types = new Types(inputs);
  const flow = new Flow(inputs, types);
  if (!hasGlobalObject && reachesGlobalObject(scopes, flow)) return analyzePage(page, site, report, includes, true);

  const implicit = scopes.bindings.filter((binding) => storage.get(binding) === "implicit");
  const mayBeUnset = implicit.filter(
    ({ name, references }) => !providerOf(name, site) || references.some(({ access }) => access === "delete"),
  );
  const facts: Facts = {
    site,
    page,
    scopes,
    links,
    storage,
    types,
    flow,
    sharing: findSharing(scopes, flow),
    waits: findReach(flow, (call) => call.blocks),
    recursive: findRecursive(flow),
    unsetReads: findUnsetReads(scopes, mayBeUnset),
  };
  checkWaits(scopes, flow, facts.waits, report);
  reportFindings(facts, report);
  reportEscapedMarkup(facts, report);
  reportCorners(facts, report);
  return facts;
}

function reachesGlobalObject(scopes: Scopes, flow: Flow): boolean {
  // The global object inherits these from Object.prototype.
  const inherits = (name: string): boolean =>
    name in Object.prototype ||
    name === "watch" ||
    name === "unwatch" ||
    flow.heap.builtIn.valuesAt(name).some(({ kind }) => kind === "function");
  if (
    scopes.bindings.some(
      ({ kind, name, isWritten, references }) =>
        kind === "free" && !isWritten && references.some(({ withs }) => withs.length === 0) && inherits(name),
    )
  )
    return true;
  return [...scopes.frames.values()].some((frame) => frame.usesThis && flow.heap.cellsOf(frame).self.has("global"));
}
