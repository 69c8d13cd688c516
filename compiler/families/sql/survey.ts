import { createHash } from "node:crypto";
import path from "node:path";
import type * as t from "@babel/types";
import { type CompiledStatement, STATEMENTS } from "../../../runtime/families/sql/compiled.ts";
import type { Report } from "../../diagnostics/diagnostic.ts";
import type { Scopes } from "../../page/analyze/scope/model.ts";
import type { Resource } from "../../page/family.ts";
import { constantString } from "../../page/parse/ast.ts";
import type { Site } from "../../site/site.ts";
import { checkStatements, looksLikeSql, type Survey } from "./check-statements.ts";
import { checkRowReads, checkValueCounts } from "./check-uses.ts";
import { examine } from "./examine.ts";
import { precompile } from "./precompile.ts";
import { type Schema, schemaOf } from "./schema.ts";
import { isNew, Tracer } from "./trace/tracer.ts";
import { type Text, textAt, UNKNOWN, type Value } from "./trace/value.ts";

/** Checks the statements that can be worked out, and what the page does with them. Gives the constant ones, translated. */
export function surveySql(scopes: Scopes, site: Site, report: Report): Resource[] {
  const survey = { tracer: new Tracer(scopes), schema: schemaOf(site), site, report };
  const { tracer, schema } = survey;
  const choices: Value[][] = [];
  for (const call of scopes.calls.keys())
    if (isNew(call, "SQL"))
      choices.push(...tracer.inEachContext((context) => tracer.valuesOf(call.arguments[0], context)));
  choices.push(...findHandedOver(survey));
  for (const values of choices) checkStatements(values, survey);
  checkValueCounts(survey);
  checkRowReads(survey);
  const traced = choices.flat().filter((value) => value.kind === "text");
  return toResources([...traced, ...findConstants(scopes)], scopes, schema);
}

/** Whole statements that are given to a function out of sight, as one in an include that is compiled by itself. */
function findHandedOver({ tracer, schema, site }: Survey): Value[][] {
  const { scopes, calls } = tracer;
  const isStatement = (value: Value): boolean =>
    value.kind === "text" && looksLikeSql(value.text) && examine(value.text, schema).statement !== undefined;
  return [...scopes.calls.keys()].flatMap((call) => {
    const binding = calls.calleeOf(call) ? undefined : scopes.references.get(call.callee)?.binding;
    if (binding?.scope.kind !== "global" || binding.isWritten) return [];
    const { name } = binding;
    if (name in globalThis || /^(print|println|write)$/.test(name) || site.globals.exports.has(name)) return [];
    const choices = call.arguments.flatMap((each) => tracer.inEachContext((context) => tracer.valuesOf(each, context)));
    return choices
      .filter((values) => values.some(isStatement))
      .map((values) => values.map((value) => (isStatement(value) ? value : UNKNOWN)));
  });
}

/** A constant may reach `atp.SQL` by a way that is not followed. To translate one that never does costs only bytes. */
function findConstants(scopes: Scopes): Text[] {
  const found = new Map<t.Node, Text>();
  for (const node of scopes.parents.keys()) {
    const first =
      node.type === "StringLiteral" ? node.value : node.type === "TemplateLiteral" && node.quasis[0].value.raw;
    if (!first || !looksLikeSql(first)) continue;
    let whole = node;
    while (scopes.parents.get(whole)!.type === "BinaryExpression") whole = scopes.parents.get(whole)!;
    const text = constantString(whole);
    if (text !== undefined) found.set(whole, textAt(whole, text));
  }
  return [...found.values()];
}

/** One for each file in which statements are written, so that pages share those of an include. */
function toResources(texts: Text[], scopes: Scopes, schema: Schema): Resource[] {
  const byFile = new Map<string, Record<string, CompiledStatement>>();
  const seen = new Set<string>();
  for (const { text, pieces } of texts) {
    const compiled = seen.has(text) ? undefined : precompile(text, schema);
    seen.add(text);
    if (!compiled) continue;
    const { name } = scopes.spanOf(pieces[0].node!).file;
    if (!byFile.has(name)) byFile.set(name, {});
    byFile.get(name)![text] = compiled;
  }
  return [...byFile].map(([file, data]) => resourceOf(file, data));
}

export function carrySql(texts: readonly string[], site: Site, page: string): Resource[] {
  const compiled = texts.filter(looksLikeSql).map((text) => [text, precompile(text, schemaOf(site))] as const);
  const known = compiled.filter(([, statement]) => statement !== undefined);
  return known.length > 0 ? [resourceOf(page, Object.fromEntries(known))] : [];
}

function resourceOf(file: string, data: object): Resource {
  const hash = createHash("sha256").update(JSON.stringify(data)).digest("hex").slice(0, 12);
  return { kind: STATEMENTS, name: `${path.posix.basename(file)}-${hash}`, data, isDense: true };
}
