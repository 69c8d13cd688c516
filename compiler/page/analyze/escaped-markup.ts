import { markupThroughValue } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Facts } from "./index.ts";

/** Warns where the page's own markup reaches a backquote by way of an object. The place stage has found the rest. */
export function reportEscapedMarkup({ scopes, flow }: Facts, report: Report): void {
  for (const writes of scopes.writes.values()) {
    for (const write of writes) {
      const values = (write.kind === "joined" ? write.leaves : [write]).filter((each) => each.kind === "value");
      for (const node of values.flatMap(({ hidden = [] }) => hidden)) {
        const literal = scopes.parents.has(node) ? flow.of(node).markup?.node : undefined;
        if (literal) report.add(markupThroughValue(write.span, scopes.spanOf(literal)));
      }
    }
  }
}
