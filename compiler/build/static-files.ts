import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { StaticFile } from "../../runtime/site/router.ts";
import { families } from "../families/index.ts";
import { decodeFile } from "../site/decode.ts";
import { nameWithin } from "../site/files.ts";
import { isPageName } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";

/** All that is ever served as it stands. JSON and XML are not here: in a site's folder they are mostly its own data. */
const WEB_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".htm": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".txt": "text/plain",
  ".vtt": "text/vtt",
  ".xsl": "text/xsl",
  ".webmanifest": "application/manifest+json",
  ".wasm": "application/wasm",
  ".pdf": "application/pdf",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".gif": "image/gif",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".webp": "image/webp",
  ".avif": "image/avif",
  ".bmp": "image/bmp",
  ".ico": "image/x-icon",
  ".woff": "font/woff",
  ".woff2": "font/woff2",
  ".ttf": "font/ttf",
  ".otf": "font/otf",
  ".mp3": "audio/mpeg",
  ".wav": "audio/wav",
  ".ogg": "audio/ogg",
  ".mp4": "video/mp4",
  ".webm": "video/webm",
};

/** Those of `names` that visitors may fetch. `sources` are those that the site's pages and modules are made from. */
export function findStaticFiles(
  site: Site,
  sources: ReadonlySet<string>,
  names: readonly string[] = site.list(),
): Record<string, StaticFile> {
  const { setup, globals, defines } = site.config;
  const named = [setup, globals, ...Object.values(defines)].filter((name) => name !== undefined);
  const read = families.flatMap((family) => family.sources?.(site) ?? []);
  const hidden = new Set([...sources, ...named, ...read].map((name) => path.posix.join(".", name).toLowerCase()));
  const typeOf = (name: string): string | undefined => {
    const extension = path.extname(name).toLowerCase();
    const isHidden = hidden.has(name.toLowerCase()) || isPageName(site, name) || /(^|\/)\./.test(name);
    return isHidden ? undefined : WEB_TYPES[extension];
  };
  const files: Record<string, StaticFile> = {};
  for (const name of names) {
    const type = typeOf(name);
    // A link must not publish what its target's own name would not.
    if (!type || !typeOf(nameWithin(site.root, fs.realpathSync.native(path.join(site.root, name)))!)) continue;
    const bytes = site.readBytes(name);
    const isText = type.startsWith("text/");
    // An include that no page uses today still holds server script.
    if (isText && /<\/server\s*>/i.test(decodeFile(name, bytes).file.text)) continue;
    const etag = `"${createHash("sha256").update(bytes).digest("base64url").slice(0, 22)}"`;
    files[name] = { type: isText && isUtf8(bytes) ? `${type}; charset=utf-8` : type, size: bytes.length, etag };
  }
  return files;
}
