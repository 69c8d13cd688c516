import { decodeLatin1, decodeWindows1252 } from "../../../request/decode-text.ts";
import { describeCharacter, findIllegalCharacter } from "../names.ts";
import { FAULT, malformed, type Source, XmlFault } from "./fault.ts";

const DECLARATION_BYTES = 512;

/** Text that is ready to parse. `charset` is that of a Content-Type header. */
export function toSource(content: string | Uint8Array, url: string | null, charset?: string): Source {
  const decoded = typeof content === "string" ? content.replace(/^\uFEFF/, "") : decode(content, url, charset);
  const source = { text: normalizeLineEnds(decoded), url };
  const illegal = findIllegalCharacter(source.text);
  if (illegal < 0) return source;
  throw malformed(`the character ${describeCharacter(source.text, illegal)} is not allowed in XML`, source, illegal);
}

export function declaredEncoding(text: string): string | undefined {
  return /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)["']/.exec(text)?.[1];
}

export const isLatin1 = (label: string): boolean => /^(iso[-_]?8859[-_]?1|latin-?1|l1)$/i.test(label);
export const isWindows1252 = (label: string): boolean => /^(windows-|cp-?)1252$/i.test(label);
export const isUtf16 = (label: string): boolean => /^(utf-?16|unicode$|(iso-10646-)?ucs-2)/i.test(label);

function normalizeLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function decode(bytes: Uint8Array, url: string | null, charset: string | undefined): string {
  const shown = encodingShownBy(bytes);
  // A header's charset overrules the declaration, which a sender that transcodes leaves as it was.
  if (charset) return decodeAs(shown ?? (isUtf16(charset) ? "UTF-8" : charset), bytes, url);
  const start = new TextDecoder(shown).decode(bytes.subarray(0, DECLARATION_BYTES));
  const declared = declaredEncoding(start);
  if (declared && !agrees(declared, shown)) {
    const reason = `the declaration says ${declared}, but the bytes are ${shown ?? "not UTF-16"}; name the true encoding`;
    const text = normalizeLineEnds(start);
    throw new XmlFault(FAULT.encoding, reason, { source: { text, url }, offset: text.indexOf("encoding") });
  }
  return decodeAs(shown ?? declared ?? "UTF-8", bytes, url);
}

/** XML 1.0, 4.3.3, makes it a fatal error if they do not. */
function agrees(declared: string, shown: string | undefined): boolean {
  if (shown === undefined) return !isUtf16(declared);
  if (shown === "UTF-8") return /^(utf-?8|(us-)?ascii)$/i.test(declared);
  const order = /16([bl]e)$/i.exec(declared)?.[1].toUpperCase() ?? "";
  return isUtf16(declared) && shown.endsWith(order);
}

function decodeAs(label: string, bytes: Uint8Array, url: string | null): string {
  if (isLatin1(label)) return decodeLatin1(bytes);
  if (isWindows1252(label)) return decodeWindows1252(bytes);
  let decoder;
  try {
    decoder = new TextDecoder(/^(us-)?ascii$/i.test(label) ? "utf-8" : label, { fatal: true });
  } catch {
    throw new XmlFault(FAULT.encoding, `the encoding ${label} is not supported`, {
      source: { text: "", url },
      offset: 0,
    });
  }
  try {
    return decoder.decode(bytes);
  } catch {
    const text = normalizeLineEnds(new TextDecoder(decoder.encoding).decode(bytes));
    const reason = `the bytes here are not valid ${label}; name the true encoding in the XML declaration`;
    throw new XmlFault(FAULT.encoding, reason, { source: { text, url }, offset: Math.max(0, text.indexOf("\uFFFD")) });
  }
}

/** By a byte-order mark, or by the form of the first "<". */
function encodingShownBy(bytes: Uint8Array): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "UTF-8";
  if ((first === 0xff && second === 0xfe) || (first === 0x3c && second === 0)) return "UTF-16LE";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second === 0x3c)) return "UTF-16BE";
  return undefined;
}
