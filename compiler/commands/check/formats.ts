import path from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { formatPosition } from "../../diagnostics/source-file.ts";

export function formatJson(diagnostics: readonly Diagnostic[]): string {
  const entries = diagnostics.map(({ code, severity, span, message }) => ({
    code,
    severity,
    file: span.file.name,
    ...span.file.positionOf(span.start),
    message,
  }));
  return JSON.stringify(entries, undefined, 2);
}

/** A workflow command, which GitHub Actions shows on the line. `siteFolder` is from the top of the repository. */
export function formatAnnotation(diagnostic: Diagnostic, siteFolder: string): string {
  const { code, severity, span, message, notes = [], hint } = diagnostic;
  const [start, end] = [span.file.positionOf(span.start), span.file.positionOf(span.end)];
  const properties = {
    file: path.join(siteFolder, span.file.name).split(path.sep).join("/"),
    line: start.line,
    col: start.column,
    ...(end.line === start.line && { endColumn: end.column }),
    title: code,
  };
  const list = Object.entries(properties).map(([name, value]) => `${name}=${encode(String(value), /[%\r\n:,]/g)}`);
  const text = [message, ...notes.map((note) => `${formatPosition(note.span)}: ${note.message}`), hint].join("\n");
  return `::${severity} ${list.join()}::${encode(text, /[%\r\n]/g)}`;
}

function encode(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
