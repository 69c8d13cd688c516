// The computed parts of a string of code, and the variables that they name.
import { splitAtHoles } from "../analyze/scope/code-shape.ts";
import { type Binding, type ComputedName, variableScopeOf } from "../analyze/scope/model.ts";
import { type Code, call, joined, quote } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { isConstant, objectOf, variable } from "./references.ts";

export function holeName(e: Emitter, index: number): string {
  return e.names.own(`hole ${index}`, "hole");
}

/** Text with holes, as an expression. */
export function fillHoles(e: Emitter, text: string, wrap: (hole: string) => Code = (hole) => hole): Code {
  return joined(
    splitAtHoles(text).map((part) => (typeof part === "number" ? wrap(holeName(e, part)) : quote(part))),
    " + ",
  );
}

export function byName(e: Emitter, { node, layers, scope }: ComputedName): Code {
  const value = e.names.own("value", "value");
  const accessors = (binding: Binding): string => {
    const isFixed = binding.kind === "own-name" || isConstant(e, binding);
    const [key, name] = [quote(binding.name), variable(e, binding)];
    return `get ${key}(): ${e.dynamic} { return ${name}; }${isFixed ? "" : `, set ${key}(${value}) { ${name} = ${value}; }`}`;
  };
  const objects = layers.map((layer) =>
    Array.isArray(layer) ? `{ __proto__: null, ${layer.map(accessors).join(", ")} }` : objectOf(e, layer),
  );
  const outer = variableScopeOf(scope).parent;
  const home =
    e.parentOf(node).type !== "VariableDeclarator"
      ? undefined
      : outer?.kind === "eval-vars"
        ? objectOf(e, outer)
        : e.local("global");
  const list = `[${[...objects, e.local("global")].join(", ")}]`;
  return [
    e.mark(node),
    call(`new ${e.runtime("ByName")}`, list, fillHoles(e, node.name), e.realm ?? (home && "undefined"), home),
  ];
}
