import assert from "node:assert/strict";
import { compileDdl } from "../../../compiler/families/pathway/ddl/index.ts";
import { Report } from "../../../compiler/diagnostics/diagnostic.ts";
import { formatPosition, SourceFile } from "../../../compiler/diagnostics/source-file.ts";
import type { Item } from "../../../runtime/families/pathway/layout.ts";

export function tryDdl(source: string, others: Record<string, string> = {}) {
  const report = new Report();
  const find = (name: string) => (Object.hasOwn(others, name) ? new SourceFile(name, others[name]) : undefined);
  const data = compileDdl(new SourceFile("a.ddl", source), find, report);
  return { data, report, said: report.all.map(({ span, message }) => `${formatPosition(span)} ${message}`) };
}

export function layoutsOf(source: string, others?: Record<string, string>): Record<string, Item> {
  const { data, said } = tryDdl(source, others);
  assert.ok(data, said.join("\n"));
  return data.layouts;
}
