import { WINDOWS_1252_HIGH } from "../../../output/single-byte.ts";
import { declaredEncoding, isLatin1, isUtf16, isWindows1252 } from "../read/decode.ts";

/** A document's bytes in the encoding that it declares. If that cannot hold it, in UTF-8, and declared so. */
export function encodeDocument(xml: string): Uint8Array {
  const label = declaredEncoding(xml) ?? "UTF-8";
  if (isUtf16(label)) {
    const bytes = Buffer.from(`\uFEFF${xml}`, "utf16le");
    return /be$/i.test(label) ? bytes.swap16() : bytes;
  }
  if (/^utf-?8$/i.test(label) || !/[\x80-\uFFFF]/.test(xml)) return new TextEncoder().encode(xml);
  const toByte = (character: string): string => {
    const high = WINDOWS_1252_HIGH.indexOf(character);
    return high < 0 ? "\uFFFF" : String.fromCharCode(0x80 + high);
  };
  const narrow = isWindows1252(label) ? xml.replace(/[\x80-\x9F\u0100-\uFFFF]/g, toByte) : xml;
  if ((isLatin1(label) || isWindows1252(label)) && !/[\u0100-\uFFFF]/.test(narrow))
    return Buffer.from(narrow, "latin1");
  return new TextEncoder().encode(xml.replace(/(encoding\s*=\s*["'])[\w.-]+/, "$1UTF-8"));
}
