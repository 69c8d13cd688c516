import { type DictionaryData, type Item, scriptName } from "../../../../runtime/families/pathway/layout.ts";
import { ddlInvalid } from "../diagnostics.ts";
import { Report } from "../../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../../diagnostics/source-file.ts";
import { checkAnnotations } from "./annotations.ts";
import { explainCopybooks, warnOfCobolSigns } from "./copybook.ts";
import type { Definition } from "./declaration.ts";
import { applyDirectives, type FindSource } from "./directives.ts";
import { placeDefinition } from "./place.ts";
import { resolveDefinition } from "./resolve.ts";
import { readStatements } from "./statements.ts";

/**
 * Compiles DDL source into layouts. Gives undefined after reporting errors.
 * @example compileDdl(new SourceFile("a.ddl", "DEF code PIC X(4)."), () => undefined, report)?.layouts.code.length;
 */
export function compileDdl(file: SourceFile, findSource: FindSource, outer: Report): DictionaryData | undefined {
  const report = new Report();
  const placed = new Map<Definition | undefined, Item>();
  const place = (definition: Definition): void => {
    placed.set(definition, placeDefinition(resolveDefinition(definition, report), definition.alignment, report));
  };
  const tokens = applyDirectives(file, findSource, report);
  const definitions = readStatements(tokens, place, report);
  checkAnnotations(tokens, report);
  if (!report.hasErrors) warnOfCobolSigns(tokens, report);
  if (definitions.size === 0 && !report.hasErrors) {
    report.add(
      ddlInvalid(
        file.span(0),
        "this file has no DEF or RECORD",
        "A dictionary is the DDL source, not the files that DDL makes.",
      ),
    );
  }
  for (const diagnostic of explainCopybooks(report.all, file)) outer.add(diagnostic);
  if (report.hasErrors) return undefined;
  const layouts = Object.fromEntries(
    [...definitions].map(([name, definition]) => [scriptName(name), placed.get(definition)]),
  );
  // By way of JSON, so that no member is left that is merely undefined.
  return JSON.parse(JSON.stringify({ version: 1, layouts }));
}
