import { Report, type Diagnostic, type Edit } from "../../diagnostics/diagnostic.ts";
import { readInclude } from "../../page/scan/include-directive.ts";
import { textOf } from "../../page/parse/assemble.ts";
import { resolveName } from "../../page/scan/resolve-name.ts";
import type { Site } from "../../site/site.ts";

/** Spells the name in an include directive as the file is spelt. Its slashes and `..` stay. */
export function fixIncludeCase({ span }: Diagnostic, site: Site, page: string): Edit[] | undefined {
  const { file } = span;
  const directive = textOf(span);
  const opening = /^<!--\s*#include/i.exec(directive)?.[0];
  const include = opening && readInclude(file.span(span.start, span.start + opening.length), false, new Report());
  if (!include || include.kind !== "include") return undefined;
  const found = resolveName(site, include.name, include.isVirtual ? [""] : [file.name, page])?.split("/") ?? [];
  const start = span.start + directive.lastIndexOf(include.name);
  const edits: Edit[] = [];
  for (const { 0: written, index } of [...include.name.matchAll(/[^\\/]+/g)].toReversed()) {
    const real = found.pop();
    if (real?.length !== written.length || real.toLowerCase() !== written.toLowerCase()) break;
    for (let i = 0; i < real.length; i++)
      if (real[i] !== written[i])
        edits.push({ span: file.span(start + index + i, start + index + i + 1), text: real[i] });
  }
  return edits;
}
