import { lastAtOrBefore, type Span } from "../../diagnostics/source-file.ts";

/** A stretch of a script. A copied one is the text of `span`; any other is ours, and stands for `span`. */
export interface Piece {
  text: string;
  span: Span;
  isCopied: boolean;
}

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function copyOf(span: Span): Piece {
  return { text: span.file.text.slice(span.start, span.end), span, isCopied: true };
}

export function standIn(text: string, span: Span): Piece {
  return { text, span, isCopied: false };
}

/** One script made from many files, and the way back from any offset in it. */
export class Script {
  readonly pieces: readonly Piece[];
  /** Where each piece starts. */
  readonly starts: readonly number[];
  readonly text: string;

  constructor(pieces: readonly Piece[]) {
    const starts: number[] = [];
    let text = "";
    for (const piece of pieces) {
      starts.push(text.length);
      text += piece.text;
    }
    this.pieces = pieces;
    this.starts = starts;
    this.text = text;
  }

  spanOf(start: number, end: number = start): Span {
    const index = lastAtOrBefore(this.starts, start);
    const { span, isCopied } = this.pieces[index];
    if (!isCopied) return span;
    const shift = span.start - this.starts[index];
    return span.file.span(start + shift, Math.min(end + shift, span.end));
  }

  /** What the author wrote from one offset to another. Of a range that spans files, the script's own text. */
  writtenText(start: number, end: number): string {
    const first = this.spanOf(start);
    const last = this.spanOf(end - 1);
    return first.file === last.file ? first.file.text.slice(first.start, last.start + 1) : this.text.slice(start, end);
  }

  slice(start: number, end: number): Piece[] {
    const pieces: Piece[] = [];
    for (let i = lastAtOrBefore(this.starts, start); i < this.pieces.length && this.starts[i] < end; i++) {
      const piece = this.pieces[i];
      const from = Math.max(start - this.starts[i], 0);
      const to = Math.min(end - this.starts[i], piece.text.length);
      const span = piece.isCopied ? piece.span.file.span(piece.span.start + from, piece.span.start + to) : piece.span;
      if (from < to) pieces.push({ text: piece.text.slice(from, to), span, isCopied: piece.isCopied });
    }
    return pieces;
  }

  /** The edits do not overlap. Those at one offset apply in their order. */
  edit(edits: readonly Edit[]): Script {
    if (edits.length === 0) return this;
    const parts: Piece[][] = [];
    let at = 0;
    for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
      parts.push(this.slice(at, start), text ? [standIn(text, this.spanOf(start, end))] : []);
      at = end;
    }
    // The first piece stands for the script's own file, and may be empty.
    return new Script([standIn("", this.pieces[0].span), ...parts, this.slice(at, this.text.length)].flat());
  }
}
