import { lastAtOrBefore, type SourceFile } from "../../diagnostics/source-file.ts";

export interface SourceMap {
  version: 3;
  /** Names from the site's root. */
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

const BASE64 = Buffer.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const COMMA = 0x2c;
const SEMICOLON = 0x3b;
/** A comma and four numbers of 32 bits. */
const LONGEST_SEGMENT = 1 + 4 * 7;

/** Encodes a source map while the code is being printed. The codec library would want an array for each word first. */
export class Mappings {
  #bytes = Buffer.allocUnsafe(2048);
  #length = 0;
  readonly #files: SourceFile[] = [];
  /** The newest mapping waits, since another for the same column replaces it. */
  #nextFile: SourceFile | undefined;
  #nextOffset = 0;
  #nextColumn = 0;
  /** Each number is written as its distance from the one before. */
  #column = 0;
  #file = 0;
  #sourceLine = 0;
  #sourceColumn = 0;
  #isLineEmpty = true;

  /** Maps a column of the current line. */
  add(column: number, file: SourceFile, offset: number): void {
    if (column !== this.#nextColumn) this.#flush();
    if (!this.#files.includes(file)) this.#files.push(file);
    this.#nextFile = file;
    this.#nextOffset = offset;
    this.#nextColumn = column;
  }

  endLine(): void {
    this.#flush();
    this.#reserve(1);
    this.#bytes[this.#length++] = SEMICOLON;
    this.#column = 0;
    this.#isLineEmpty = true;
  }

  finish(): SourceMap {
    this.#flush();
    return {
      version: 3,
      sources: this.#files.map(({ name }) => name),
      sourcesContent: this.#files.map(({ text }) => text),
      names: [],
      mappings: this.#bytes.toString("latin1", 0, this.#length),
    };
  }

  #flush(): void {
    if (!this.#nextFile) return;
    const { lineStarts } = this.#nextFile;
    const file = this.#files.indexOf(this.#nextFile);
    const sourceLine = lastAtOrBefore(lineStarts, this.#nextOffset);
    const sourceColumn = this.#nextOffset - lineStarts[sourceLine];
    this.#reserve(LONGEST_SEGMENT);
    if (!this.#isLineEmpty) this.#bytes[this.#length++] = COMMA;
    this.#number(this.#nextColumn - this.#column);
    this.#number(file - this.#file);
    this.#number(sourceLine - this.#sourceLine);
    this.#number(sourceColumn - this.#sourceColumn);
    this.#column = this.#nextColumn;
    this.#file = file;
    this.#sourceLine = sourceLine;
    this.#sourceColumn = sourceColumn;
    this.#isLineEmpty = false;
    this.#nextFile = undefined;
  }

  /** Base64 VLQ: the sign in the lowest bit, then five bits to a digit, with the sixth set if more follow. */
  #number(value: number): void {
    let rest = value < 0 ? (-value << 1) | 1 : value << 1;
    for (; rest > 31; rest >>>= 5) this.#bytes[this.#length++] = BASE64[(rest & 31) | 32];
    this.#bytes[this.#length++] = BASE64[rest];
  }

  #reserve(count: number): void {
    if (this.#length + count > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], this.#bytes.length * 2);
  }
}
