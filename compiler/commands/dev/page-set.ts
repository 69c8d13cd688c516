import { withFamilies } from "../../families/index.ts";
import { type CompileResult, compilePage } from "../../page/index.ts";
import type { PageOutput } from "../../page/emit/index.ts";
import { listEjected } from "../../site/ejected.ts";
import { listPages } from "../../site/load-site.ts";
import type { Site } from "../../site/site.ts";
import { Inputs } from "./inputs.ts";

/** A site's pages, each compiled again only when something that went into it has changed. */
export class PageSet {
  /** Pages that are new or out of date. */
  readonly stale = new Set<string>();
  readonly #site: Site;
  readonly #entries = new Map<string, { result: CompileResult; inputs: Inputs }>();
  readonly #onCompiled: (name: string, result: CompileResult) => void;

  constructor(site: Site, onCompiled: (name: string, result: CompileResult) => void) {
    this.#site = site;
    this.#onCompiled = onCompiled;
    this.relist();
  }

  /** Looks at the disk, so it is right even where no watcher has told of a save. */
  get(name: string): CompileResult {
    const known = this.#entries.get(name);
    if (known && !this.stale.has(name) && !known.inputs.isEdited()) return known.result;
    const inputs = new Inputs(this.#site);
    this.stale.delete(name);
    const result = compilePage(withFamilies(inputs.site), name);
    this.#entries.set(name, { result, inputs });
    this.#onCompiled(name, result);
    return result;
  }

  /** Tells whether any page is made from that file. */
  noteEdit(file: string): boolean {
    const users = [...this.#entries].filter(([, { inputs }]) => inputs.has(file));
    for (const [name, { inputs }] of users) if (inputs.isEdited()) this.stale.add(name);
    return users.length > 0;
  }

  /** Takes in files that have come or gone, and tells whether that matters to any page. */
  relist(): boolean {
    const names = new Set(listPages(this.#site));
    const gone = [...this.#entries.keys(), ...this.stale].filter((name) => !names.has(name));
    for (const name of gone) {
      this.#entries.delete(name);
      this.stale.delete(name);
    }
    for (const name of names) if (this.#entries.get(name)?.inputs.findsOtherFiles() ?? true) this.stale.add(name);
    for (const file of listEjected(this.#site)) {
      const name = file.slice(0, -3);
      if (!this.#entries.get(name)?.inputs.has(file)) this.stale.add(name);
    }
    return gone.length > 0 || this.stale.size > 0;
  }

  outputs(): PageOutput[] {
    return [...this.#entries.values()].flatMap(({ result }) => result.output ?? []);
  }

  /** Whether some page includes or executes the file. */
  isIncluded(file: string): boolean {
    for (const { result } of this.#entries.values()) if (result.includes.has(file)) return true;
    return false;
  }

  /** Whether a page is only a part of another, and so has no route and no errors of its own. */
  isPart(name: string): boolean {
    if (this.#entries.get(name)?.result.output) return false;
    return [...this.#entries].some(
      ([whole, { result }]) => result.includes.has(name) && (result.output || !this.isIncluded(whole)),
    );
  }
}
