import type { ValueListener, ValueRecord } from "./html.ts";
import type { Write } from "./write.ts";

type Event = Parameters<ValueListener>[0];

interface Mark {
  event: Event;
  /** Into a text write; a fragment has only its start. */
  offset: number;
  record: ValueRecord;
}

/**
 * Puts quotes round the unquoted attribute values that backquotes write into. Whether a value needs them may be
 * learnt only after its start has been passed, even in another run, so the places are noted first and used last.
 */
export class Quotes {
  readonly #marks = new Map<Write, Mark[]>();

  listenerFor(write: Write): ValueListener {
    return (event, offset, record) => {
      const marks = this.#marks.get(write) ?? [];
      this.#marks.set(write, marks);
      marks.push({ event, offset, record });
    };
  }

  /** `isHtmlOnly` is for a page whose content type is not known until it has run. */
  apply(writes: readonly Write[], isHtmlOnly: boolean): readonly Write[] {
    if (this.#marks.size === 0) return writes;
    return writes.flatMap((write): Write[] => {
      const marks = this.#marks.get(write)?.filter(isActive) ?? [];
      const quote: Write = { kind: "text", text: '"', span: write.span, isHtmlOnly };
      if (marks.length === 0) return [write];
      if (write.kind !== "text") return [quote, write];
      const result: Write[] = [];
      let at = 0;
      for (const { event, offset } of marks) {
        result.push(
          { ...write, text: write.text.slice(at, offset) },
          event === "quote" ? { ...write, text: "&quot;" } : quote,
        );
        at = event === "quote" ? offset + 1 : offset;
      }
      return [...result, { ...write, text: write.text.slice(at) }];
    });
  }
}

/** The opening quote goes right after `=`, where it serves every branch, unless some branch brings its own. */
function isActive({ event, record }: Mark): boolean {
  return record.needsQuotes && (event === "equals" ? !record.hasQuotes : event === "start" ? record.hasQuotes : true);
}
