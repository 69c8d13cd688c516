import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type MagicString from "magic-string";

/** The mappings of the edited module, leading to where those of the original did. */
export function followEdits(source: MagicString, mappings: string): string {
  const before = decode(mappings);
  let lineStart = 0;
  for (const segments of before) {
    for (const [column] of segments) source.addSourcemapLocation(lineStart + column);
    lineStart = source.original.indexOf("\n", lineStart) + 1;
  }
  const lines = source.generateDecodedMap().mappings.map((segments) =>
    segments.flatMap(([column, , line, from]): SourceMapSegment[] => {
      const origin = lastFrom(before[line!] ?? [], from!);
      return origin?.length === 4 ? [[column, origin[1], origin[2], origin[3]]] : [];
    }),
  );
  return encode(lines);
}

/** The segment that holds a column. */
function lastFrom(segments: readonly SourceMapSegment[], column: number): SourceMapSegment | undefined {
  let low = 0;
  for (let high = segments.length; low < high;) {
    const middle = (low + high) >> 1;
    if (segments[middle][0] <= column) low = middle + 1;
    else high = middle;
  }
  return segments[low - 1];
}
