import type * as t from "@babel/types";
import { callStackProperty, markupThroughValue, undefinedName } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import { keyOf } from "../parse/ast.ts";
import type { Place } from "../place/place.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import type { Facts } from "./index.ts";

/** Reports what the facts show to be wrong, or likely to surprise. */
export function reportFindings({ scopes, storage, flow, sharing }: Facts, report: Report): void {
  for (const binding of scopes.bindings) {
    // A page that asks `typeof name` knows that it may be missing.
    if (storage.get(binding) !== "missing" || binding.references.some(({ access }) => access === "typeof")) continue;
    const use = binding.references.find(({ access, withs }) => access === "read" && withs.length === 0);
    if (use) report.add(undefinedName(scopes.spanOf(use.node), binding.name));
  }
  for (const node of sharing.stackReads) report.add(callStackProperty(scopes.spanOf(node), keyOf(node)!));
  for (const writes of scopes.writes.values()) {
    for (const write of writes) {
      if (write.kind === "value") checkValue(write, write.span);
      if (write.kind === "joined")
        for (const leaf of write.leaves) if (leaf.kind === "value") checkValue(leaf, write.span);
    }
  }

  function checkValue({ value, place }: { value: t.Node; place: Place }, span: Span): void {
    const literal = place === "raw" ? undefined : flow.of(value).markup?.node;
    if (literal && !/Script|Style/.test(place)) report.add(markupThroughValue(span, scopes.spanOf(literal)));
  }
}
