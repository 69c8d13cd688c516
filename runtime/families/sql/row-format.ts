import type { Output } from "../../output/output.ts";
import type { Row } from "./protocol.ts";

/** Fixed text, or the place of the next column. */
type Piece = string | { width: number; isLeft: boolean; most: number | undefined };

/** A `row_print_format`: `%s` with C's flag, width and precision, and `%%`. Any other `%` is text. */
export class RowFormat {
  readonly #pieces: Piece[];

  constructor(format: string) {
    this.#pieces = format.split(/(%%|%-?\d{0,4}(?:\.\d+)?s)/).map((part, index) => {
      if (index % 2 === 0) return part;
      if (part === "%%") return "%";
      const [, flag, width, most] = /(-?)(\d*)(?:\.(\d+))?s/.exec(part)!;
      return { width: Number(width), isLeft: flag === "-", most: most === undefined ? undefined : Number(most) };
    });
  }

  /** NULL, and a place with no column left for it, are written as nothing. */
  write(row: Row, columns: number, out: Output): void {
    let column = 0;
    for (const piece of this.#pieces) {
      if (typeof piece === "string") out.print(piece);
      else {
        const text = ((column < columns && row[column++]) || "").slice(0, piece.most);
        out.html(piece.isLeft ? text.padEnd(piece.width) : text.padStart(piece.width));
      }
    }
  }
}
