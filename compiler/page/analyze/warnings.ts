import { callStackProperty, undefinedName } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { keyOf } from "../parse/ast.ts";
import { adviseOnName } from "./advise-on-name.ts";
import type { Facts } from "./index.ts";

/** Reports what the facts show to be wrong, or likely to surprise. */
export function reportFindings(facts: Facts, report: Report): void {
  const { scopes, storage, flow, isAlone } = facts;
  for (const binding of scopes.bindings) {
    // A page that asks `typeof name` knows that it may be missing.
    if (storage.get(binding) !== "missing" || binding.references.some(({ access }) => access === "typeof")) continue;
    const use = binding.references.find(({ access, withs }) => access === "read" && withs.length === 0);
    if (use) report.add(undefinedName(scopes.spanOf(use.node), binding.name, adviseOnName(use, facts)));
  }
  for (const node of scopes.members) {
    const key = keyOf(node);
    if ((key !== "caller" && key !== "arguments") || scopes.accessOf(node) === "write") continue;
    const { values } = flow.of(node.object);
    const isOfFunction =
      keyOf(node.object) === "callee" || (values.length > 0 && values.every(({ kind }) => kind === "function"));
    if (!isOfFunction) continue;
    // A large library may well hold such code, and never run it.
    const severity = isAlone && flow.heap.graph.isExact ? "error" : "warning";
    report.add({ ...callStackProperty(scopes.spanOf(node), key), severity });
  }
}
