import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";
import { explainHabit } from "./parse/explain.ts";
import { copyOf, Script, standIn } from "./parse/script.ts";
import type { Segment } from "./scan/segment.ts";
import { suggestFile } from "./suggest-file.ts";

/** Gives a fault in a page's markup a better hint, where the author's intention can be told. */
export function explainScanFault(fault: Diagnostic, segments: readonly Segment[], site: Site): Diagnostic {
  const hint =
    fault.code === "missing-include"
      ? hintForInclude(fault, segments, site)
      : fault.code === "bad-fragment"
        ? hintForFragment(fault)
        : undefined;
  return hint ? { ...fault, hint } : fault;
}

function hintForInclude({ span }: Diagnostic, segments: readonly Segment[], site: Site): string | undefined {
  const directive = segments.find((segment) => segment.span === span);
  if (directive?.kind !== "include") return undefined;
  const meant = suggestFile(site, directive.name, directive.isVirtual ? undefined : span.file.name);
  return meant && `Did you mean ${meant}?`;
}

function hintForFragment({ span: { file, start: at }, code, message }: Diagnostic): string | undefined {
  const fragment = file.span(file.text.lastIndexOf("`", at - 1) + 1, file.text.indexOf("`", at));
  const script = new Script([standIn("(", fragment), copyOf(fragment), standIn("\n)", fragment)]);
  return explainHabit(script, { offset: at - fragment.start + 1, code, reason: message })?.hint;
}
