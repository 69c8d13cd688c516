// What a debugger needs of a source map: which of the site's files each source is, and its text.
import { pathToFileURL } from "node:url";
import { PAGE_SOURCE } from "../../../runtime/hosts/node/locate.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import type { Site } from "../../site/site.ts";
import type { OutputFiles } from "../output-folder.ts";
import { OWN } from "./plugin.ts";

interface BundleMap {
  sources: string[];
  sourcesContent?: (string | null)[];
  ignoreList?: number[];
}

/** The name of the page, include or module that a source stands for. Undefined if it is not the site's. */
export function nameOfSource(source: string): string | undefined {
  if (source.startsWith(PAGE_SOURCE)) return decodeURIComponent(source.slice(PAGE_SOURCE.length));
  return source.startsWith(`${OWN}:`) ? source.slice(OWN.length + 1) : undefined;
}

/**
 * Gives a build's maps the text of the site's files, since the build may be far from them. The names stay as they
 * are, so that a build does not show where it was made.
 */
export function addSourceText(files: OutputFiles, site: Site, pages: Iterable<PageOutput>): void {
  const texts = new Map<string, string>();
  for (const { map } of [...pages].flatMap((page) => [page, ...page.resources]))
    map?.sources.forEach((name, index) => texts.set(name, map.sourcesContent[index]));
  const textOf = (name: string): string => texts.get(name) ?? new TextDecoder().decode(site.readBytes(name));
  for (const [file, content] of files) {
    if (!file.endsWith(".mjs.map") || !(content instanceof Uint8Array)) continue;
    const map: BundleMap = JSON.parse(new TextDecoder().decode(content));
    const names = map.sources.map(nameOfSource);
    const sourcesContent = names.map((name) => (name === undefined ? null : textOf(name)));
    files.set(file, JSON.stringify({ ...map, sourcesContent, ignoreList: listUnnamed(names) }));
  }
}

/**
 * The comment that gives a script its map, with each source as a file on this machine.
 * `pathOf` gives the file of a source, if it has one, and `textOf` the text, if the file is not enough.
 */
export function toMapComment(
  json: string,
  pathOf: (source: string) => string | undefined,
  textOf: (source: string) => string | undefined,
): string {
  const map: BundleMap = JSON.parse(json);
  const texts = map.sources.map(textOf);
  const sources = map.sources.map((source) => {
    const file = pathOf(source);
    return file === undefined ? source : pathToFileURL(file).href;
  });
  const whole = { ...map, sources, sourcesContent: texts.map((text) => text ?? null), ignoreList: listUnnamed(texts) };
  return `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(whole)).toString("base64")}\n`;
}

/** A debugger steps over these, which are the runtime and generated code. */
function listUnnamed(known: readonly (string | undefined)[]): number[] {
  return known.flatMap((each, index) => (each === undefined ? index : []));
}
