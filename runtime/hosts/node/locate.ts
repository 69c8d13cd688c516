import type { SourceMap } from "node:module";
import type { SiteContext } from "../../support/settings.ts";

/** In a bundle's source maps, pages and includes are this and then their encoded name. */
export const PAGE_SOURCE = "atp:///";

/**
 * Finds the page code on an error's stack. `readMap` gives the source map of a script by its URL,
 * or undefined; it is asked only when a page has failed, and once for each script.
 */
export function createLocator(readMap: (url: string) => string | undefined): SiteContext["locate"] {
  const maps = new Map<string, SourceMap | undefined>();

  function locateFrame(url: string, line: number, column: number): string | undefined {
    // Under --enable-source-maps, Node has done the work.
    if (url.startsWith(PAGE_SOURCE)) return `${decodeURIComponent(url.slice(PAGE_SOURCE.length))}:${line}:${column}`;
    if (!maps.has(url)) {
      const text = readMap(url);
      if (text === undefined) return undefined;
      maps.set(url, new (process.getBuiltinModule("node:module").SourceMap)(JSON.parse(text)));
    }
    const entry = maps.get(url)!.findEntry(line - 1, column - 1);
    if (!("originalSource" in entry) || entry.generatedLine !== line - 1) return undefined;
    if (!entry.originalSource?.startsWith(PAGE_SOURCE)) return undefined;
    return locateFrame(entry.originalSource, entry.originalLine + 1, entry.originalColumn + 1);
  }

  return (error, positions = []) => {
    try {
      const { stack = "", message } = error as Error;
      // The message may quote a visitor's text, which is not to be taken for a frame.
      const frames = message ? stack.replace(message, "") : stack;
      for (const [, url, line, column] of frames.matchAll(/^ +at .*?((?:file|atp):\/\/.+):(\d+):(\d+)\)?$/gm)) {
        const position = locateFrame(url, Number(line), Number(column));
        if (position) positions.push(position);
      }
    } catch {
      // A page can throw anything, and a deployment can leave the maps out. The page's name is then all that is logged.
    }
    return positions[0];
  };
}

let findMap = (url: string): string => url;

/** For a build whose files may move while it is served. */
export function redirectMaps(find: typeof findMap): void {
  findMap = find;
}

/** The source map that lies beside a script, if there is one. */
export function readMapBeside(url: string): string | undefined {
  // Importing `node:fs` as an ES module would load all its parts at start-up.
  const fs = process.getBuiltinModule("node:fs");
  const map = new URL(findMap(`${url}.map`));
  return fs.existsSync(map) ? fs.readFileSync(map, "utf8") : undefined;
}
