// The package's API. See docs/reference/api.md.
import path from "node:path";
import { buildSite } from "./build/build-site.ts";
import type { BuildSummary, Progress } from "./build/summary.ts";
import { targetNamed } from "./build/targets.ts";
import { withFamilies } from "./families/index.ts";
import { compilePage } from "./page/index.ts";
import { type Diagnostic as Fault, Report } from "./diagnostics/diagnostic.ts";
import { formatDiagnostic } from "./diagnostics/format.ts";
import { loadSite } from "./site/load-site.ts";
import { openPage } from "./build/open-page.ts";

export { hashPassword } from "../runtime/site/password.ts";
export type { BuildSummary, Progress };

export type TargetName = "node" | "lambda" | "workers";

export interface Diagnostic {
  code: string;
  severity: "error" | "warning";
  /** From the site's root. */
  file: string;
  /** Counted from 1, as is the column. */
  line: number;
  column: number;
  message: string;
  hint: string;
  /** As the command line prints it, with a code frame. */
  text: string;
}

export interface CompileResult {
  /** A TypeScript module. Absent, as is the map, when there are errors. */
  code?: string;
  map?: { version: number; sources: string[]; names: string[]; mappings: string };
  /** The files that the page includes or executes, from the site's root. */
  includes: string[];
  diagnostics: Diagnostic[];
}

/**
 * Compiles the page in a file. Its site is the nearest folder upward with an `atp.config.json`, else its own.
 * @example const { code, diagnostics } = compile("shop/index.atp");
 */
export function compile(file: string): CompileResult {
  const report = new Report();
  const { site, name } = openPage(file, report);
  const { output, diagnostics, includes } = compilePage(withFamilies(site), name);
  report.add(...diagnostics);
  const { code, map } = (!report.hasErrors && output) || {};
  return { code, map, includes: [...includes], diagnostics: report.all.map(toPlain) };
}

export interface BuildOptions {
  /** By default, `dist` in the site's folder. */
  out?: string;
  /** By default, `"node"`. */
  target?: TargetName;
  onProgress?(progress: Progress): void;
}

export interface BuildResult {
  /** Absent when there are errors; nothing is then written. */
  summary?: BuildSummary;
  diagnostics: Diagnostic[];
}

/**
 * Does what `atpc build` does, and prints nothing.
 * @example const { summary, diagnostics } = await build("shop", { target: "lambda" });
 */
export async function build(folder: string, options: BuildOptions = {}): Promise<BuildResult> {
  const { out = path.join(folder, "dist"), target = "node", onProgress } = options;
  const report = new Report();
  const summary = await buildSite(loadSite(folder, report), targetNamed(target), out, report, onProgress);
  return { summary, diagnostics: report.all.map(toPlain) };
}

function toPlain(fault: Fault): Diagnostic {
  const { code, severity, span, message, hint } = fault;
  const { line, column } = span.file.positionOf(span.start);
  return { code, severity, file: span.file.name, line, column, message, hint, text: formatDiagnostic(fault) };
}
