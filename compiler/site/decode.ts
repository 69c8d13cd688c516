import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { decodeWindows1252 } from "../../runtime/request/decode-text.ts";
import { guessedEncoding, undecodableBytes, wideEncoding } from "../diagnostics/catalogue/site.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source-file.ts";

export interface Decoded {
  file: SourceFile;
  faults: Diagnostic[];
}

/** Reads a file by its BOM; else as `configured`; else as UTF-8 if valid; else by its META charset; else as windows-1252. */
export function decodeFile(name: string, bytes: Uint8Array, configured?: string): Decoded {
  const marked = encodingByMark(bytes);
  const encoding = marked ?? configured ?? (isUtf8(bytes) ? "utf-8" : declaredEncoding(decodeWindows1252(bytes)));
  // A tool that adds a mark to a file that has one leaves two.
  const file = new SourceFile(name, decode(bytes, encoding ?? "windows-1252").replace(/^\ufeff+/, ""));
  const at = (pattern: RegExp) => {
    const start = Math.max(0, file.text.search(pattern));
    return file.span(start, start + 1);
  };
  // Read as it stands, such a file has no SERVER tags, and its script would go out as text.
  if (isWide(file.text)) return { file, faults: [wideEncoding(file.span(0))] };
  if (!encoding) return { file, faults: [guessedEncoding(at(/\P{ASCII}/u))] };
  const isSound = !file.text.includes("\ufffd") || isValid(bytes, encoding);
  return { file, faults: isSound ? [] : [undecodableBytes(at(/\ufffd/), encoding)] };
}

/** A file that was read as UTF-8, unless that shows a mark or a fault, which takes `decodeFile` to judge. */
export function takeAsUtf8(name: string, text: string): Decoded | undefined {
  const isPlain = text[0] !== "\ufeff" && !text.includes("\ufffd") && !text.includes("\0");
  return isPlain ? { file: new SourceFile(name, text), faults: [] } : undefined;
}

/** The standard name of an encoding, by any of its labels; undefined if browsers know none such. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new (standardDecoder())(label).encoding;
  } catch {
    return undefined;
  }
}

function encodingByMark([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

/** The charset of a META tag, for bytes that are not UTF-8. */
export function declaredEncoding(text: string): string | undefined {
  const markup = text.replace(/<!--[^]*?(-->|$)/g, "");
  const label = /<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w:.-]+)/i.exec(markup)?.[1];
  const encoding = label && encodingNamed(label);
  // The bytes are not UTF-8, and a tag that can be read one byte at a time is not in UTF-16.
  return encoding && !encoding.startsWith("utf-") ? encoding : undefined;
}

function isWide(text: string): boolean {
  const head = text.slice(0, 400);
  const narrow = head.replaceAll("\0", "");
  return narrow.length < head.length * 0.7 && /^[\s -~]{2}/.test(narrow.replace(/^þÿ/, "")) && !head.startsWith("GIF8");
}

function decode(bytes: Uint8Array, encoding: string, fatal = false): string {
  if (encoding === "windows-1252") return decodeWindows1252(bytes);
  const Decoder = encoding.startsWith("utf-") ? TextDecoder : standardDecoder();
  return new Decoder(encoding, { fatal }).decode(bytes);
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    decode(bytes, encoding, true);
    return true;
  } catch {
    return false;
  }
}

/** Node's decoders for the legacy encodings differ from browsers'. These tables are large, so they load on need. */
function standardDecoder(): typeof TextDecoder {
  return createRequire(import.meta.url)("@exodus/bytes/encoding.js").TextDecoder;
}
