import { callStackProperty, markupThroughValue, undefinedName } from "../diagnostics/catalogue/script.ts";
import type { Report } from "../diagnostics/diagnostic.ts";
import { keyOf } from "../parse/ast.ts";
import type { Facts } from "./index.ts";

/** Reports what the facts show to be wrong, or likely to surprise. */
export function reportFindings({ scopes, storage, flow, sharing }: Facts, report: Report): void {
  for (const [binding, kind] of storage) {
    // A page that asks `typeof name` knows that it may be missing.
    if (kind !== "missing" || binding.references.some(({ access }) => access === "typeof")) continue;
    const use = binding.references.find(({ access, withs }) => access === "read" && withs.length === 0);
    if (use) report.add(undefinedName(scopes.spanOf(use.node), binding.name));
  }
  for (const node of sharing.stackReads) report.add(callStackProperty(scopes.spanOf(node), keyOf(node)!));
  for (const write of [...scopes.writes.values()].flat()) {
    const values =
      write.kind === "value"
        ? [write]
        : write.kind === "joined"
          ? write.leaves.filter((leaf) => leaf.kind === "value")
          : [];
    for (const { value, place } of values) {
      const literal = place === "raw" ? undefined : flow.of(value).markup?.node;
      if (literal && !/Script|Style/.test(place)) report.add(markupThroughValue(write.span, scopes.spanOf(literal)));
    }
  }
}
