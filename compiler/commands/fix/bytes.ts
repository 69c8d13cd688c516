import { createRequire } from "node:module";
import type { Edit } from "../../diagnostics/diagnostic.ts";
import { applyEdits } from "./fix.ts";

/** The encodings in which a character may take several bytes. ISO-2022-JP is left out: there ASCII needs a shift first. */
const WIDE = ["utf-8", "utf-16le", "utf-16be", "shift_jis", "euc-jp", "gb18030", "big5", "euc-kr"];

/**
 * Makes edits, whose text is ASCII, in the bytes that were read as `text`. Nothing is encoded again, so every other
 * byte stays, even one that is not valid. Undefined if the bytes cannot be matched to the text.
 */
export function editBytes(bytes: Uint8Array, text: string, edits: readonly Edit[]): Buffer | undefined {
  const source = Buffer.from(bytes).toString("latin1");
  if (bytes.length === text.length) return Buffer.from(applyEdits(source, edits), "latin1");
  const encoding = WIDE.find(
    (each) =>
      decoderFor(each)
        .decode(bytes)
        .replace(/^\ufeff+/, "") === text,
  );
  if (!encoding) return undefined;
  const widen = (added: string): string =>
    encoding.startsWith("utf-16") ? added.replace(/[^]/g, encoding === "utf-16le" ? "$&\0" : "\0$&") : added;
  const starts = byteStarts(bytes, encoding);
  const marks = starts.length - 1 - text.length;
  return Buffer.from(
    applyEdits(source, edits, (offset) => starts[offset + marks], widen),
    "latin1",
  );
}

/** The decoders that pages are read with. They are required as there, since their tables can be loaded only once. */
function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  const { TextDecoder: Decoder } = createRequire(import.meta.url)("@exodus/bytes/encoding.js");
  return new Decoder(encoding, { ignoreBOM: true });
}

/** Where each UTF-16 unit starts, byte order marks included, and where the last ends. */
function byteStarts(bytes: Uint8Array, encoding: string): number[] {
  const decoder = decoderFor(encoding);
  const starts = [0];
  for (let at = 1; at <= bytes.length; at++) {
    const { length } = decoder.decode(bytes.subarray(at - 1, at), { stream: at < bytes.length });
    // A byte that shows the ones before it to be invalid gives their character and its own.
    for (let i = 1; i <= length; i++) starts.push(i < length ? at - 1 : at);
  }
  return starts;
}
