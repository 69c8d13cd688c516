// The computed parts of a string of code, and the variables that they name.
import { splitAtHoles } from "../analyze/scope/code-shape.ts";
import { placeOf } from "../analyze/scope/holes.ts";
import { type Binding, type ComputedName, variableScopeOf } from "../analyze/scope/model.ts";
import { type Code, call, joined, quote } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { isConstant, objectOf, variable } from "./references.ts";

export function holeName(e: Emitter, index: number): string {
  return e.names.own(`hole ${index}`, "hole");
}

/** Text with holes, as an expression. */
export function fillHoles(e: Emitter, text: string): Code {
  return joined(
    splitAtHoles(text).map((part) => (typeof part === "number" ? holeName(e, part) : quote(part))),
    " + ",
  );
}

export function byName(e: Emitter, { node, layers, scope }: ComputedName): Code {
  const place = placeOf(node);
  const isAssigned = /^(write|update)$/.test(e.scopes.accessOf(node));
  const objects = layers.map((layer) => (Array.isArray(layer) ? emitLocals(e, layer, isAssigned) : objectOf(e, layer)));
  const outer = variableScopeOf(scope).parent;
  const home =
    e.parentOf(node).type !== "VariableDeclarator"
      ? undefined
      : outer?.kind === "eval-vars"
        ? objectOf(e, outer)
        : e.local("global");
  const list = ["[", joined([...objects, e.local("global")]), "]"];
  const realm = e.realm ?? (home && "undefined");
  return [
    place === "items" || place === "list" ? "..." : "",
    e.mark(node),
    call(`new ${e.runtime("ByName")}`, list, fillHoles(e, node.name), quote(place), realm, home),
  ];
}

function emitLocals(e: Emitter, bindings: readonly Binding[], isAssigned: boolean): Code {
  const [name, value] = [e.names.own("name", "name"), e.names.own("value", "value")];
  const choose = (result: (binding: Binding) => string, otherwise: string): string => {
    const cases = bindings.map((binding) => `case ${quote(binding.name)}: return ${result(binding)};`);
    return `(${name}, ${value}) => { switch (${name}) { ${cases.join(" ")} }${otherwise} }`;
  };
  const assign = (binding: Binding): string => {
    if (binding.kind === "own-name") return value;
    return isConstant(e, binding) ? `${e.runtime("assignedConstant")}()` : `${variable(e, binding)} = ${value}`;
  };
  const read = choose((binding) => variable(e, binding), ` return ${value};`);
  return call(`new ${e.runtime("Locals")}`, read, isAssigned ? choose(assign, "") : undefined);
}
