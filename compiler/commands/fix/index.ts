import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { SourceFile } from "../../diagnostics/source-file.ts";
import type { Site } from "../../site/site.ts";
import { editBytes } from "./bytes.ts";
import { type Examined, findFixes, TITLES } from "./find-fixes.ts";
import { applyEdits, combine } from "./fix.ts";

export interface FixedFile {
  before: SourceFile;
  after: SourceFile;
  bytes: Uint8Array;
}

export interface FixedSite {
  files: FixedFile[];
  fixes: number;
  /** What is still to be edited by hand, at its place in the fixed files. */
  left: Diagnostic[];
}

/** One fix may uncover the next: a page with a faulty META is not read any further. */
const MOST_ROUNDS = 10;

/**
 * Works out every file of a site as it is with all fixes made. It writes nothing.
 * @example for (const { after, bytes } of fixSite(site).files) fs.writeFileSync(path.join(site.root, after.name), bytes);
 */
export function fixSite(site: Site): FixedSite {
  const files = new Map<string, FixedFile>();
  const edited: Site = { ...site, read: (name, report) => files.get(name)?.after ?? site.read(name, report) };
  const bytesOf = ({ name }: SourceFile): Uint8Array => files.get(name)?.bytes ?? site.readBytes(name);
  const editable = new Map<string, boolean>();
  const canEdit = (file: SourceFile): boolean =>
    editable.get(file.name) ?? editable.set(file.name, !!editBytes(bytesOf(file), file.text, [])).get(file.name)!;
  const known = new Map<string, Examined>();
  let count = 0;
  for (let round = 0; ; round++) {
    const found = findFixes(edited, undefined, known);
    const { fixes, edits } = combine(found.fixes.filter((fix) => fix.edits.every(({ span }) => canEdit(span.file))));
    if (fixes.length === 0 || round === MOST_ROUNDS) {
      const left = found.diagnostics.filter(
        ({ code, severity }) =>
          code in TITLES || /^(value-is-quoted|uncertain-place)$/.test(code) || severity === "error",
      );
      return { files: [...files.values()], fixes: count, left };
    }
    count += fixes.length;
    for (const file of new Map(edits.map(({ span }) => [span.file.name, span.file])).values()) {
      for (const [name, page] of known) if (page.files.has(file.name)) known.delete(name);
      const own = edits.filter(({ span }) => span.file.name === file.name);
      files.set(file.name, {
        before: files.get(file.name)?.before ?? file,
        after: new SourceFile(file.name, applyEdits(file.text, own)),
        bytes: editBytes(bytesOf(file), file.text, own)!,
      });
    }
  }
}
