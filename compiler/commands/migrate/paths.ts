import path from "node:path";
import type { Site } from "../../site/site.ts";

/** A `Filemap`: the URLs under `prefix` came from `folder` of the old machine. */
export interface Filemap {
  prefix: string;
  folder: string;
}

/**
 * Where a mapped folder is in the new site: `""` for its root, or such as `/shop`. Undefined if it is another site's.
 * In doubt it is the root, which protects too much rather than too little.
 */
export function locate({ prefix, folder }: Filemap, all: readonly Filemap[], site: Site): string | undefined {
  const hasFolder = (name: string): boolean => site.list().some((file) => `/${file}`.startsWith(`${name}/`));
  const isSite = (each: string): boolean => path.posix.basename(each) === path.basename(site.root);
  if (isSite(folder)) return "";
  const parts = folder.split("/").filter(Boolean);
  const inSite = [...parts.map((_, i) => `/${parts.slice(i).join("/")}`), prefix].find(
    (name) => name && hasFolder(name),
  );
  return inSite ?? (all.some((other) => isSite(other.folder)) ? undefined : "");
}

/** The keys of `paths` that cover all that a region's pattern did, now that each folder is served where it lies. */
export function keysFor(region: string, filemaps: readonly Filemap[], site: Site): string[] {
  // What a variable or a command would have given is not known, so it may be anything.
  const pattern = region
    .replace(/\$(\{.*?\}|\w+(\(.*?\))?)|\[[^\]]*\s.*\]/g, "*")
    .replace(/\[.*?\]/g, "?")
    .replace(/\\(.)/g, "$1")
    .replace(/^[^/*]/, "/$&");
  const moved = filemaps.flatMap((filemap) => {
    const place = locate(filemap, filemaps, site);
    return place === undefined ? [] : remainders(pattern, filemap.prefix).map((rest) => place + rest);
  });
  const keys = [...new Set([...moved, pattern].map((key) => key.replace(/\*+/g, "*") || "/"))];
  return keys.includes("/*") ? ["/*"] : keys;
}

/** What is left of a pattern, in each way that it can match a folder's path. */
function remainders(pattern: string, folder: string): string[] {
  if (pattern.startsWith("*") && folder !== "") {
    return [
      ...new Set([pattern, ...[...folder].flatMap((_, i) => remainders(pattern.replace(/^\*+/, ""), folder.slice(i)))]),
    ];
  }
  if (folder !== "")
    return pattern[0] === folder[0] || pattern[0] === "?" ? remainders(pattern.slice(1), folder.slice(1)) : [];
  if (pattern === "*") return ["/*"];
  return /^([/*?]|$)/.test(pattern) ? [pattern.replace(/^\?/, "/")] : [];
}
