import picocolors from "picocolors";
import { formatPosition, type Span } from "./source-file.ts";
import type { Diagnostic } from "./diagnostic.ts";

export interface FormatOptions {
  colours?: boolean;
}

/** Characters of a line that a frame shows. Old pages can have a whole table on one. */
const WIDTH = 110;

/**
 * A diagnostic as a person reads it, with no final line end.
 * @example
 * index.atp:2:1: error: this <SERVER> has no </SERVER> [unclosed-block]
 *   2 | <SERVER>x = 1
 *     | ^^^^^^^^
 *   hint: End the block with </SERVER>.
 */
export function formatDiagnostic(diagnostic: Diagnostic, options: FormatOptions = {}): string {
  const { code, severity, span, message, notes = [], hint } = diagnostic;
  const { bold, cyan, dim, red, yellow } = picocolors.createColors(options.colours ?? false);
  const label = (severity === "error" ? red : yellow)(`${severity}:`);
  return [
    `${bold(`${formatPosition(span)}:`)} ${label} ${printable(message)} ${dim(`[${code}]`)}`,
    formatFrame(span, options),
    ...notes.flatMap((note) => [
      `  ${formatPosition(note.span)}: ${cyan("note:")} ${printable(note.message)}`,
      formatFrame(note.span, options),
    ]),
    `  ${cyan("hint:")} ${hint}`,
  ].join("\n");
}

/** The line on which a span starts, with the span marked beneath it. */
export function formatFrame({ file, start, end }: Span, options: FormatOptions = {}): string {
  const { dim, red } = picocolors.createColors(options.colours ?? false);
  const { line, column } = file.positionOf(start);
  const text = file.lineText(line);
  const at = column - 1;
  const from = at > WIDTH - 20 ? at - WIDTH / 2 : 0;
  const to = Math.min(text.length, from + WIDTH);
  const before = (from > 0 ? "…" : "") + printable(text.slice(from, at));
  const rest = printable(text.slice(at, to)) + (to < text.length ? "…" : "");
  const marked = printable(text.slice(at, Math.min(to, at + end - start)));
  const marker = " ".repeat(cellsOf(before)) + red("^".repeat(Math.max(1, cellsOf(marked))));
  const source = `  ${dim(`${line} |`)} ${before}${rest}`.trimEnd();
  return `${source}\n  ${dim(`${" ".repeat(String(line).length)} |`)} ${marker}`;
}

/** A line of the log with the calls that led to it. Of a runaway recursion, each place is named once. */
export function withCallers(line: string, stack: readonly string[]): string {
  const callers = [...new Set(stack)].filter((position, index) => index > 0 || !line.startsWith(`${position}:`));
  return [line, ...callers].join("\n    at ");
}

function printable(text: string): string {
  return text.replaceAll("\t", "  ").replace(/\p{Cc}/gu, " ");
}

/** East Asian characters take two cells of a terminal. */
function cellsOf(text: string): number {
  return text.replace(/[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g, "  ").length;
}
