// What an eval does to the names round it.
import { boundNames, eachNode, type FunctionNode, shapeOf } from "../../parse/ast.ts";
import { patternOf } from "./code-shape.ts";
import { declaresStrict, findHoisted } from "./hoist.ts";
import { type ComputedName, type Scope, type Unit, variableScopeOf } from "./model.ts";

export function evalDeclaresIn(owner: FunctionNode): boolean {
  let declares = false;
  eachNode(owner.body, (node) => {
    if (node.type !== "CallExpression" || node.callee.type !== "Identifier" || node.callee.name !== "eval") return;
    declares ||= node.arguments
      .flatMap(shapeOf)
      .some((part) => typeof part === "string" && /\b(var|function)\b/.test(part));
  });
  return declares;
}

export function findLayers(name: ComputedName): void {
  const pattern = patternOf(name.node.name);
  for (let scope: Scope | undefined = name.scope; scope; scope = scope.parent) {
    if (scope.kind === "with" || scope.kind === "eval-vars") name.layers.push(scope);
    const fitting = [...scope.bindings.values()].filter((binding) => pattern.test(binding.name));
    // The global object has the rest.
    const locals = fitting.filter((binding) => binding.kind === "lexical" || binding.scope.kind !== "global");
    for (const binding of locals) binding.isReachedByName = binding.isWritten = true;
    if (locals.length > 0) name.layers.push(locals);
  }
}

/** The first `var` or function of a sloppy eval that a `let` has taken, from the eval's scope out to the function's. */
export function findClash({ program }: Unit, from: Scope): string | undefined {
  if (declaresStrict(program)) return undefined;
  const { vars, functions } = findHoisted(program.body);
  const ids = [...vars.flatMap(({ id }) => boundNames(id)), ...functions.map(({ id }) => id!)];
  const end = variableScopeOf(from).parent;
  for (let scope: Scope | undefined = from; scope && scope !== end; scope = scope.parent) {
    const { bindings, node } = scope;
    const clash =
      node.type === "CatchClause" ? undefined : ids.find(({ name }) => bindings.get(name)?.kind === "lexical");
    if (clash) return clash.name;
  }
  return undefined;
}
