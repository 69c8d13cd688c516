import { posix } from "node:path";
import { closest } from "../site/closest.ts";
import type { Site } from "../site/site.ts";

/** What to write for a file that is not there: one of that name in another folder, else one of nearly that name. */
export function suggestFile(site: Site, written: string, from: string | undefined): string | undefined {
  const path = written.replaceAll("\\", "/");
  const spell = (name: string): string =>
    from === undefined || path.startsWith("/") ? `/${name}` : posix.relative(`/${posix.dirname(from)}`, `/${name}`);
  const { name: stem, ext, base } = posix.parse(path.toLowerCase());
  const files = site
    .list()
    .filter((name) => name !== from)
    .map((name) => ({ spelt: spell(name), ...posix.parse(name.toLowerCase()) }));
  // An extension that all share would make any two short names seem alike.
  const nearStem = closest(stem, new Set(files.filter((file) => file.ext === ext).map(({ name }) => name)));
  const tiers = [
    files.filter((file) => file.base === base),
    files.filter((file) => stem.length > 2 && file.ext === ext && file.name === nearStem),
    files.filter((file) => file.name === stem),
  ];
  const names = tiers.find((tier) => tier.length > 0)?.map(({ spelt }) => spelt) ?? [];
  return closest(path, names) ?? names.toSorted((a, b) => a.length - b.length)[0];
}
