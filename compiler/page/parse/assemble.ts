import type { Segment } from "../scan/segment.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import { copyOf, type Piece, Script, standIn } from "./script.ts";

/** Text, backquotes and META tags between two blocks. To the script it is one statement. */
export type Run = Extract<Segment, { kind: "text" | "backquote" | "meta" }>[];

/** A run stands in the script as `{RUN_MARK+7;(fragment);(fragment);}`, where 7 is its index. */
export const RUN_MARK = "$atp$run";

/** A library stands in it as `{LIBRARY_MARK+2;}`. */
export const LIBRARY_MARK = "$atp$library";

export interface Layout {
  /** Blocks and runs, in order. */
  parts: (Span | Run)[];
  includes: Span[];
}

export function layOut(segments: readonly Segment[]): Layout {
  const layout: Layout = { parts: [], includes: [] };
  const { parts } = layout;
  for (const segment of segments) {
    const last = parts.at(-1);
    if (segment.kind === "server") parts.push(segment.span);
    else if (segment.kind === "include") layout.includes.push(segment.span);
    else if (segment.kind === "switch") continue;
    else if (Array.isArray(last)) last.push(segment);
    else parts.push([segment]);
  }
  return layout;
}

export function isBlank(part: Span | Run | undefined): part is Run {
  return Array.isArray(part) && part.every(({ kind, span }) => kind === "text" && !/\S/.test(textOf(span)));
}

export function textOf({ file, start, end }: Span): string {
  return file.text.slice(start, end);
}

/** Joins the parts into one script, less the runs in `dropped` and the blocks in `libraries`. `origin` stands for the script's start. */
export function assemble(
  parts: Layout["parts"],
  dropped: ReadonlySet<number>,
  origin: Span,
  libraries: readonly Span[],
): Script {
  const pieces: Piece[] = [standIn("", origin)];
  parts.forEach((part, index) => {
    const library = libraries.indexOf(part as Span);
    if (library >= 0)
      pieces.push(standIn(`{${LIBRARY_MARK}+${library};}\n`, libraries[library].file.span(libraries[library].start)));
    else if (!Array.isArray(part)) {
      // Two blocks side by side are two statements, even if the first lacks its semicolon.
      const previous = parts[index - 1];
      const wouldJoin =
        previous && !Array.isArray(previous) && /^\s*[([]/.test(textOf(part)) && /[\w)\]'"]\s*$/.test(textOf(previous));
      if (wouldJoin) pieces.push(standIn(";", part));
      // The line end keeps a closing comment, as in <SERVER>n++ // count</SERVER>, from swallowing what follows.
      pieces.push(copyOf(part), standIn("\n", part.file.span(part.end)));
    } else if (!dropped.has(index)) {
      const at = part[0].span.file.span(part[0].span.start);
      pieces.push(standIn(`{${RUN_MARK}+${index};`, at));
      for (const { kind, span } of part) {
        if (kind === "backquote")
          pieces.push(standIn("(", span), copyOf(span), standIn("\n);", span.file.span(span.end)));
      }
      pieces.push(standIn("}\n", at));
    }
  });
  return new Script(pieces);
}
