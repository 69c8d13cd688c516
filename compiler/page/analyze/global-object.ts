import type * as t from "@babel/types";
import type { Findings } from "./findings.ts";
import type { Cell } from "./flow/graph.ts";
import type { Part } from "./part.ts";
import type { Frame } from "./scope/model.ts";
import { nameOf } from "./survey.ts";

type Surveyed = Pick<Part, "scopes" | "flow" | "types" | "isAlone">;

/**
 * Finds whether a part can reach the global object, and which globals it may reach through that. Where the flow is exact,
 * those are all. Where it is not, any escaped function's `this` may be the global object, and to expose every global would
 * make all code slow. So only those are exposed that are named on it, unless it is plainly indexed or listed; the global
 * object itself refuses the rest.
 */
export function surveyGlobalObject(part: Surveyed, findings: Findings): void {
  const { scopes, flow, types, isAlone } = part;
  const { heap } = flow;
  const inherited = [...scopes.top.scope.bindings.values()].filter(
    ({ kind, name, isWritten, references }) =>
      kind === "free" &&
      !isWritten &&
      references.some(({ withs }) => withs.length === 0) &&
      (name in Object.prototype || /^(un)?watch$/.test(name) || heap.builtIn.valuesAt(name).some(({ frame }) => frame)),
  );
  const selves = [...scopes.frames.values()]
    .filter((frame) => frame.usesThis && !frame.isStrict)
    .map((frame) => heap.cellsOf(frame).self);
  const isReached = scopes.namesGlobalObject || inherited.length > 0 || selves.some((self) => self.has("global"));
  if (isReached || selves.some((self) => self.has("unknown"))) findings.add("global");
  if (scopes.computedNames.size > 0 || (isReached && isAlone && heap.graph.isExact)) findings.add("exposes", "*");
  for (const { name } of inherited) findings.add("exposes", name);

  const mayBeGlobal = (node: t.Node): boolean =>
    flow.of(node).has("global") || (node.type === "ThisExpression" && flow.of(node).has("unknown"));
  for (const node of scopes.members) {
    if (!mayBeGlobal(node.object)) continue;
    const key = nameOf(node);
    if (key === undefined) {
      if (isPlainlyGlobal(flow.of(node.object)) && types.of(node.property) !== "number") findings.add("exposes", "*");
      continue;
    }
    findings.add("exposes", key);
    if (!/^(read|typeof)$/.test(scopes.accessOf(node))) findings.add("replaces", key);
  }
  const opened = [...scopes.opened.values()].filter(({ kind }) => kind === "with");
  if ([...scopes.listed, ...opened].some((node) => isPlainlyGlobal(flow.of(node)))) findings.add("exposes", "*");
  for (const { callee, type } of scopes.calls.keys())
    if (type === "CallExpression" && scopes.references.get(callee)?.binding.imported?.indexesThis)
      findings.add("exposes", "*");
  if (findings.has("exposes", "*")) findings.add("global");
}

function isPlainlyGlobal(cell: Cell): boolean {
  return cell.has("global") && !cell.values.some(({ isCounted }) => isCounted);
}

/** The functions that index their `this`, or list it. */
export function findIndexers({ scopes }: Surveyed): Set<Frame> {
  const indexed = [
    ...scopes.members.filter((node) => nameOf(node) === undefined).map(({ object }) => object),
    ...scopes.listed,
  ];
  return new Set(indexed.filter(({ type }) => type === "ThisExpression").map((node) => scopes.frameOf(node)));
}
