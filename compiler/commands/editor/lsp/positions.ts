import type { Position, Range } from "vscode-languageserver";
import type { SourceFile, Span } from "../../../diagnostics/source-file.ts";

export function positionOf(file: SourceFile, offset: number): Position {
  const { line, column } = file.positionOf(offset);
  return { line: line - 1, character: column - 1 };
}

/** A position beyond the end of its line, or of the file, means that end. */
export function offsetOf(file: SourceFile, { line, character }: Position): number {
  if (line >= file.lineStarts.length) return file.text.length;
  return file.lineStarts[line] + Math.min(character, file.lineText(line + 1).length);
}

export function rangeOf({ file, start, end }: Span): Range {
  return { start: positionOf(file, start), end: positionOf(file, end) };
}
