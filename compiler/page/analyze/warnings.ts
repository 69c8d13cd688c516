import { callStackProperty, undefinedName } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { keyOf } from "../parse/ast.ts";
import type { Facts } from "./index.ts";

/** Reports what the facts show to be wrong, or likely to surprise. */
export function reportFindings({ scopes, storage, sharing }: Facts, report: Report): void {
  for (const binding of scopes.bindings) {
    // A page that asks `typeof name` knows that it may be missing.
    if (storage.get(binding) !== "missing" || binding.references.some(({ access }) => access === "typeof")) continue;
    const use = binding.references.find(({ access, withs }) => access === "read" && withs.length === 0);
    if (use) report.add(undefinedName(scopes.spanOf(use.node), binding.name));
  }
  for (const node of sharing.stackReads) report.add(callStackProperty(scopes.spanOf(node), keyOf(node)!));
}
