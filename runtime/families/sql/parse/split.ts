/** One statement or command of a script, less its semicolon. Or a directive: a line such as `?SECTION NAME`. */
export interface Piece {
  file: string;
  text: string;
  /** Offset in the script. */
  start: number;
  /** Counted from 1. */
  line: number;
  column: number;
}

/** A file from DOS may end in Ctrl-Z. */
// oxlint-disable-next-line no-control-regex
const BETWEEN = /(?:[\s;]+|--[^\r\n]*|\x1a+$)*/y;
const MARK = /[;"']|--/g;
const LINE_END = /\r\n?|\n/g;

/** Cuts a script into pieces as its text arrives, and holds no more of it than the piece that is still open. */
export class Splitter {
  readonly #file: string;
  #rest = "";
  /** The offset of `#rest` in the script. */
  #base = 0;
  #line = 1;
  #lineStart = 0;

  constructor(file: string) {
    this.#file = file;
  }

  /** How much text it keeps for the next piece. */
  get held(): number {
    return this.#rest.length;
  }

  /** Whether a statement has begun and has no semicolon yet. */
  get isOpen(): boolean {
    BETWEEN.lastIndex = 0;
    return BETWEEN.exec(this.#rest)![0].length < this.#rest.length;
  }

  read(more: string, isLast: boolean): Piece[] {
    const text = this.#rest + more;
    const pieces: Piece[] = [];
    let done = 0;
    let lineEnd = findLineEnd(text, 0);
    const countLines = (until: number): void => {
      for (; lineEnd >= 0 && LINE_END.lastIndex <= until; lineEnd = findLineEnd(text, LINE_END.lastIndex)) {
        this.#line++;
        this.#lineStart = this.#base + LINE_END.lastIndex;
      }
    };
    for (;;) {
      BETWEEN.lastIndex = done;
      BETWEEN.test(text);
      const at = BETWEEN.lastIndex;
      if (at === text.length) break;
      let end = text[at] === "?" ? endOfLine(text, at) : findSemicolon(text, at);
      if (end < 0 && !isLast) break;
      if (end < 0) end = text.length;
      countLines(at);
      const start = this.#base + at;
      const column = start - this.#lineStart + 1;
      pieces.push({ file: this.#file, text: text.slice(at, end), start, line: this.#line, column });
      done = end;
    }
    countLines(done);
    this.#rest = isLast ? "" : text.slice(done);
    this.#base += done;
    return pieces;
  }
}

/** `file:line:column` of an offset in a piece. */
export function positionIn({ file, text, line, column }: Piece, offset = 0): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `${file}:${line + lines.length - 1}:${lines.at(-1)!.length + (lines.length > 1 ? 1 : column)}`;
}

/** Leaves the end of the match in `LINE_END.lastIndex`. */
function findLineEnd(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.exec(text)?.index ?? -1;
}

function endOfLine(text: string, from: number): number {
  for (let at = from; at < text.length; at++) if (text[at] === "\n" || text[at] === "\r") return at;
  return -1;
}

function findSemicolon(text: string, from: number): number {
  for (MARK.lastIndex = from; MARK.test(text);) {
    const at = MARK.lastIndex - 1;
    if (text[at] === ";") return at;
    const close = text[at] === "-" ? endOfLine(text, at) : text.indexOf(text[at], at + 1);
    if (close < 0) break;
    MARK.lastIndex = close + 1;
  }
  return -1;
}
