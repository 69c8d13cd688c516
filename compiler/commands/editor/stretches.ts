import { decode } from "@jridgewell/sourcemap-codec";
import { SourceFile, type Span } from "../../diagnostics/source-file.ts";
import type { SourceMap } from "../../page/emit/mappings.ts";

/** A run of generated code, and where it came from. `origin` takes in as much of its start as the author wrote. */
export interface Stretch {
  start: number;
  end: number;
  origin: Span;
}

/** A source map by offsets, in the order of the code. `read` gives the files that the code was compiled from. */
export function listStretches(code: string, map: SourceMap, read: (name: string) => SourceFile): Stretch[] {
  const { lineStarts } = new SourceFile("", code);
  const files = map.sources.map(read);
  return decode(map.mappings).flatMap((segments, line) =>
    segments.flatMap(([column, source, sourceLine, sourceColumn], index) => {
      if (source === undefined) return [];
      const start = lineStarts[line] + column;
      const next = segments.at(index + 1);
      const end = next ? lineStarts[line] + next[0] : (lineStarts[line + 1] ?? code.length);
      const file = files[source];
      const from = file.lineStarts[sourceLine!] + sourceColumn!;
      const word = file.text.slice(from, file.nameAt(from).end);
      const isCopied = start + word.length <= end && code.startsWith(word, start);
      return start < end ? [{ start, end, origin: file.span(from, isCopied ? from + word.length : from) }] : [];
    }),
  );
}
