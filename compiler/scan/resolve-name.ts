import { posix } from "node:path";
import type { Site } from "../site/site.ts";

/** The paths from the site's root that a name may mean: beside each file of `from` in turn. May start with `..`. */
export function pathsFor(written: string, from: readonly string[]): string[] {
  const name = written.replaceAll("\\", "/");
  if (name.startsWith("/")) return [posix.normalize(name.replace(/^\/+/, ""))];
  return from.map((file) => posix.join(posix.dirname(file), name));
}

export function isOutside(path: string): boolean {
  return path === ".." || path.startsWith("../");
}

/** The file that a name means. An exact match anywhere beats one in another letter case. */
export function resolveName(site: Site, written: string, from: readonly string[]): string | undefined {
  const paths = pathsFor(written, from).filter((path) => !isOutside(path));
  const found = paths.map((path) => site.find(path));
  return found.find((name, i) => name === paths[i]) ?? found.find((name) => name !== undefined);
}
