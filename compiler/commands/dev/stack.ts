import { SourceMap } from "node:module";
import { pathToFileURL } from "node:url";
import type { SiteContext } from "../../../runtime/support/settings.ts";

interface Script {
  /** Parsed only when a stack passes through it. */
  map: string | SourceMap;
  /** The name in the site of one of the map's sources; undefined for the runtime's. */
  nameOf(source: string): string | undefined;
  isPage: boolean;
}

/** Reads the stacks of errors. Unlike a build, it also lists the calls in the site's own modules. */
export class Stacks {
  /** By URL and by path, since stacks may show either. */
  readonly #scripts = new Map<string, Script>();

  /** By path and by URL. Under `--enable-source-maps`, stacks show these in place of the script that holds them. */
  readonly #modules = new Map<string, string>();

  addModule(file: string, name: string): void {
    this.#modules.set(file, name).set(pathToFileURL(file).href, name);
  }

  add(url: string, script: Script): void {
    for (const key of [url, decodeURIComponent(new URL(url).pathname)]) this.#scripts.set(key, script);
  }

  readonly locate: SiteContext["locate"] = (error, positions = []) => {
    let inPage: string | undefined;
    for (const [, url, line, column] of framesOf(error).matchAll(
      /^ +at (?:async )?(?:[^(]*\()?(.+):(\d+):(\d+)\)?$/gm,
    )) {
      if (this.#modules.has(url)) positions.push(`${this.#modules.get(url)}:${line}:${column}`);
      const script = this.#scripts.get(url);
      if (!script) continue;
      if (typeof script.map === "string") script.map = new SourceMap(JSON.parse(script.map));
      const entry = script.map.findEntry(Number(line) - 1, Number(column) - 1);
      if (!("originalSource" in entry) || entry.generatedLine !== Number(line) - 1) continue;
      const name = entry.originalSource && script.nameOf(entry.originalSource);
      if (!name) continue;
      positions.push(`${name}:${entry.originalLine + 1}:${entry.originalColumn + 1}`);
      if (script.isPage) inPage ??= positions.at(-1);
    }
    return inPage;
  };
}

function framesOf(error: unknown): string {
  try {
    const { stack = "", message } = error as Error;
    // The message may quote a visitor's text, which is not to be taken for a frame.
    return String(message ? stack.replace(message, "") : stack);
  } catch {
    // A page can throw anything.
    return "";
  }
}
