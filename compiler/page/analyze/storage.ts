import { BUILT_IN_NAMES } from "../../../runtime/language/built-ins.ts";
import type { LinkedSite } from "../family.ts";
import { constructorsOf } from "./links.ts";
import type { Binding, Scopes } from "./scope/model.ts";

/** Who defines a global before the page starts. */
export type Provider = "built-in" | "atp" | "namespace" | "print" | "runtime" | "constant" | "globals";

export type Storage =
  /** A variable of the generated function. */
  | "local"
  /** The same, but made by assignment, so that it may not exist yet. */
  | "implicit"
  /** A property of the page's global object. */
  | "property"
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

export function storageOf(binding: Binding, scopes: Scopes, site: LinkedSite): Storage {
  const { kind, name, isWritten } = binding;
  if (kind === "own-name") return "read-only";
  if (binding.scope.kind !== "global" || kind === "lexical") return "local";
  if (name === "undefined" || name === "NaN" || name === "Infinity") return "read-only";
  const provider = providerOf(name, site);
  const isDeleted = binding.references.some(({ access }) => access === "delete");
  const isUntouched = kind === "free" && !isWritten && !isDeleted;
  if (scopes.needsGlobalObject)
    return provider && isUntouched && (provider === "atp" || !scopes.keys.has(name)) ? "provided" : "property";
  if (kind !== "free") return "local";
  if (provider) return isUntouched ? "provided" : "implicit";
  return isWritten ? "implicit" : "missing";
}
