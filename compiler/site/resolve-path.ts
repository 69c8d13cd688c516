import { posix } from "node:path";
import type { Site } from "./site.ts";

/** The paths from the site's root that a name may mean: beside each file of `from` in turn. May start with `..`. */
export function pathsFor(written: string, from: readonly string[]): string[] {
  if (/^\w[\w.-]*$/.test(written)) return from.map((file) => file.slice(0, file.lastIndexOf("/") + 1) + written);
  const name = written.replaceAll("\\", "/");
  if (name.startsWith("/")) return [posix.normalize(name.replace(/^\/+/, ""))];
  return from.map((file) => posix.join(posix.dirname(file), name));
}

export function isOutside(path: string): boolean {
  return path === ".." || path.startsWith("../");
}

/** The first of the paths that is a file. An exact match anywhere beats one in another letter case. */
export function resolvePaths(site: Site, paths: readonly string[]): string | undefined {
  let inOtherCase: string | undefined;
  for (const path of paths) {
    const found = isOutside(path) ? undefined : site.find(path);
    if (found === path) return found;
    inOtherCase ??= found;
  }
  return inOtherCase;
}
