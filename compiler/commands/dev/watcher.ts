import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { BUILD_MARKER, nameWithin } from "../../site/files.ts";
import { stampOf } from "../../site/reader.ts";
import { nameFrom } from "./inputs.ts";

/** An editor's save is often several writes. */
const SETTLING_MILLISECONDS = 15;
/** For 50 ms after a change, chokidar drops any other change to that file, such as a formatter's. */
const SECOND_LOOK_MILLISECONDS = 75;

/** Tells of the files in a site's folder that are saved, added or removed: once for each state that it finds one in. */
export class Watcher {
  readonly ready: Promise<unknown>;
  readonly #root: string;
  readonly #onChange: (names: string[]) => void;
  readonly #events: FSWatcher;
  readonly #changed = new Set<string>();
  readonly #toldStamps = new Map<string, string>();
  readonly #newFolders = new Set<string>();
  readonly #outside = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(root: string, onChange: (names: string[]) => void, log: (line: string) => void) {
    this.#root = root;
    this.#onChange = onChange;
    const ignored = (file: string, stats?: fs.Stats): boolean => this.#isIgnored(file, stats);
    this.#events = watch(root, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true });
    this.#events.on("error", (error) => log(`a save may go unnoticed: ${String(error)}`));
    this.#events.on("all", (event, file) => {
      if (event === "addDir") this.#noteFolder(file);
      else if (event === "unlinkDir") this.#newFolders.delete(file);
      else this.#noteFile(file);
    });
    this.ready = once(this.#events, "ready").catch(() => {});
  }

  /** Also watches those of these files that lie outside the site. */
  follow(names: readonly string[]): void {
    const files = names.map((name) => path.resolve(this.#root, name));
    for (const file of files.filter((each) => nameWithin(this.#root, each) === undefined && !this.#outside.has(each))) {
      this.#outside.add(file);
      this.#events.add(file);
    }
  }

  close(): Promise<void> {
    clearTimeout(this.#timer);
    return this.#events.close();
  }

  #isIgnored(file: string, entry?: { isDirectory(): boolean }): boolean {
    return (
      /(^|\/)(\.|node_modules(\/|$))/.test(nameWithin(this.#root, file) ?? "") ||
      (!!entry?.isDirectory() && fs.existsSync(path.join(file, BUILD_MARKER)))
    );
  }

  #noteFile(file: string): void {
    this.#changed.add(nameFrom(this.#root, file));
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#takeChanges(), SETTLING_MILLISECONDS);
  }

  /** chokidar reads a new folder before it watches it, and misses what arrives in between. */
  #noteFolder(folder: string): void {
    this.#newFolders.add(folder);
    this.#lookAgain(() => {
      if (this.#isIgnored(folder, { isDirectory: () => true })) return;
      for (const entry of entriesOf(folder)) {
        const file = path.join(folder, entry.name);
        const name = nameWithin(this.#root, file)!;
        const isKnown = this.#newFolders.has(file) || this.#changed.has(name) || this.#toldStamps.get(name);
        if (isKnown || this.#isIgnored(file, entry)) continue;
        this.#events.add(file);
        if (entry.isDirectory()) this.#noteFolder(file);
        else this.#noteFile(file);
      }
    });
  }

  #takeChanges(): void {
    const names = [...this.#changed];
    this.#changed.clear();
    this.#lookAgain(() => this.#tell(names));
    this.#tell(names);
  }

  #lookAgain(look: () => void): void {
    setTimeout(() => this.#events.closed || look(), SECOND_LOOK_MILLISECONDS).unref();
  }

  #tell(names: readonly string[]): void {
    const news = names.filter((name) => {
      const [told, stamp] = [this.#toldStamps.get(name), stampOf(path.resolve(this.#root, name))];
      this.#toldStamps.set(name, stamp);
      return stamp !== told;
    });
    if (news.length > 0) this.#onChange(news);
  }
}

/** None if the folder has gone again. */
function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
