import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  createMessageConnection,
  type Diagnostic,
  type Location,
  type PublishDiagnosticsParams,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { packageRoot } from "../../../compiler/package/root.ts";

/** Marks the cursor in a test's text. */
export const CURSOR = "‸";

/** An editor, as far as `atpc lsp` can tell. */
export class Editor {
  readonly folder: string;
  /** What the server has logged or printed. It does so only when it fails. */
  readonly failures: string[] = [];
  readonly #process;
  readonly #connection;
  readonly #documents = new Map<string, TextDocument>();
  readonly #published = new Map<string, PublishDiagnosticsParams>();
  readonly #events = new EventEmitter();
  #version = 0;

  static async start(folder: string): Promise<Editor> {
    const editor = new Editor(folder);
    await editor.request("initialize", { processId: process.pid, rootUri: editor.uriOf(""), capabilities: {} });
    editor.notify("initialized", {});
    return editor;
  }

  private constructor(folder: string) {
    this.folder = folder;
    this.#process = spawn(process.execPath, [path.join(packageRoot, "compiler/cli/atpc.js"), "lsp", "--stdio"]);
    this.#process.stderr.on("data", (chunk) => this.failures.push(String(chunk)));
    this.#connection = createMessageConnection(this.#process.stdout, this.#process.stdin);
    this.#connection.onNotification("window/logMessage", ({ message }) => {
      this.failures.push(message);
      this.#events.emit("news");
    });
    this.#connection.onNotification("textDocument/publishDiagnostics", (published: PublishDiagnosticsParams) => {
      this.#published.set(this.nameOf(published.uri), published);
      this.#events.emit("news");
    });
    this.#connection.onClose(() => this.#connection.dispose());
    this.#connection.listen();
  }

  uriOf(name: string): string {
    return pathToFileURL(path.join(this.folder, name)).href;
  }

  nameOf(uri: string): string {
    return path.relative(this.folder, fileURLToPath(uri)).replaceAll(path.sep, "/");
  }

  request(method: string, parameters?: object): Promise<unknown> {
    return parameters ? this.#connection.sendRequest(method, parameters) : this.#connection.sendRequest(method);
  }

  notify(method: string, parameters: object): void {
    void this.#connection.sendNotification(method, parameters);
  }

  /** Opens a file or replaces its text, and does not save it. */
  show(name: string, text = fs.readFileSync(path.join(this.folder, name), "utf8")): void {
    const [uri, version] = [this.uriOf(name), ++this.#version];
    if (this.#documents.has(name))
      this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });
    else this.notify("textDocument/didOpen", { textDocument: { uri, version, text, languageId: "atp" } });
    this.#documents.set(name, TextDocument.create(uri, "atp", version, text));
  }

  type(name: string, offset: number, text: string): void {
    const document = this.#documents.get(name)!;
    const position = document.positionAt(offset);
    const contentChanges = [{ range: { start: position, end: position }, text }];
    const { uri, version } = TextDocument.update(document, contentChanges, ++this.#version);
    this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
  }

  closeAll(): void {
    for (const { uri } of this.#documents.values()) this.notify("textDocument/didClose", { textDocument: { uri } });
    this.#documents.clear();
  }

  /** Waits for the diagnostics of the file's latest text, and then until they pass the test. */
  async diagnosticsOf(name: string, isAwaited: (all: Diagnostic[]) => boolean = () => true): Promise<Diagnostic[]> {
    const signal = AbortSignal.timeout(60_000);
    for (;;) {
      assert.deepEqual(this.failures, []);
      const published = this.#published.get(name);
      const isLatest = published && published.version === this.#documents.get(name)?.version;
      if (isLatest && isAwaited(published.diagnostics)) return published.diagnostics;
      await once(this.#events, "news", { signal }).catch(() => assert.fail(JSON.stringify(published) ?? name));
    }
  }

  askAt<Result>(method: string, name: string, offset: number, more?: object): Promise<Result> {
    const position = this.#documents.get(name)!.positionAt(offset);
    const textDocument = { uri: this.uriOf(name) };
    return this.request(`textDocument/${method}`, { textDocument, position, ...more }) as Promise<Result>;
  }

  /** Shows a text, and asks about the place of its `CURSOR`. */
  ask<Result>(method: string, name: string, marked: string, more?: object): Promise<Result> {
    assert.ok(marked.includes(CURSOR));
    this.show(name, marked.replace(CURSOR, ""));
    return this.askAt(method, name, marked.indexOf(CURSOR), more);
  }

  /** As `file:line text`. */
  describe({ uri, range }: Location): string {
    const name = this.nameOf(uri);
    return `${name}:${range.start.line + 1} ${this.#read(name).getText(range)}`.trim();
  }

  /** The text of each file that an edit touches, as it would be afterwards. */
  preview({ changes = {} }: WorkspaceEdit): Record<string, string> {
    const entries = Object.entries(changes).map(([uri, edits]) => [this.nameOf(uri), edits] as const);
    return Object.fromEntries(entries.map(([name, edits]) => [name, TextDocument.applyEdits(this.#read(name), edits)]));
  }

  /** Gives the exit status. */
  async stop(): Promise<number | null> {
    await this.request("shutdown");
    const exit = once(this.#process, "exit");
    await this.#connection.sendNotification("exit");
    return (await exit)[0];
  }

  #read(name: string): TextDocument {
    const saved = () => TextDocument.create("", "", 0, fs.readFileSync(path.join(this.folder, name), "utf8"));
    return this.#documents.get(name) ?? saved();
  }
}
