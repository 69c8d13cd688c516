import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, Report } from "../../diagnostics/diagnostic.ts";
import { SourceFile } from "../../diagnostics/source-file.ts";
import { withFamilies } from "../../families/index.ts";
import type { LinkedSite } from "../../page/family.ts";
import { type CompileResult, compilePage } from "../../page/index.ts";
import { scanPage } from "../../page/scan/index.ts";
import { CONFIG_FILE } from "../../site/config.ts";
import { nameWithin } from "../../site/files.ts";
import { findSiteRoot, isPageName, listPages, loadSite } from "../../site/load-site.ts";
import { stampOf } from "../../site/reader.ts";

export interface Compiled extends CompileResult {
  /** The page and its includes, as they were read. */
  files: SourceFile[];
}

/** The folder of a file's site. With no `atp.config.json` above it, that is the folder that the user has opened. */
export function findFolder(file: string, opened: readonly string[]): string {
  const nearest = findSiteRoot(file);
  if (fs.existsSync(path.join(nearest, CONFIG_FILE))) return nearest;
  return opened.filter((folder) => nameWithin(folder, file)).sort((a, b) => b.length - a.length)[0] ?? nearest;
}

/** A site that stays open while it is edited. It reads unsaved text, and knows which pages use which files. */
export class Project {
  /** As the editor spells it, which `site.root` may not. */
  readonly folder: string;
  /** A new object after each `reload`. */
  site!: LinkedSite;
  /** Of the configuration and the globals. */
  faults!: Diagnostic[];
  readonly #options: object;
  readonly #unsaved = new Map<string, SourceFile>();
  readonly #compiled = new Map<string, Compiled>();
  /** The files that any page may depend on, such as DDL and the schema, with their stamps. */
  readonly #shared = new Map<string, string>();
  /** By file, the pages that include or execute it. Made on first need, and then kept up page by page. */
  #users: Map<string, Set<string>> | undefined;
  readonly #parts = new Map<string, ReadonlySet<string>>();
  #onRead: ((name: string) => void) | undefined;

  constructor(folder: string, options: Pick<LinkedSite, "hasCertainTypes"> = {}) {
    this.folder = folder;
    this.#options = options;
    this.reload();
  }

  /** Forgets all that came from the disk. */
  reload(): void {
    const report = new Report();
    const saved = loadSite(this.folder, report);
    this.faults = report.all;
    this.site = withFamilies({
      ...saved,
      ...this.#options,
      find: (name) => (this.#unsaved.has(name) ? name : saved.find(name)),
      read: (name, faults) => {
        this.#onRead?.(name);
        const unsaved = this.#unsaved.get(name);
        // The file on disk also has the faults of its encoding.
        return unsaved && unsaved.text !== saved.read(name, new Report()).text ? unsaved : saved.read(name, faults);
      },
    });
    for (const each of [this.#compiled, this.#shared, this.#parts]) each.clear();
    this.#users = undefined;
    this.#share(CONFIG_FILE);
    if (saved.config.globals) this.#share(saved.config.globals);
  }

  /** Reloads if a file that all pages share has changed. Not every editor says so. */
  refresh(): void {
    if ([...this.#shared].some(([name, stamp]) => stampOf(this.pathOf(name)) !== stamp)) this.reload();
  }

  /** Sets the text that an editor has for a file, or goes back to the disk. */
  edit(name: string, text: string | undefined): void {
    if (text === this.#unsaved.get(name)?.text) return;
    if (text === undefined) this.#unsaved.delete(name);
    else this.#unsaved.set(name, new SourceFile(name, text));
    if (this.#shared.has(name)) this.reload();
  }

  nameOf(file: string): string {
    return nameWithin(this.folder, file)!;
  }

  pathOf(name: string): string {
    return path.join(this.folder, name);
  }

  read(name: string): SourceFile {
    return this.site.read(name, new Report());
  }

  isCurrent(file: SourceFile): boolean {
    return this.read(file.name) === file;
  }

  /** The same object, until the page or one of its includes changes. */
  compile(page: string): Compiled {
    const known = this.#compiled.get(page);
    if (known?.files.every((file) => this.isCurrent(file))) return known;
    const read = new Set<string>();
    this.#onRead = (name) => read.add(name);
    let result: CompileResult;
    try {
      result = compilePage(this.site, page);
    } finally {
      this.#onRead = undefined;
    }
    for (const name of read) if (name !== page && !result.includes.has(name)) this.#share(name);
    const compiled = { ...result, files: [page, ...result.includes].map((name) => this.read(name)) };
    this.#compiled.set(page, compiled);
    // A page with an error may not have been read as far as its includes, and is still their user.
    this.#setParts(page, result.output ? result.includes : new Set([...result.includes, ...this.#partsOf(page)]));
    return compiled;
  }

  /** The pages within which a file is judged: itself, if it is one, and those that use it. */
  pagesOf(name: string): string[] {
    const users = [...this.usersOf(name)].filter((page) => page !== name);
    if (!isPageName(this.site, name)) return users;
    // As in a build, a page that others include and that does not compile alone is only a part of them.
    const isPart = users.some((page) => !this.#parts.get(name)?.has(page)) && !this.compile(name).output;
    return isPart ? users : [name, ...users];
  }

  usersOf(name: string): ReadonlySet<string> {
    if (!this.#users) {
      this.#users = new Map();
      for (const page of listPages(this.site)) this.#setParts(page, this.#scan(page));
    }
    return this.#users.get(name) ?? new Set();
  }

  /** Takes note of what a page includes now, as after another program has changed it. */
  rescan(name: string): void {
    for (const page of this.pagesOf(name)) this.#setParts(page, this.#scan(page));
  }

  #scan(page: string): ReadonlySet<string> {
    const includes = new Set<string>();
    const segments = scanPage(this.site, this.read(page), page, new Report(), includes);
    const executes = segments.some(
      ({ kind, span }) => kind !== "text" && /\batp\s*\.\s*execute\b/.test(span.file.text.slice(span.start, span.end)),
    );
    return executes ? this.compile(page).includes : includes;
  }

  #partsOf(page: string): ReadonlySet<string> {
    return this.#parts.get(page) ?? new Set();
  }

  #setParts(page: string, parts: ReadonlySet<string>): void {
    const users = this.#users;
    if (!users || !isPageName(this.site, page)) return;
    for (const name of this.#partsOf(page)) users.get(name)!.delete(page);
    for (const name of parts) users.set(name, (users.get(name) ?? new Set<string>()).add(page));
    this.#parts.set(page, parts);
  }

  #share(name: string): void {
    if (!this.#shared.has(name)) this.#shared.set(name, stampOf(this.pathOf(name)));
  }
}
