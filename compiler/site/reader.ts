import fs from "node:fs";
import path from "node:path";
import { unreadableFile } from "../diagnostics/catalogue/site.ts";
import { Report } from "../diagnostics/diagnostic.ts";
import { type Decoded, decodeFile, takeAsUtf8 } from "./decode.ts";
import type { Site } from "./site.ts";
import { SourceFile } from "../diagnostics/source-file.ts";

/** Reads and decodes a folder's files, and gives the same object for each until it changes. */
export function createReader(root: string, ofOldFiles: string | undefined): Site["read"] {
  /** Most files are read once, so a file gets its stamp only on the second time. */
  const cache = new Map<string, { decoded: Decoded; stamp: string | undefined }>();

  function load(name: string): Decoded {
    const location = root + path.sep + name;
    // TypeScript, such as an ejected page, is today's.
    const encoding = /\.m?ts$/.test(name) ? undefined : ofOldFiles;
    const known = cache.get(name);
    const stamp = known && stampOf(location);
    if (stamp && known.stamp === stamp) return known.decoded;
    const decoded =
      (encoding ? undefined : takeAsUtf8(name, fs.readFileSync(location, "utf8"))) ??
      decodeFile(name, fs.readFileSync(location), encoding);
    const isSame =
      known?.decoded.file.text === decoded.file.text && known.decoded.faults.length === decoded.faults.length;
    cache.set(name, { decoded: isSame ? known.decoded : decoded, stamp });
    return isSame ? known.decoded : decoded;
  }

  return (name, report) => {
    try {
      const { file, faults } = load(name);
      report.add(...faults);
      return file;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (!code) throw error;
      const file = new SourceFile(name, "");
      report.add(unreadableFile(file.span(0), code));
      return file;
    }
  };
}

/** The site as it stands: each file is read once, so a save in the middle of a build reaches all its pages or none. */
export function holdStill(site: Site): Site {
  const held = new Map<string, Decoded>();
  return {
    ...site,
    read(name, report) {
      let decoded = held.get(name);
      if (!decoded) {
        const own = new Report();
        held.set(name, (decoded = { file: site.read(name, own), faults: own.all }));
      }
      report.add(...decoded.faults);
      return decoded.file;
    },
  };
}

/** Changes whenever the file does. Empty if there is none. */
export function stampOf(file: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = fs.statSync(file);
    return `${mtimeMs} ${ctimeMs} ${size}`;
  } catch {
    return "";
  }
}
