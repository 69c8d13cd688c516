import fs from "node:fs";
import path from "node:path";
import { nameWithin } from "../../site/files.ts";
import { isPageName } from "../../site/load-site.ts";
import type { Site } from "../../site/site.ts";

const DOCUMENT = /\.(xml|xsd|xslt?|wsdl|rdf|rss|atom|xhtml)$/i;
const ENTITY = /\.(dtd|ent|mod|pen|txt)$/i;
/** These can start with `<`, and are still no data. */
const SOURCE_OR_SETTINGS = /\.(inc|html?|[cm]?[jt]sx?|config|conf|plist)$/i;
/** XML that looks like a tool's configuration, or like a secret. A page has to name it in full. */
const PRIVATE_DOCUMENT = /secret|credential|passw(or)?d|(^|\/)(web-inf\/|pom\.xml$)/i;

export const mayFitComputedName = (name: string): boolean => DOCUMENT.test(name) && !PRIVATE_DOCUMENT.test(name);

/** Configuration, sources and secrets stay out of a bundle, whatever a page or a DTD names. */
export function mayTravel(site: Site, name: string, as: "document" | "entity"): boolean {
  const isAllowed = (each: string): boolean => {
    if (isPageName(site, each) || /(^|\/)(\.|node_modules\/)/.test(each) || SOURCE_OR_SETTINGS.test(each)) return false;
    return DOCUMENT.test(each) || (as === "entity" && ENTITY.test(each)) || startsAsMarkup(site.readBytes(name));
  };
  // A link must not carry what its target's own name would not.
  return isAllowed(name) && isAllowed(nameWithin(site.root, fs.realpathSync.native(path.join(site.root, name)))!);
}

function startsAsMarkup(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes).toString("latin1").replaceAll("\0", "");
  return /^[\xEF\xBB\xBF\xFE\xFF\s]*</.test(text) && !/<SERVER\s*>/.test(text);
}
