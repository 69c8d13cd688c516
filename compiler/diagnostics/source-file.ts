/** Counted from 1, as editors do. */
export interface Position {
  line: number;
  column: number;
}

/** Half-open range of UTF-16 offsets into one file. Lines are worked out only for display. */
export interface Span {
  file: SourceFile;
  start: number;
  end: number;
}

/** A decoded file of the site. */
export class SourceFile {
  /** From the site's root, with forward slashes and no leading one. */
  readonly name: string;
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(name: string, text: string) {
    this.name = name;
    this.text = text;
  }

  get lineStarts(): readonly number[] {
    if (!this.#lineStarts) {
      this.#lineStarts = [0];
      for (const lineEnd = /\r\n?|\n/g; lineEnd.test(this.text);) this.#lineStarts.push(lineEnd.lastIndex);
    }
    return this.#lineStarts;
  }

  positionOf(offset: number): Position {
    const index = lastAtOrBefore(this.lineStarts, offset);
    return { line: index + 1, column: offset - this.lineStarts[index] + 1 };
  }

  span(start: number, end: number = start): Span {
    return { file: this, start, end };
  }

  /** The name that starts at an offset, or an empty span if none does. */
  nameAt(start: number): Span {
    return this.span(start, start + /^[\w$]*/.exec(this.text.slice(start, start + 100))![0].length);
  }

  /** Without its line end. Lines are counted from 1. */
  lineText(line: number): string {
    return this.text.slice(this.lineStarts[line - 1], this.lineStarts[line]).replace(/[\r\n]+$/, "");
  }
}

/** `file:line:column`. */
export function formatPosition({ file, start }: Span): string {
  const { line, column } = file.positionOf(start);
  return `${file.name}:${line}:${column}`;
}

/** The index of the last of the ascending `starts` that is not past `offset`. */
export function lastAtOrBefore(starts: readonly number[], offset: number): number {
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
