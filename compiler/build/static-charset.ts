import { isUtf8 } from "node:buffer";
import { decodeLatin1 } from "../../runtime/request/decode-text.ts";
import { encodingNamed } from "../site/decode.ts";
import { listPages } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";

const META = /<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w:.-]+)/i;
const AT_THE_TOP = /^(?:@charset\s*|<\?xml\s[^>]*?encoding\s*=\s*)["']([\w:.-]+)/;
const ESCAPE = 0x1b;

const usualEncodings = new WeakMap<readonly string[], string>();

/**
 * The charset to send with a static text file. Under the old server a script or a style sheet took that of its page,
 * and pages are UTF-8 now. The bytes stay as they are.
 */
export function charsetOfStatic(site: Site, type: string, bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const isValid = isUtf8(bytes);
  if (isValid && !bytes.includes(ESCAPE)) return "utf-8";
  const encoding = declaredIn(bytes, type === "text/html" ? META : AT_THE_TOP) ?? usualEncoding(site);
  // ISO-2022-JP is all ASCII, and so passes for UTF-8.
  return isValid && encoding !== "iso-2022-jp" ? "utf-8" : encoding;
}

/** `encoding`; else the old one that most of the site's pages name; else windows-1252. */
function usualEncoding(site: Site): string {
  const { encoding } = site.config;
  if (encoding && !encoding.startsWith("utf-")) return encoding;
  const listing = site.list();
  if (!usualEncodings.has(listing)) {
    const counts = new Map<string, number>();
    for (const name of [...listPages(site), ...listing.filter((each) => /\.(html?|inc)$/i.test(each))]) {
      const declared = declaredIn(site.readBytes(name), META);
      if (declared) counts.set(declared, (counts.get(declared) ?? 0) + 1);
    }
    usualEncodings.set(listing, [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "windows-1252");
  }
  return usualEncodings.get(listing)!;
}

function declaredIn(bytes: Uint8Array, pattern: RegExp): string | undefined {
  const label = pattern.exec(decodeLatin1(bytes).replace(/<!--[^]*?(-->|$)/g, ""))?.[1];
  const encoding = label && encodingNamed(label);
  return encoding && !encoding.startsWith("utf-") ? encoding : undefined;
}
