/** A Worker cannot read a source map, so the build adds this to each page's script, as the export `positions`. */
export interface Positions {
  /** The script's file name. */
  script: string;
  sources: string[];
  /** JSON: for each line of the script, its runs as [column, source, line, column], counted from 1. */
  lines: string;
}

/** Finds the page code on an error's stack, as `SiteContext.locate` does. */
export function locateIn(
  modules: Iterable<{ positions?: Positions | Positions[] }>,
  error: unknown,
  found: string[] = [],
): string | undefined {
  try {
    const pages = [...modules].flatMap(({ positions }) => positions ?? []);
    const { stack = "", message } = error as Error;
    // The message may quote a visitor's text, which is not to be taken for a frame.
    for (const [, script, line, column] of stack.replace(message, "").matchAll(/([\w.-]+):(\d+):(\d+)\)?$/gm)) {
      const page = pages.find((positions) => positions.script === script);
      const runs: number[][] | undefined = page && JSON.parse(page.lines)[Number(line) - 1];
      const run = runs?.findLast(([start]) => start <= Number(column));
      if (run?.[2]) found.push(`${page!.sources[run[1]]}:${run[2]}:${run[3]}`);
    }
  } catch {
    // A page can throw anything. Its name is then all that is logged.
  }
  return found[0];
}
