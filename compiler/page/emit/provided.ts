// The globals that a page has without declaring them.
import { posix } from "node:path";
import type { Binding } from "../analyze/scope/model.ts";
import { providerOf } from "../analyze/storage.ts";
import { type Code, call, property, quote } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { functionName } from "./functions.ts";

/** How the module names a provided global that the page never assigns. */
export function providedName(e: Emitter, binding: Binding): string {
  const { name } = binding;
  const provider = providerOf(name, e.facts.site);
  if (name === "globalThis") return e.local("global");
  if (provider === "runtime" || provider === "constant") {
    const isAlone = e.scopes.bindings.every((other) => other === binding || other.name !== name);
    if (isAlone && name !== "eval" && !e.provided.has(binding)) e.names.release(name);
    e.provided.add(binding);
    return providedValue(e, name) as string;
  }
  e.provided.add(binding);
  return provider === "built-in" ? name : e.names.of(binding);
}

export function providedValue(e: Emitter, name: string): Code {
  const { site } = e.facts;
  switch (providerOf(name, site)!) {
    case "built-in":
      return name === "globalThis" ? e.local("global") : `globalThis.${name}`;
    case "runtime":
      return e.runtime(name === "eval" ? "indirectEval" : (name as "uneval" | "ATPException"));
    case "constant":
      return e.import(`atpc/runtime/${site.families.find(({ constants }) => constants?.includes(name))!.name}`, name);
    case "print":
      return `${e.local("page")}.atp.${name === "println" ? name : "print"}.bind(${e.local("page")}.atp)`;
    case "globals": {
      const value = e.import("#globals", "*") + property(name);
      return site.globals.exports.get(name)!.waits ? `${e.local("page")}.blocking(${value})` : value;
    }
    case "namespace":
      return linked(e, name, "{}");
    case "atp":
      return emitAtp(e);
  }
}

function linked(e: Emitter, namespace: string, base: Code): Code {
  const classes = e.facts.links.constructors
    .filter((entry) => entry.namespace === namespace)
    .map(({ name, family, variant }) => {
      const alias = e.import(`atpc/runtime/${family.name}`, variant?.export ?? name);
      return alias === name ? name : `${name}: ${alias}`;
    });
  return classes.length === 0 ? base : call(e.runtime("link"), e.local("page"), base, `{ ${classes.join(", ")} }`);
}

function emitAtp(e: Emitter): Code {
  const { links, page } = e.facts;
  let atp = linked(e, "atp", `${e.local("page")}.atp`);
  if (links.isAtpDetached) atp = call(e.runtime("detachable"), atp);
  if (e.facts.library || !(links.atpMembers?.has("execute") ?? true)) return atp;
  const files = [...e.scopes.executed].map(([name, frame]) => `${quote(name)}: ${functionName(e, frame)}`);
  return call(e.runtime("executing"), atp, quote(`${posix.dirname(page.file.name)}/`), `{ ${files.join(", ")} }`);
}
