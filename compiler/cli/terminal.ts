import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { formatDiagnostic, type FormatOptions } from "../diagnostics/format.ts";

export const SITE_HAS_ERRORS = 1;
export const WRONG_USAGE = 2;

export function stderrFormat(): FormatOptions {
  return { colours: process.stderr.isTTY && process.stderr.hasColors() };
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic, stderrFormat())}\n`);
}

/** @example count(2, "page") === "2 pages" */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** A path as it must be typed in a shell. */
export function quoted(path: string): string {
  return /^[\w@%+=:,./\\-]+$/.test(path) ? path : `"${path}"`;
}

/** Ends the process, which the site's globals may otherwise hold open with a timer or a connection. */
export async function exitWhenFlushed(status: number): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write("", resolve));
  process.exit(status);
}
