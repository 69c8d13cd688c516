import { decodeLatin1 } from "./decode-text.ts";
import type { Upload } from "./incoming.ts";

/** `atp.blob`: an uploaded file. As a string it has one character for each byte. */
export class AtpBlob {
  readonly length: number;
  readonly filename: string;
  readonly type: string;
  readonly #bytes: Uint8Array;

  constructor({ filename, type, bytes }: Upload) {
    this.length = bytes.length;
    this.filename = filename;
    this.type = type;
    this.#bytes = bytes;
  }

  get bytes(): Uint8Array {
    return this.#bytes;
  }

  toString(): string {
    return decodeLatin1(this.#bytes);
  }
}
