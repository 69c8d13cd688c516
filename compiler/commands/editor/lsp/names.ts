// Where a page's variables are written.
import * as t from "@babel/types";
import { Report } from "../../../diagnostics/diagnostic.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import { resolveScopes } from "../../../page/analyze/scope/index.ts";
import type { Binding, Scopes } from "../../../page/analyze/scope/model.ts";
import type { LinkedSite } from "../../../page/family.ts";
import type { ReadPage } from "../../../page/read-page.ts";

/** Unlike a build, this also enters the functions of an include that nothing calls, and gives every name a parent. */
export function resolveAll(site: LinkedSite, page: ReadPage): Scopes {
  const scopes = resolveScopes({ site, page, report: new Report(), includes: new Set() }, () => true);
  for (const parent of scopes.parents.keys()) {
    const children = t.VISITOR_KEYS[parent.type].flatMap((key) => parent[key as keyof t.Node] as unknown as t.Node);
    for (const child of children) if (child && !scopes.parents.has(child)) scopes.parents.set(child, parent);
  }
  return scopes;
}

/** From a node's start to its end, over any text between its blocks. */
export function extentOf(node: t.Node, scopes: Scopes): Span {
  const { script } = scopes.frameOf(node).unit;
  const [first, last] = [script.spanOf(node.start!, node.end!), script.spanOf(node.end! - 1, node.end!)];
  return last.file === first.file && last.end > first.end ? first.file.span(first.start, last.end) : first;
}

/** Each identifier that declares or uses a variable. */
export function listIdentifiers(scopes: Scopes): Map<t.Identifier, Binding> {
  const uses = [...scopes.references].map(([node, { binding }]) => [node, binding] as const);
  const all = [...scopes.declared, ...uses].filter(([node]) => node.type === "Identifier");
  return new Map(all as [t.Identifier, Binding][]);
}

/** Where a variable is declared or, if it never is, first assigned. */
export function declarationOf(binding: Binding, scopes: Scopes): t.Node | undefined {
  const declared = binding.hoisted?.id ?? binding.id ?? binding.declarators[0]?.id;
  if (declared?.type === "Identifier") return declared;
  for (const [node, each] of scopes.declared) if (each === binding) return node;
  const writes = binding.references.filter(({ access }) => access === "write");
  return (writes.find(({ frame }) => frame === scopes.top) ?? writes.at(0))?.node;
}
