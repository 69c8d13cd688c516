import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { needsPassword } from "../../runtime/site/guard.ts";
import { covers } from "../../runtime/site/path-pattern.ts";
import type { StaticFile } from "../../runtime/site/router.ts";
import { families } from "../families/index.ts";
import { decodeFile } from "../site/decode.ts";
import { isExcluded } from "../site/exclude.ts";
import { nameWithin, SiteFiles } from "../site/files.ts";
import { isPageName } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";
import { charsetOfStatic } from "./static-charset.ts";
import { isToolScript } from "./tool-files.ts";

declare module "../site/site.ts" {
  interface Config {
    staticTypes: Record<string, string>;
    cacheSeconds: Record<string, number>;
  }
}

/** What is served with no setting. JSON and XML are not here: in a site's folder they are mostly its own data. */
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

/** The one dot folder that is there to be published (RFC 8615). */
export const WELL_KNOWN = ".well-known/";
const WELL_KNOWN_TYPES: Record<string, string> = { "": "text/plain", ".json": "application/json", ".xml": "text/xml" };

/** Whatever `staticTypes` says, as `.json` would else publish the site's passwords. */
const OWN_FILES = /(^|\/)(atp\.config(\.schema)?|package(-lock)?|npm-shrinkwrap|[jt]sconfig[\w.-]*|wrangler)\.jsonc?$/i;

/** The site's files, and those in `.well-known`. */
export function listWithWellKnown(site: Site): string[] {
  const folder = path.resolve(site.root, WELL_KNOWN);
  if (!fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [...site.list()];
  return [...site.list(), ...new SiteFiles(folder).list().map((name) => WELL_KNOWN + name)];
}

/** The type that a file would be served with, by its name alone. */
export function typeByName(site: Site, name: string): string | undefined {
  const isWellKnown = name.startsWith(WELL_KNOWN);
  const rest = isWellKnown ? name.slice(WELL_KNOWN.length) : name;
  if (isPageName(site, name) || /(^|\/)\./.test(rest) || OWN_FILES.test(name)) return undefined;
  if (isExcluded(site.config.exclude, name)) return undefined;
  if (isWellKnown && rest === "apple-app-site-association") return "application/json";
  const extension = path.extname(name).toLowerCase();
  const given = Object.entries(site.config.staticTypes).find(([key]) => key.toLowerCase() === extension);
  return given?.[1] ?? WEB_TYPES[extension] ?? (isWellKnown ? WELL_KNOWN_TYPES[extension] : undefined);
}

/** In lower case: the files that the settings name, and those that the families read while building. */
export function namedSources(site: Site): string[] {
  const { setup, schema, globals, defines } = site.config;
  const named = [setup, schema, globals, ...Object.values(defines)].filter((name) => name !== undefined);
  const read = families.flatMap((family) => family.sources?.(site) ?? []);
  return [...named, ...read].map((name) => path.posix.join(".", name).toLowerCase());
}

/** Those of `names` that visitors may fetch. `sources` are those that the site's pages and modules are made from. */
export function findStaticFiles(
  site: Site,
  sources: ReadonlySet<string>,
  names: readonly string[] = listWithWellKnown(site),
): Record<string, StaticFile> {
  const hidden = new Set([...[...sources].map((name) => name.toLowerCase()), ...namedSources(site)]);
  const typeOf = (name: string): string | undefined =>
    hidden.has(name.toLowerCase()) ? undefined : typeByName(site, name);
  const files: Record<string, StaticFile> = {};
  for (const name of names) {
    const type = typeOf(name);
    // A link must not publish what its target's own name would not.
    if (!type || !typeOf(nameWithin(site.root, fs.realpathSync.native(path.join(site.root, name)))!)) continue;
    const bytes = site.readBytes(name);
    const isText = type.startsWith("text/");
    // An include that no page uses today still holds server script.
    if (isText && /<\/server\s*>/i.test(decodeFile(name, bytes).file.text)) continue;
    if (/\.[cm]?js$/i.test(name) && isToolScript(site, name, bytes)) continue;
    files[name] = {
      type: isText && !/charset=/i.test(type) ? `${type}; charset=${charsetOfStatic(site, type, bytes)}` : type,
      size: bytes.length,
      etag: `"${createHash("sha256").update(bytes).digest("base64url").slice(0, 22)}"`,
      cacheControl: cacheControlOf(site, `/${name}`),
    };
  }
  return files;
}

function cacheControlOf({ config }: Site, url: string): string | undefined {
  const seconds = Object.entries(config.cacheSeconds).findLast(([key]) => covers(key, url))?.[1];
  if (!seconds) return undefined;
  const isLocked = Object.entries(config.paths).some(([key, rule]) => needsPassword(rule) && covers(key, url));
  return `${isLocked ? "private, " : ""}max-age=${seconds}`;
}
