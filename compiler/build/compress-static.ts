import zlib from "node:zlib";
import { type Coding, CODING_SUFFIXES, isCompressible } from "../../runtime/site/codings.ts";
import type { StaticFile } from "../../runtime/site/router.ts";
import type { Site } from "../site/site.ts";

const LEAST_BYTES = 256;
/** A copy must be at most this share of the file. */
const MOST_SHARE = 0.9;
/** Quality 9 saves another 1% and takes eight times as long, which a site of a thousand files would feel. */
const BROTLI_QUALITY = 6;

const COMPRESSORS: Record<Coding, (bytes: Uint8Array) => Uint8Array> = {
  br: (bytes) =>
    zlib.brotliCompressSync(bytes, {
      params: {
        [zlib.constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY,
        [zlib.constants.BROTLI_PARAM_SIZE_HINT]: bytes.length,
      },
    }),
  gzip: (bytes) => zlib.gzipSync(bytes, { level: 9 }),
};

const latestCopies = new WeakMap<Site, Map<string, Uint8Array>>();

/** Compresses the files that gain by it, and gives the table with the sizes of their copies. */
export function compressStaticFiles(site: Site, files: Record<string, StaticFile>): Record<string, StaticFile> {
  const copies = new Map<string, Uint8Array>();
  const described = Object.entries(files).map(([name, file]): [string, StaticFile] => {
    if (file.size < LEAST_BYTES || !isCompressible(file.type)) return [name, file];
    const bytes = site.readBytes(name);
    let compressed: StaticFile["compressed"];
    for (const coding of ["br", "gzip"] as const) {
      const copyName = name + CODING_SUFFIXES[coding];
      const copy = COMPRESSORS[coding](bytes);
      if (copy.length > bytes.length * MOST_SHARE || Object.hasOwn(files, copyName)) continue;
      copies.set(copyName, copy);
      compressed = { ...compressed, [coding]: copy.length };
    }
    return [name, { ...file, compressed }];
  });
  latestCopies.set(site, copies);
  return Object.fromEntries(described);
}

/** The copies that `compressStaticFiles` last made of the site's files, by their path in the output folder. */
export function compressedCopies(site: Site, suffix = ""): [string, Uint8Array][] {
  return [...(latestCopies.get(site) ?? [])].map(([name, bytes]) => [`public/${name}${suffix}`, bytes]);
}
