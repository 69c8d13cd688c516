import type * as t from "@babel/types";
import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import type { Span } from "../../../../diagnostics/source-file.ts";
import { isFunction } from "../../../../page/parse/ast.ts";
import { mendPage } from "../cursor/mend.ts";
import { declarationOf, extentOf, resolveAll } from "../names.ts";
import type { OpenSite } from "../open-site.ts";
import { rangeOf } from "../positions.ts";

interface Entry {
  name: string;
  kind: SymbolKind;
  whole: Span;
  id: Span;
}

/** A file's functions and variables, each within the function that has it. */
export function outline(open: OpenSite, name: string): DocumentSymbol[] {
  const { project } = open;
  const mended = mendPage(project.site, open.pagesOf(name)[0] ?? name, name, [project.read(name).text]);
  if (!mended) return [];
  const scopes = resolveAll(mended.site, mended.page);
  const entries = scopes.bindings.flatMap((binding): Entry | [] => {
    const node = binding.kind === "parameter" ? undefined : declarationOf(binding, scopes);
    if (node?.type !== "Identifier" || scopes.spanOf(node).file.name !== name) return [];
    const parent = scopes.parents.get(node)!;
    const value: t.Node | null | undefined = "init" in parent ? parent.init : "right" in parent ? parent.right : parent;
    const isCallable = !!value && isFunction(value);
    const id = scopes.spanOf(node);
    const whole = isCallable ? extentOf(parent, scopes) : id;
    return { name: binding.name, kind: SymbolKind[isCallable ? "Function" : "Variable"], whole, id };
  });
  const top: DocumentSymbol[] = [];
  const around: { end: number; children: DocumentSymbol[] }[] = [];
  for (const { whole, id, ...rest } of entries.sort((a, b) => a.whole.start - b.whole.start)) {
    while (around.length > 0 && around.at(-1)!.end <= whole.start) around.pop();
    const children: DocumentSymbol[] = [];
    const range = rangeOf(whole.file.span(whole.start, Math.max(whole.end, id.end)));
    (around.at(-1)?.children ?? top).push({ ...rest, range, selectionRange: rangeOf(id), children });
    around.push({ end: whole.end, children });
  }
  return top;
}
