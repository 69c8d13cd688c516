import MagicString from "magic-string";
import type { Edit } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";

/** The edits that settle one diagnostic. They may be in several files, and are made all or not at all. */
export interface Fix {
  code: string;
  span: Span;
  /** For an editor's menu. */
  title: string;
  edits: Edit[];
}

export function keyOfSpan({ file, start, end }: Span): string {
  return `${file.name} ${start} ${end}`;
}

export function wrap({ file, start, end }: Span, before: string, after: string): Edit[] {
  return [
    { span: file.span(start), text: before },
    { span: file.span(end), text: after },
  ];
}

/** The edits of the fixes that go together, each once. A fix that touches another's text waits for the next round. */
export function combine(fixes: readonly Fix[]): { fixes: Fix[]; edits: Edit[] } {
  const taken = new Map<string, Edit>();
  const keyOf = ({ span }: Edit): string => `${span.file.name} ${span.start}`;
  const kept = fixes.filter(({ edits }) => {
    const fits = edits.every((edit) => (taken.get(keyOf(edit)) ?? edit).text === edit.text);
    if (fits) for (const edit of edits) taken.set(keyOf(edit), edit);
    return fits;
  });
  return { fixes: kept, edits: [...taken.values()] };
}

/** `offsetOf` and `encode` are for a `source` that is not the file's text, but stands for its bytes. */
export function applyEdits(
  source: string,
  edits: readonly Edit[],
  offsetOf = (offset: number): number => offset,
  encode = (text: string): string => text,
): string {
  const edited = new MagicString(source);
  for (const { span, text } of edits) {
    if (span.start === span.end) edited.appendLeft(offsetOf(span.start), encode(text));
    else edited.update(offsetOf(span.start), offsetOf(span.end), encode(text));
  }
  return edited.toString();
}
