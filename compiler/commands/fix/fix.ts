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

export function keyOfEdit({ span, text, around }: Edit): string {
  return `${keyOfSpan(span)} ${around?.start} ${around?.end} ${text}`;
}

export function wrap(around: Span, before: string, after: string): Edit[] {
  return [
    { span: around.file.span(around.start), text: before, around },
    { span: around.file.span(around.end), text: after, around },
  ];
}

/** The edits of the fixes that go together, each once. A fix that touches another's text waits for the next round. */
export function combine(fixes: readonly Fix[]): { fixes: Fix[]; edits: Edit[] } {
  const taken = new Map<string, Edit>();
  const keyOf = ({ span }: Edit): string => `${span.file.name} ${span.start}`;
  const kept = fixes.filter(({ edits }) => {
    const fits = edits.every((edit) => keyOfEdit(taken.get(keyOf(edit)) ?? edit) === keyOfEdit(edit));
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
