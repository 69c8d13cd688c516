import { WINDOWS_1252_HIGH } from "../output/single-byte.ts";

const CHUNK_BYTES = 8192;

/** One character for each byte, with the byte's own number. */
export function decodeLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK_BYTES));
  }
  return text;
}

export function encodeLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Node 20's own decoder takes windows-1252 for Latin-1, and so loses the euro sign and the curly quotes. */
export function decodeWindows1252(bytes: Uint8Array): string {
  return decodeLatin1(bytes).replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_HIGH[character.charCodeAt(0) - 0x80]);
}

let utf8: InstanceType<typeof TextDecoder> | undefined;

/** Undefined if the bytes are not UTF-8. */
export function readUtf8(bytes: Uint8Array): string | undefined {
  try {
    return (utf8 ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })).decode(bytes);
  } catch {
    return undefined;
  }
}

/** What a browser sent: UTF-8, else windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return readUtf8(bytes) ?? decodeWindows1252(bytes);
}

export type Decode = (bytes: Uint8Array) => string;

/** Undefined for UTF-8 and for a label that the host does not know, which are left to `decodeText`. */
export function decoderFor(label: string | undefined): Decode | undefined {
  if (!label) return undefined;
  try {
    const decoder = new TextDecoder(label);
    if (decoder.encoding === "utf-8") return undefined;
    return decoder.encoding === "windows-1252" ? decodeWindows1252 : (bytes) => decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function charsetOf(contentType = ""): string | undefined {
  return /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1];
}

/** Reads `%XX` as `decodeText` would, and the `%uXXXX` of a browser's `escape`. Any other `%` stands for itself. */
export function percentDecode(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text.replace(/%u([\da-f]{4})|(?:%[\da-f]{2})+/gi, (escapes, unit?: string) =>
      unit ? unescape(`%u${unit}`) : decodeText(encodeLatin1(unescape(escapes))),
    );
  }
}
