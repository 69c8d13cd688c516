import { execFile } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { writeFolder } from "../../build/output-folder.ts";
import { RESOURCES, sourceFolder } from "../../build/source-folder.ts";
import { typeError, typesNotFollowed } from "../../diagnostics/catalogue/check.ts";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import type { Site } from "../../site/site.ts";
import type { Span } from "../../diagnostics/source-file.ts";

/** A limit of tsc's, and no fault of the page's. */
const TOO_LARGE = "2563";

/** Has tsc check the pages' modules, and gives its findings at their places in the pages. */
export async function checkTypes(site: Site, pages: ReadonlyMap<string, PageOutput>): Promise<Diagnostic[]> {
  if (pages.size === 0) return [];
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"));
  try {
    writeFolder(folder, sourceFolder(site, pages));
    const printed = await runTsc(folder);
    const modules = new Map([...pages].map(([name, { map }]) => [`${name}.ts`, map]));
    for (const { module, map } of [...pages.values()].flatMap(({ resources }) => resources))
      if (map) modules.set(`${RESOURCES}/${module}`, map);
    const maps = new Map<string, TraceMap>();
    return [...printed.matchAll(/^(.+\.ts)\((\d+),(\d+)\): error TS(\d+): (.*)$/gm)].map(
      ([, name, line, column, code, text]) => {
        const map = modules.get(name);
        if (!map) throw new Error(`tsc found fault with a file that is no page:\n${printed}`);
        if (!maps.has(name)) maps.set(name, new TraceMap({ ...map, version: 3 }));
        const span = spanAt(
          site,
          pages.has(name.slice(0, -3)) ? name.slice(0, -3) : map.sources[0],
          maps.get(name)!,
          Number(line),
          Number(column),
        );
        return code === TOO_LARGE ? typesNotFollowed(span) : typeError(span, ...reword(text, span));
      },
    );
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function runTsc(cwd: string): Promise<string> {
  const tsc = path.join(path.dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [tsc, "-p", ".", "--pretty", "false"], { cwd, maxBuffer: Infinity }, (error, stdout) => {
      if (error && !/\): error TS/.test(stdout)) reject(new Error(`tsc did not run: ${stdout}`, { cause: error }));
      else resolve(stdout);
    });
  });
}

/** A type with no name is spelt out in full, which tells a page's author nothing. */
function reword(text: string, { file, start }: Span): [message: string, meant: string | undefined] {
  const [, statement, meant] = /^(.*?)\.?(?: Did you mean '(.*)'\?)?$/.exec(text)!;
  const [, member, type] = /^Property '(.*?)' does not exist on type '(.*)'$/.exec(statement) ?? [];
  if (!member) return [statement[0].toLowerCase() + statement.slice(1), meant];
  const name = /^(\w+)(?:$| &)/.exec(type)?.[1];
  const written = /([\w$]+(?:\.[\w$]+)*)\.$/.exec(file.text.slice(Math.max(0, start - 80), start))?.[1];
  return [`${(name !== "Atp" && name) || (written ?? "this object")} has no member ${member}`, meant];
}

function spanAt(site: Site, page: string, map: TraceMap, line: number, column: number): Span {
  const origin = originalPositionFor(map, { line, column: column - 1 });
  const file = site.read(origin.source ?? page, new Report());
  if (origin.source === null) return file.span(0);
  return file.nameAt(file.lineStarts[origin.line - 1] + origin.column);
}
