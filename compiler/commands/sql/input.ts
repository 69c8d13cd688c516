import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { UsageError } from "../../diagnostics/usage-error.ts";

const CHUNK = 16 * 1024;

/** A file of any size, which can be read more than once. */
export class Input {
  readonly name: string;
  readonly size: number;
  /** How far the latest reading has come, in bytes. */
  position = 0;
  readonly #descriptor: number;

  constructor(name: string, descriptor: number) {
    this.name = name;
    this.#descriptor = descriptor;
    this.size = fs.fstatSync(descriptor).size;
  }

  /** `-` is standard input. That, or any other pipe, is first copied to a file that no name leads to. */
  static async open(file: string, what: string): Promise<Input> {
    const stat = file === "-" ? undefined : fs.statSync(file, { throwIfNoEntry: false });
    if (stat?.isFile()) return new Input(file, fs.openSync(file, "r"));
    if (file !== "-" && (!stat || stat.isDirectory())) throw new UsageError(`${file} is not a file; name ${what}`);
    const spool = path.join(os.tmpdir(), `atpc-${crypto.randomUUID()}`);
    const descriptor = fs.openSync(spool, "wx+", 0o600);
    fs.rmSync(spool);
    for await (const bytes of stat ? fs.createReadStream(file) : process.stdin) fs.writeFileSync(descriptor, bytes);
    return new Input(stat ? file : "stdin", descriptor);
  }

  readAt(start: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, fs.readSync(this.#descriptor, bytes, 0, length, start));
  }

  /** By a byte-order mark, or by the NULs between the letters of UTF-16. */
  get markedEncoding(): string | undefined {
    const head = this.readAt(0, 4).toString("latin1");
    if (head.startsWith("\xef\xbb\xbf")) return "utf-8";
    // oxlint-disable no-control-regex
    if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(head)) throw new Error(`${this.name} is in UTF-32; save it as UTF-8`);
    if (/^(\xff\xfe|[^\0]\0[^\0]\0)/.test(head)) return "utf-16le";
    return /^(\xfe\xff|\0[^\0]\0[^\0])/.test(head) ? "utf-16be" : undefined;
    // oxlint-enable no-control-regex
  }

  /** The first line that is not UTF-8, if there is one. */
  findForeignLine(): number | undefined {
    for (const bytes of this.#wholeCharacters()) {
      if (isUtf8(bytes)) continue;
      const text = bytes.toString();
      let line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
      for (let left = this.position - bytes.length, at = 0; at < left; at += CHUNK)
        line +=
          this.readAt(at, Math.min(CHUNK, left - at))
            .toString("latin1")
            .split("\n").length - 1;
      return line;
    }
    return undefined;
  }

  /** The text in parts, less any byte-order mark. Throws at bytes that are not of the encoding. */
  *text(encoding: string): Generator<string> {
    const isUnicode = encoding.startsWith("utf-");
    // Node's decoders for the legacy encodings differ from browsers'.
    const Decoder: typeof TextDecoder = isUnicode
      ? TextDecoder
      : createRequire(import.meta.url)("@exodus/bytes/encoding.js").TextDecoder;
    const decoder = new Decoder(encoding, { fatal: true });
    const decode = (bytes?: Buffer): string => {
      if (encoding === "utf-8" && bytes && isUtf8(bytes)) return bytes.toString();
      try {
        return decoder.decode(bytes, { stream: bytes !== undefined });
      } catch {
        const line = encoding === "utf-8" ? `:${this.findForeignLine()}` : "";
        throw new Error(`${this.name}${line}: these bytes are not ${encoding}`);
      }
    };
    let isFirst = true;
    for (const bytes of this.#wholeCharacters()) {
      yield isFirst ? decode(bytes).replace(/^\ufeff+/, "") : decode(bytes);
      isFirst = false;
    }
    yield decode();
  }

  /** Chunks that part no character of UTF-8. Each is overwritten by the next. */
  *#wholeCharacters(): Generator<Buffer> {
    const buffer = Buffer.allocUnsafe(CHUNK + 1);
    for (let start = 0; start < this.size;) {
      const bytes = buffer.subarray(0, fs.readSync(this.#descriptor, buffer, 0, buffer.length, start));
      if (bytes.length === 0) return;
      let end = Math.min(bytes.length, CHUNK);
      while (end > CHUNK - 3 && (bytes[end] & 0xc0) === 0x80) end--;
      this.position = start += end;
      yield bytes.subarray(0, end);
    }
  }
}
