import type { Diagnostic } from "./diagnostic.ts";
import { formatDiagnostic, type FormatOptions } from "./format.ts";

export function stderrFormat(): FormatOptions {
  return { colours: process.stderr.isTTY && process.stderr.hasColors() };
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic, stderrFormat())}\n`);
}
