// The lines that open a page's function or a library's, each only if something uses it.
import { resourceKey } from "../../../runtime/page/page.ts";
import { INSPECTS, RESHAPES } from "../analyze/flow/natives.ts";
import type { PageFacts } from "../analyze/index.ts";
import type { Binding } from "../analyze/scope/model.ts";
import { providerOf } from "../analyze/storage.ts";
import type { Resource } from "../family.ts";
import { braces, type Code, call, joined, property, quote } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import type { LibraryModule } from "./library.ts";
import { providedValue } from "./provided.ts";
import { declareTemporaries } from "./realm-reads.ts";
import { resourceModule } from "./resources.ts";

const REFLECTING = [...RESHAPES, ...INSPECTS, "create", "push", "unshift", "splice", "fill"];

/** What each part sets up for itself. */
export function emitOwnSetUp(e: Emitter): Code[] {
  const { site, types, world } = e.facts;
  const variables = emitVariables(e);
  const provided = [...e.provided].flatMap((binding): Code[] => {
    if (/^(built-in|runtime|constant)$/.test(providerOf(binding.name, site)!)) return [];
    const annotation = types.ofBinding(binding) === "dynamic" ? `: ${e.dynamic}` : "";
    return [[`const ${e.names.of(binding)}${annotation} = `, providedValue(e, binding.name), ";"]];
  });
  const imported = [...e.imported].map(
    (binding) =>
      `const ${e.names.of(binding)}: ${e.dynamic} = ${e.library(binding.imported!.library)}.functions${property(binding.name)};`,
  );
  const homes = [...e.libraries]
    .filter((library) => e.names.isGiven(library.page))
    .map((library) => `const ${e.library(library, "Variables")} = ${e.library(library)}.variables;`);
  return [
    ...(e.locals.has("out") ? [`const ${e.local("out")} = ${e.local("page")}.out;`] : []),
    ...(world.has("global") && e.locals.has("global")
      ? [`const ${e.local("global")} = ${e.local("globals")}.object;`]
      : []),
    ...provided,
    ...homes,
    ...imported,
    ...variables,
    ...declareTemporaries(e, e.scopes.top),
    ...e.factories,
  ];
}

function emitVariables(e: Emitter): Code[] {
  const { site, storage, world, library } = e.facts;
  const globals = [...e.scopes.top.scope.bindings.values()].filter(({ kind }) => kind !== "lexical");
  const members = globals
    .filter((binding) => storage.get(binding) === "property" && !binding.imported)
    .map(({ name, kind, hoisted }): Code => {
      const value =
        providerOf(name, site) && !hoisted ? providedValue(e, name) : kind === "var" ? "undefined" : e.runtime("unset");
      return [name === "__proto__" ? `[${quote(name)}]` : name, ": ", value, ","];
    });
  if (!library && members.length === 0 && !world.has("global")) return [];
  const lines: Code[] = [[`const ${e.local("variables")}: ${e.dynamic} = `, braces(members), ";"]];
  if (!world.has("global")) return lines;
  const list = (test: (binding: Binding) => boolean): string =>
    quote(
      globals
        .filter(test)
        .map(({ name }) => name)
        .join(" "),
    );
  const declared = list((binding) => binding.kind === "var" && storage.get(binding) === "property");
  const hidden = list((binding) => /^(local|implicit)$/.test(storage.get(binding)!));
  return [...lines, [call(`${e.local("globals")}.add`, e.local("variables"), declared, hidden), ";"]];
}

/** The name of the copy of a library that the page's nth such include makes. Only the first copy holds any globals. */
export function loadName(e: Emitter, index: number): string {
  const { libraries } = e.facts.page;
  return libraries.indexOf(libraries[index]) === index
    ? e.library(libraries[index])
    : e.names.own(`load ${index}`, "library");
}

/** What the page sets up for all its parts. Call this last. */
export function emitPageSetUp(e: Emitter, facts: PageFacts, libraries: readonly LibraryModule[]): Code[] {
  const { world, added, real } = facts;
  const page = e.local("page");
  const loads = libraries.map(({ module, locals, earlier }, index): Code => {
    const declare = e.import(`#resources/${module}`, "default");
    return [
      `const ${loadName(e, index)} = `,
      call(declare, ...locals.map((name) => e.local(name)), ...earlier.map((each) => e.library(each))),
      ";",
    ];
  });
  const list = (names: readonly string[]): string => `[${names.map(quote).join(", ")}]`;
  const lines: Code[] = [];
  const create = (
    name: "realm" | "calls" | "eager" | "globals",
    type: "Realm" | "Dispatcher" | "Eager" | "Globals",
    ...args: (Code | undefined)[]
  ): void => void lines.push([`const ${e.local(name)} = new `, call(e.runtime(type), ...args), ";"]);
  if (e.realm) {
    const reflecting = REFLECTING.filter((name) => world.reflects(name));
    create(
      "realm",
      "Realm",
      page,
      added ? list([...added, ...reflecting]) : "undefined",
      real.length > 0 ? list(real) : undefined,
    );
    if (reflecting.length > 0) lines.push([call(e.runtime("reflectIn"), e.realm, list(reflecting)), ";"]);
  }
  if (e.locals.has("calls")) create("calls", "Dispatcher", String(world.has("matches")), e.realm);
  if (e.locals.has("eager")) create("eager", "Eager", page);
  if (world.has("global")) create("globals", "Globals", emitProvider(e), e.realm);
  if (world.has("legacy"))
    lines.push([
      call(e.runtime("addLegacyMembers"), e.realm, world.has("global") ? `${e.local("globals")}.object` : undefined),
      ";",
    ]);
  return [...lines, ...loads];
}

/** What travels with the page, as a constant of its module. */
export function emitResources(e: Emitter, resources: readonly Resource[]): Code[] {
  const kinds = [...new Set(resources.map(({ kind }) => kind))].map((kind) => {
    const entries = resources
      .filter((resource) => resource.kind === kind)
      .map((resource) => [resourceKey(resource.name), e.import(`#resources/${resourceModule(resource)}`, "default")]);
    const lines = [...new Map(entries as [string, string][])].map(([name, alias]) => `${quote(name)}: ${alias},`);
    return [`${kind}: `, braces(lines), ","];
  });
  return kinds.length > 0 ? [["export const resources = ", braces(kinds), ";"]] : [];
}

/** Gives the global object what the page has without declaring it. */
function emitProvider(e: Emitter): Code {
  const { site, scopes, links } = e.facts;
  const named = [...scopes.top.scope.bindings.keys()].filter((name) =>
    /^(constant|namespace)$/.test(providerOf(name, site) ?? ""),
  );
  const names = new Set([
    ..."atp print println write ATPException eval uneval".split(" "),
    ...site.globals.exports.keys(),
    ...links.constructors.map(({ namespace }) => namespace),
    ...named,
  ]);
  return ["() => ({ ", joined([...names].map((name): Code => [`${quote(name)}: `, providedValue(e, name)])), " })"];
}
