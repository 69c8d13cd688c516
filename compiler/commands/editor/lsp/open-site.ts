import fs from "node:fs";
import { pathToFileURL } from "node:url";
import type { Location, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Edit } from "../../../diagnostics/diagnostic.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import { isExcluded } from "../../../site/exclude.ts";
import { stampOf } from "../../../site/reader.ts";
import { Project } from "../project.ts";
import { rangeOf } from "./positions.ts";
import { TypeServer } from "./typescript/type-server.ts";

const MODULE = /\.[cm]?[jt]s$/;

/** A site of which the editor has some file open. */
export class OpenSite {
  readonly project: Project;
  /** By name. The URI is as the editor spells it. */
  readonly documents = new Map<string, { uri: string; version: number }>();
  #types: { server: TypeServer; stamp: string } | undefined;

  constructor(folder: string) {
    this.project = new Project(folder);
  }

  /** Started on first need, and again after it has failed or the globals have changed. */
  get types(): TypeServer {
    const { globals } = this.project.site.config;
    const file = globals && this.project.pathOf(globals);
    const stamp = file ? `${file} ${stampOf(file)}` : "";
    if (this.#types?.stamp !== stamp || this.#types.server.hasEnded) {
      this.#stopTypes();
      this.#types = { server: new TypeServer(file), stamp };
    }
    return this.#types.server;
  }

  /** Takes in files that were saved, made or removed. */
  noteChanges(names: readonly string[]): void {
    const { project } = this;
    const own = names.filter((name) => !/(^|\/)(\.|node_modules\/)/.test(name));
    const hasModule = own.some((name) => MODULE.test(name));
    // The globals may import it, and tsc is not watching.
    if (hasModule) this.#stopTypes();
    if (hasModule || own.some((name) => this.hasMoved(name))) project.reload();
    else for (const name of own) project.rescan(name);
  }

  /** Whether a file has come or gone since the site was listed. */
  hasMoved(name: string): boolean {
    const { site } = this.project;
    if (isExcluded(site.config.exclude, name)) return false;
    return site.list().includes(name) !== fs.existsSync(this.project.pathOf(name));
  }

  /** The pages within which a file is judged, those that are open first. */
  pagesOf(name: string): string[] {
    if (isExcluded(this.project.site.config.exclude, name) && this.project.usersOf(name).size === 0) return [];
    const pages = this.project.pagesOf(name);
    const isNear = (page: string): boolean => this.documents.has(page);
    return [...pages.filter(isNear), ...pages.filter((page) => !isNear(page))];
  }

  uriOf(name: string): string {
    return this.documents.get(name)?.uri ?? pathToFileURL(this.project.pathOf(name)).href;
  }

  locate(span: Span): Location {
    return { uri: this.uriOf(span.file.name), range: rangeOf(span) };
  }

  toWorkspaceEdit(edits: readonly Edit[]): WorkspaceEdit {
    const changes: Record<string, TextEdit[]> = {};
    for (const { span, text } of edits)
      (changes[this.uriOf(span.file.name)] ??= []).push({ range: rangeOf(span), newText: text });
    return { changes };
  }

  #stopTypes(): void {
    this.#types?.server.retire();
    this.#types = undefined;
  }
}
