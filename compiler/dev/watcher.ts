import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { BUILD_MARKER, nameWithin } from "../site/files.ts";
import { stampOf } from "./inputs.ts";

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
  #timer: NodeJS.Timeout | undefined;

  constructor(root: string, onChange: (names: string[]) => void, log: (line: string) => void) {
    this.#root = root;
    this.#onChange = onChange;
    const ignored = (file: string, stats?: fs.Stats): boolean =>
      /(^|\/)(\.|node_modules(\/|$))/.test(nameWithin(root, file) ?? "") ||
      (!!stats?.isDirectory() && fs.existsSync(path.join(file, BUILD_MARKER)));
    this.#events = watch(root, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true });
    this.#events.on("error", (error) => log(`a save may go unnoticed: ${String(error)}`));
    this.#events.on("all", (event, file) => {
      if (event.endsWith("Dir")) return;
      this.#changed.add(nameWithin(root, file)!);
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#takeChanges(), SETTLING_MILLISECONDS);
    });
    this.ready = once(this.#events, "ready").catch(() => {});
  }

  close(): Promise<void> {
    clearTimeout(this.#timer);
    return this.#events.close();
  }

  #takeChanges(): void {
    const names = [...this.#changed];
    this.#changed.clear();
    setTimeout(() => this.#events.closed || this.#tell(names), SECOND_LOOK_MILLISECONDS).unref();
    this.#tell(names);
  }

  #tell(names: readonly string[]): void {
    const news = names.filter((name) => {
      const [told, stamp] = [this.#toldStamps.get(name), stampOf(path.join(this.#root, name))];
      this.#toldStamps.set(name, stamp);
      return stamp !== told;
    });
    if (news.length > 0) this.#onChange(news);
  }
}
