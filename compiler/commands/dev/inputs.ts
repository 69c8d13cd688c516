import path from "node:path";
import { stampOf } from "../../site/reader.ts";
import type { Site } from "../../site/site.ts";

/** A file's name in the site. That of a module outside it starts with `..`, or on another drive is its path. */
export function nameFrom(root: string, file: string): string {
  return path.relative(root, path.resolve(root, file)).split(path.sep).join("/");
}

/** All that one piece of work asked of a site, so that it can tell when it would come out differently. */
export class Inputs {
  /** Give this to the work in place of the site. */
  readonly site: Site;
  readonly #real: Site;
  readonly #stamps = new Map<string, string>();
  readonly #found = new Map<string, string | undefined>();
  #listing: readonly string[] | undefined;

  constructor(site: Site) {
    this.#real = site;
    this.site = {
      ...site,
      list: () => (this.#listing = site.list()),
      find: (name) => this.#found.set(name, site.find(name)).get(name),
      read: (name, report) => site.read(this.add(name), report),
      readBytes: (name) => site.readBytes(this.add(name)),
    };
  }

  add(name: string): string {
    if (!this.#stamps.has(name)) this.#stamps.set(name, this.#stampOf(name));
    return name;
  }

  has(name: string): boolean {
    return this.#stamps.has(name);
  }

  names(): string[] {
    return [...this.#stamps.keys()];
  }

  isEdited(): boolean {
    return [...this.#stamps].some(([name, stamp]) => this.#stampOf(name) !== stamp);
  }

  findsOtherFiles(): boolean {
    const site = this.#real;
    if (this.#listing && this.#listing !== site.list()) return true;
    return [...this.#found].some(([name, found]) => site.find(name) !== found);
  }

  #stampOf(name: string): string {
    return stampOf(path.resolve(this.#real.root, name));
  }
}
