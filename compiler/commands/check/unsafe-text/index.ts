import type { Facts } from "../../../page/analyze/index.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import { runStatement } from "./statements.ts";
import { Trace } from "./trace.ts";

/**
 * Follows text from the request, the database and replies to where it is printed or becomes SQL. It walks the page
 * in the order that it runs, and each function once for each way that it is called, so that escaping a variable
 * in place, testing it first, or sharing a helper with other text raises no false alarm.
 */
export function checkUnsafeText(facts: Facts, report: Report): Trace {
  const trace = new Trace(facts);
  do {
    trace.restart();
    runStatement(facts.page.program, trace);
  } while (trace.heap.hasGrown);
  report.add(...trace.findings.values());
  return trace;
}
