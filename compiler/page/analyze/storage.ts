import { BUILT_IN_NAMES } from "../../../runtime/language/built-ins.ts";
import type { LinkedSite } from "../family.ts";
import { constructorsOf } from "./links.ts";
import type { Others } from "./part.ts";
import type { Binding, Scopes } from "./scope/model.ts";

/** Who defines a global before the page starts. */
export type Provider = "built-in" | "atp" | "namespace" | "print" | "runtime" | "constant" | "globals";

export type Storage =
  /** A variable of the generated function. */
  | "local"
  /** The same, but made by assignment, so that it may not exist yet. */
  | "implicit"
  /** A property of the object in which a library, or the page, keeps the globals that are shared. */
  | "property"
  /** A library's function. */
  | "imported"
  /** Defined by its provider, and never assigned. */
  | "provided"
  /** Assignment does nothing: `NaN`, or a function expression's own name. */
  | "read-only"
  | "missing";

const providers = new WeakMap<LinkedSite["families"], ReadonlyMap<string, Provider>>();

export function providerOf(name: string, site: LinkedSite): Provider | undefined {
  if (name === "atp") return "atp";
  if (site.globals.exports.has(name)) return "globals";
  if (!providers.has(site.families)) providers.set(site.families, listProviders(site));
  return providers.get(site.families)!.get(name);
}

export function providedNames(site: LinkedSite): string[] {
  return ["atp", ...site.globals.exports.keys(), ...listProviders(site).keys()];
}

/** Where two define one name, the later wins. */
function listProviders(site: LinkedSite): Map<string, Provider> {
  const all = (provider: Provider, names: readonly string[]): [string, Provider][] =>
    names.map((name) => [name, provider]);
  const constants = site.families.flatMap((family) => family.constants ?? []);
  const namespaces = constructorsOf(site).map(({ namespace }) => namespace);
  return new Map([
    ...all("constant", constants),
    ...all("namespace", namespaces),
    ...all("built-in", BUILT_IN_NAMES),
    ...all("runtime", ["ATPException", "uneval", "eval"]),
    ...all("print", ["print", "println", "write"]),
  ]);
}

/** Marks the globals that another part of the page, or its global object, has a hand in. */
export function placeGlobals(scopes: Scopes, site: LinkedSite, others: Others, isLibrary: boolean): void {
  const isAllExposed = others.has("exposes", "*");
  for (const binding of scopes.top.scope.bindings.values()) {
    const { name, kind, hoisted } = binding;
    if (kind === "lexical" || isFixed(name)) continue;
    binding.imported = others.importOf(name);
    const provider = providerOf(name, site);
    if (binding.imported) binding.isShared = !binding.imported.isFunction;
    else if (provider && isUntouched(binding)) {
      const isNamed = isAllExposed && provider !== "atp" && (scopes.keys.has(name) || others.has("names", name));
      binding.isShared = isNamed || others.has("assigns", name) || others.has("replaces", name);
    } else {
      const isConstant = hoisted && !binding.isWritten && binding.declarators.length === 0;
      binding.isShared =
        isAllExposed || others.has("exposes", name) || (isLibrary && (!isConstant || others.has("assigns", name)));
      binding.isExported = isLibrary && !binding.isShared;
    }
  }
}

export function storageOf(binding: Binding, site: LinkedSite): Storage {
  const { kind, name, isWritten } = binding;
  if (kind === "own-name") return "read-only";
  if (binding.scope.kind !== "global" || kind === "lexical") return "local";
  if (isFixed(name)) return "read-only";
  if (binding.isShared) return "property";
  if (binding.imported) return "imported";
  if (kind !== "free") return "local";
  if (providerOf(name, site)) return isUntouched(binding) ? "provided" : "implicit";
  return isWritten ? "implicit" : "missing";
}

function isFixed(name: string): boolean {
  return name === "undefined" || name === "NaN" || name === "Infinity";
}

function isUntouched({ kind, isWritten, references }: Binding): boolean {
  return kind === "free" && !isWritten && references.every(({ access }) => access !== "delete");
}
