import { builtinModules } from "node:module";
import path from "node:path";
import { decodeLatin1 } from "../../runtime/request/decode-text.ts";
import { isPageName } from "../site/load-site.ts";
import type { Site } from "../site/site.ts";

const TOOL_NAME = /(^|\/)(tests?|__tests__)\/|[.-](test|spec)\.[cm]?js$|\.config\.[cm]?js$|^server\.[cm]?js$/i;
/** At the start of a line only: a library for browsers may `require` a module in a branch that it never takes there. */
const IMPORT =
  /^(?:import\s*|(?:import\b|export\b|\})[^"'\n]*from\s*|(?:const|let|var)\s[^=\n]*=\s*require\()["']([^"']+)/gm;
const FOR_SERVERS =
  /^(node:|(atpc|express|fastify|koa|hono|esbuild|vitest|playwright(-core)?|@playwright|pg)(\/|$))|\/site\.mjs$/;
/** As a bundle for browsers does, with its own copies of Node's modules. */
const BRINGS_REQUIRE = /function\s*\(\s*require\b/;

const namedScripts = new WeakMap<readonly string[], Set<string>>();

/** Whether a script is a test or a program for Node, by its name or its imports. One that a page loads is not. */
export function isToolScript(site: Site, name: string, bytes: Uint8Array): boolean {
  return (TOOL_NAME.test(name) || isForNode(decodeLatin1(bytes))) && !isLoaded(site, name);
}

function isForNode(text: string): boolean {
  const isServers = ([, specifier]: string[]): boolean =>
    FOR_SERVERS.test(specifier) || builtinModules.includes(specifier);
  return text.startsWith("#!") || (!BRINGS_REQUIRE.test(text) && [...text.matchAll(IMPORT)].some(isServers));
}

/** A `src` may be relative to any page that includes it, so only the file's own name is compared. */
function isLoaded(site: Site, name: string): boolean {
  const listing = site.list();
  if (!namedScripts.has(listing)) {
    const markup = listing.filter((each) => isPageName(site, each) || /\.(html?|inc)$/i.test(each));
    const sources = markup.flatMap((each) => [
      ...decodeLatin1(site.readBytes(each)).matchAll(/\bsrc\s*=\s*\\?["']?([^"'\s>?#]+\.m?js)\b/gi),
    ]);
    namedScripts.set(listing, new Set(sources.map(([, source]) => path.posix.basename(source).toLowerCase())));
  }
  return namedScripts.get(listing)!.has(path.posix.basename(name).toLowerCase());
}
