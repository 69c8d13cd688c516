import fs from "node:fs";
import { fileURLToPath } from "node:url";
import type { Connection } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { CONFIG_FILE } from "../../../site/config.ts";
import { nameWithin } from "../../../site/files.ts";
import { findFolder } from "../project.ts";
import { OpenSite } from "./open-site.ts";
import { Publisher } from "./publisher.ts";

interface Entry {
  open: OpenSite;
  publisher: Publisher;
}

/** The editor's open files, each in its site. */
export class Workspace {
  /** The paths of the folders that the editor has open. */
  folders: string[] = [];
  readonly #connection: Connection;
  readonly #sites = new Map<string, Entry>();
  readonly #files = new Map<string, Entry & { name: string; document: TextDocument }>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Undefined for a file that is not open, or that is in no folder. */
  find(uri: string): { open: OpenSite; name: string } | undefined {
    const file = this.#files.get(uri);
    file?.open.project.refresh();
    return file;
  }

  /** Takes a file that is opened or changed. */
  edit(document: TextDocument): void {
    const { uri, version } = document;
    const file = this.#files.get(uri) ?? this.#add(document);
    if (!file) return;
    file.open.documents.set(file.name, { uri, version });
    file.open.project.edit(file.name, document.getText());
    file.publisher.update(file.name);
  }

  close(uri: string): void {
    const file = this.#files.get(uri);
    if (!file) return;
    const { open, name, publisher } = file;
    this.#files.delete(uri);
    open.documents.delete(name);
    open.project.edit(name, undefined);
    open.project.rescan(name);
    publisher.update();
  }

  /** Takes files that were saved, made or removed, by any program. */
  noteChanges(uris: readonly string[]): void {
    const paths = uris.flatMap((uri) => pathOf(uri) ?? []);
    for (const [folder, { open, publisher }] of this.#sites) {
      const names = paths.flatMap((each) => nameWithin(folder, each) ?? []);
      if (names.length === 0 || !fs.existsSync(folder)) continue;
      open.noteChanges(names);
      publisher.update();
    }
    if (!paths.some((each) => each.endsWith(CONFIG_FILE))) return;
    // A file may now belong to another site.
    for (const { document, open } of Array.from(this.#files.values())) {
      if (findFolder(pathOf(document.uri)!, this.folders) === open.project.folder) continue;
      this.close(document.uri);
      this.edit(document);
    }
  }

  #add(document: TextDocument): (Entry & { name: string }) | undefined {
    const file = pathOf(document.uri);
    const folder = file && findFolder(file, this.folders);
    if (!folder || !fs.existsSync(folder)) return undefined;
    if (!this.#sites.has(folder)) {
      const open = new OpenSite(folder);
      this.#sites.set(folder, { open, publisher: new Publisher(open, this.#connection) });
    }
    const site = this.#sites.get(folder)!;
    const name = site.open.project.nameOf(file);
    if (site.open.hasMoved(name)) site.open.project.reload();
    return this.#files.set(document.uri, { ...site, name, document }).get(document.uri);
  }
}

export function pathOf(uri: string): string | undefined {
  return uri.startsWith("file:") ? fileURLToPath(uri) : undefined;
}
