import { CompletionItemKind } from "vscode-languageserver";
import { providedNames, providerOf } from "../../../../page/analyze/storage.ts";
import { type Cursor, PLACEHOLDER } from "../cursor/cursor.ts";
import { declarationOf } from "../names.ts";
import type { Offer } from "./offer.ts";

/** The page's own variables and functions, those of its includes, and the globals that every page has. */
export function offerVariables({ draft, site, word }: Cursor): Offer[] {
  const bindings = draft?.bindingsAt(word.start) ?? new Map<string, never>();
  const own = [...bindings.values()]
    .filter(({ name }) => name !== PLACEHOLDER && !name.startsWith("$atp"))
    .map((binding): Offer => {
      const find: Offer["find"] = () => {
        const node = declarationOf(binding, draft!.scopes);
        return node && draft!.scopes.spanOf(node);
      };
      return { label: binding.name, kind: CompletionItemKind[binding.hoisted ? "Function" : "Variable"], find };
    });
  const provided = [...new Set(providedNames(site))].filter((name) => !bindings.has(name));
  return [
    ...own,
    ...provided.map((label): Offer => {
      const provider = providerOf(label, site);
      const isFunction = provider === "print" || provider === "globals";
      return {
        label,
        kind: CompletionItemKind[provider === "constant" ? "Constant" : isFunction ? "Function" : "Module"],
      };
    }),
  ];
}
