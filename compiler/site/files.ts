import fs from "node:fs";
import path from "node:path";
import { isExcluded } from "./exclude.ts";

/** The file that marks a folder as the output of a build. */
export const BUILD_MARKER = "atpc-build.json";

/** The files of one site's folder. The listing is taken once; `root` has no links in it. */
export class SiteFiles {
  readonly #root: string;
  #names: string[] | undefined;
  #kept: readonly string[] | undefined;
  #exact: Set<string> | undefined;
  #byLowerCase: Map<string, string> | undefined;

  constructor(root: string) {
    this.#root = root;
  }

  list(): readonly string[] {
    return (this.#names ??= [...this.#walk("", [this.#root])].sort());
  }

  /** The listing less what the site's `exclude` setting names. `find` still finds those. */
  listWithout(exclude: readonly string[]): readonly string[] {
    return (this.#kept ??= this.list().filter((name) => !isExcluded(exclude, name)));
  }

  find(name: string): string | undefined {
    if (this.#exact?.has(name)) return name;
    // The direct look spares a single page the listing of all that lies round it.
    if (this.#isFileAsSpelt(name)) {
      (this.#exact ??= new Set()).add(name);
      return name;
    }
    this.#byLowerCase ??= new Map(
      this.list()
        .toReversed()
        .map((each) => [each.toLowerCase(), each]),
    );
    return this.#byLowerCase.get(name.toLowerCase());
  }

  #isFileAsSpelt(name: string): boolean {
    const target = this.#follow(name);
    if (!target?.stats.isFile() || name.startsWith("../")) return false;
    // Where the file system ignores letter case, the real path tells the true spelling.
    const real = nameWithin(this.#root, target.real)!;
    return real === name || real.toLowerCase() !== name.toLowerCase() || this.list().includes(name);
  }

  *#walk(folder: string, ancestors: readonly string[]): Generator<string> {
    const entries = readFolder(path.join(this.#root, folder), folder === "");
    if (folder && entries.some(({ name }) => name === BUILD_MARKER)) return;
    for (const entry of entries) {
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      const name = folder + entry.name;
      const target = entry.isSymbolicLink()
        ? this.#follow(name)
        : { stats: entry, real: entry.isFile() ? "" : path.join(ancestors.at(-1)!, entry.name) };
      if (target?.stats.isFile()) yield name;
      else if (target?.stats.isDirectory() && !ancestors.includes(target.real)) {
        yield* this.#walk(`${name}/`, [...ancestors, target.real]);
      }
    }
  }

  #follow(name: string): { stats: fs.Stats; real: string } | undefined {
    try {
      const real = fs.realpathSync.native(path.join(this.#root, name));
      return nameWithin(this.#root, real) === undefined ? undefined : { stats: fs.statSync(real), real };
    } catch {
      return undefined;
    }
  }
}

/** An absolute path as a name from `root`; undefined if it lies outside. */
export function nameWithin(root: string, file: string): string | undefined {
  const name = path.relative(root, file).split(path.sep).join("/");
  return name === ".." || name.startsWith("../") || path.isAbsolute(name) ? undefined : name;
}

/** A folder that is closed to us, such as `lost+found`, holds nothing of the site. */
function readFolder(folder: string, isRoot: boolean): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (isRoot) throw error;
    return [];
  }
}
