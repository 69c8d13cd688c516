import { lastAtOrBefore, SourceFile } from "../../diagnostics/source-file.ts";
import type { Script } from "./script.ts";

/** The way back from a script to its files, as plain data that can go to another thread. */
export interface Origins {
  /** Offsets of the script's lines, as V8 counts them. */
  lineStarts: number[];
  starts: number[];
  pieces: { file: string; offset: number; isCopied: boolean }[];
  files: Record<string, string>;
}

export function originsOf({ text, starts, pieces }: Script): Origins {
  return {
    lineStarts: [0, ...Array.from(text.matchAll(/\r\n|[\r\n\u2028\u2029]/g), (end) => end.index + end[0].length)],
    starts: [...starts],
    pieces: pieces.map(({ span, isCopied }) => ({ file: span.file.name, offset: span.start, isCopied })),
    files: Object.fromEntries(pieces.map(({ span }) => [span.file.name, span.file.text])),
  };
}

/** `file:line:column` for a position in the script, counted from 1. */
export function positionIn({ lineStarts, starts, pieces, files }: Origins, line: number, column: number): string {
  const at = (lineStarts[line - 1] ?? 0) + column - 1;
  const index = lastAtOrBefore(starts, at);
  const { file, offset, isCopied } = pieces[index];
  const position = new SourceFile(file, files[file]).positionOf(isCopied ? offset + at - starts[index] : offset);
  return `${file}:${position.line}:${position.column}`;
}
