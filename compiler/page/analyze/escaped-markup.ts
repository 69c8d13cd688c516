import type * as t from "@babel/types";
import { markupThroughValue } from "../../diagnostics/catalogue/script.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import type { Place } from "../place/place.ts";
import type { Facts } from "./index.ts";

/** Warns where the page's own markup reaches a backquote as a value, and so is escaped. */
export function reportEscapedMarkup({ scopes, flow }: Facts, report: Report): void {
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
