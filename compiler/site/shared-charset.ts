// Old sites name their charset once, in the page or in its header include, for all the files that make up the page.
import { Report } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/source-file.ts";
import { declaredEncoding, type Decoded, decodeFile } from "./decode.ts";
import { pathsFor, resolvePaths } from "./resolve-path.ts";
import type { Site } from "./site.ts";

const DIRECTIVE = /<!--\s*#include\s+(file|virtual)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+?)(?=\s|-->))/gi;

/** By the file as it was guessed at, so that each reading stays the same object until the file changes. */
const readings = new WeakMap<SourceFile, Map<string, Decoded>>();

/** Reads a file that is part of `page`. If it names no charset, it takes that of the page or the page's includes. */
export function readWithin(site: Site, name: string, page: string, report: Report): SourceFile {
  const own = new Report();
  const file = site.read(name, own);
  const charset = own.all.some(({ code }) => code === "guessed-encoding") ? findCharset(site, page) : undefined;
  if (charset) {
    const known = readings.get(file) ?? readings.set(file, new Map()).get(file)!;
    if (!known.has(charset)) known.set(charset, decodeFile(name, site.readBytes(name), charset));
    // Bytes that the charset cannot hold show that this file is not in it.
    if (known.get(charset)!.faults.length === 0) return known.get(charset)!.file;
  }
  report.add(...own.all);
  return file;
}

/** The first that is named, in the page and then in its includes. Tags read alike in any encoding that is guessed. */
function findCharset(site: Site, page: string): string | undefined {
  const names = new Set([page]);
  for (const name of names) {
    const { text } = site.read(name, new Report());
    const charset = declaredEncoding(text);
    if (charset) return charset;
    for (const [, kind, double, single, bare] of text.matchAll(DIRECTIVE)) {
      const from = kind.toLowerCase() === "virtual" ? [""] : [name, page];
      const found = resolvePaths(site, pathsFor((double ?? single ?? bare).trim(), from));
      if (found !== undefined) names.add(found);
    }
  }
  return undefined;
}
