import type { Report } from "../../diagnostics/diagnostic.ts";
import type { PageFacts } from "../analyze/index.ts";
import type { Family } from "../family.ts";
import { quote } from "./code.ts";
import { Emitter } from "./emitter.ts";
import { emitExpression } from "./expressions.ts";
import { emitLibrary } from "./library.ts";
import type { SourceMap } from "./mappings.ts";
import { printModule } from "./module.ts";
import { emitRender } from "./render.ts";
import { emitResources } from "./set-up.ts";
import { emitResource } from "./resources.ts";

export interface PageOutput {
  /** A TypeScript module that exports `render`. */
  code: string;
  map: SourceMap;
  readsRequest: boolean;
  /** The members of `atp` that the page names; undefined if it may reach any. */
  atpMembers: ReadonlySet<string> | undefined;
  families: Family[];
  /** Only an ejected page has this: the packages that it imports, and the site's own modules as `#own/NAME`. */
  imports?: string[];
  /** The modules that `code` imports as `#resources/MODULE`, each after those that it imports. A library has a map. */
  resources: { module: string; code: string; map?: SourceMap }[];
}

/** With `isEjected`, the module is source for the site to keep: it imports nothing that only a build can supply. */
export function emitPage(facts: PageFacts, report: Report, isEjected = false): PageOutput {
  const { page, world } = facts;
  const libraries = facts.libraries.map((part) => emitLibrary(part, facts.known));
  for (const { diagnostics } of libraries) report.add(...diagnostics);
  const links = [...facts.libraries, facts].map((part) => part.links);
  const resources = links.flatMap((each) => each.resources);
  const e = new Emitter(facts, emitExpression);
  e.isEjected = isEjected;
  const render = emitRender(e, facts, libraries);
  const headers = page.headers.map((header) => `[${header.map(quote).join(", ")}]`).join(", ");
  const exported = headers ? [`export const headers: readonly ${e.runtimeType("Header")}[] = [${headers}];`] : [];
  const isAtpOpen =
    world.has("exposes", "*") || world.has("exposes", "atp") || links.some(({ atpMembers }) => !atpMembers);
  const atpMembers = isAtpOpen ? undefined : new Set(links.flatMap((each) => [...each.atpMembers!]));
  return {
    ...printModule(e, [isEjected ? [] : emitResources(e, resources), exported, [render]]),
    readsRequest: atpMembers?.has("request") ?? true,
    atpMembers,
    families: [...new Set(links.flatMap(({ families }) => families))],
    resources: [...resources.map(emitResource), ...libraries.map(({ module, code, map }) => ({ module, code, map }))],
  };
}
