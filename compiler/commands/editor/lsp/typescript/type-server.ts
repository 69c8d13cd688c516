import { type ChildProcess, spawn } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, FileChangeType, type MessageConnection } from "vscode-languageserver/node";
import { PAGE_COMPILER_OPTIONS } from "../../../../build/source-folder.ts";
import { refresh } from "../../../../package/dist.js";
import { packageRoot } from "../../../../package/root.ts";
import type { PageOutput } from "../../../../page/emit/index.ts";

/** A page's module, with those that it imports as `#resources/...`. */
export type Modules = Pick<PageOutput, "code" | "resources">;

const PAGE = "page.ts";
const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: { documentationFormat: ["markdown"] } },
  },
};

/**
 * tsc's own language server, shown one page at a time. Its program is then the runtime, the globals and that page,
 * so an answer takes as long on a large site as on a small one.
 */
export class TypeServer {
  readonly #folder = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "atpc-")));
  readonly #process: ChildProcess;
  readonly #connection: MessageConnection;
  readonly #shown = new Map<string, string>();
  #queue: Promise<unknown>;
  #version = 0;
  #hasEnded = false;

  /** `globals` is the path of the site's globals module. */
  constructor(globals: string | undefined) {
    refresh(packageRoot, "types");
    fs.writeFileSync(path.join(this.#folder, "tsconfig.json"), JSON.stringify(tsconfigFor(globals)));
    fs.writeFileSync(path.join(this.#folder, PAGE), "");
    const tsc = path.join(path.dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
    // Not in the scratch folder, which Windows would then refuse to remove.
    const child = spawn(process.execPath, [tsc, "--lsp", "--stdio"], { stdio: ["pipe", "pipe", "ignore"] });
    const connection = createMessageConnection(child.stdout, child.stdin);
    [this.#process, this.#connection] = [child, connection];
    child.on("error", this.#end);
    connection.onClose(this.#end);
    process.on("exit", this.#end);
    connection.onRequest(() => null);
    connection.listen();
    const rootUri = pathToFileURL(this.#folder).href;
    this.#queue = connection
      .sendRequest("initialize", { processId: process.pid, rootUri, capabilities: CAPABILITIES })
      .then(() => connection.sendNotification("initialized", {}))
      .catch(this.#end);
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** Sends a request about the page's module or, if it is named, one of its resources. */
  ask<Result>(modules: Modules, method: string, parameters: object, resource?: string): Promise<Result> {
    const uri = this.#uriOf(resource === undefined ? PAGE : `resources/${resource}`);
    return this.#inTurn(async () => {
      await this.#show(modules);
      return this.#connection.sendRequest<Result>(method, { textDocument: { uri }, ...parameters });
    });
  }

  /** Fills in the documentation of an item of the latest completion. */
  resolve<Item extends object>(modules: Modules, item: Item): Promise<Item> {
    return this.#inTurn(async () => {
      await this.#show(modules);
      return this.#connection.sendRequest<Item>("completionItem/resolve", item);
    });
  }

  isScratch(file: string): boolean {
    return !path.relative(this.#folder, file).startsWith("..");
  }

  /** Ends it once the questions that it has are answered. */
  retire(): void {
    void this.#inTurn(async () => this.#end());
  }

  readonly #end = (): void => {
    if (this.#hasEnded) return;
    process.off("exit", this.#end);
    this.#hasEnded = true;
    this.#connection.dispose();
    // The process may be a launcher, and its child ends only when the input does.
    this.#process.stdin?.destroy();
    fs.rmSync(this.#folder, { recursive: true, force: true });
  };

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  async #show({ code, resources }: Modules): Promise<void> {
    const wanted = new Map([
      ...resources.map((each) => [`resources/${each.module}`, each.code] as const),
      [PAGE, code],
    ]);
    const notify = (what: string, name: string, document: object, rest?: object): Promise<void> =>
      this.#connection.sendNotification(`textDocument/${what}`, {
        textDocument: { uri: this.#uriOf(name), ...document },
        ...rest,
      });
    for (const name of this.#shown.keys()) {
      if (wanted.has(name)) continue;
      this.#shown.delete(name);
      await notify("didClose", name, {});
      fs.rmSync(path.join(this.#folder, name), { force: true });
    }
    for (const [name, text] of wanted) {
      const [before, version] = [this.#shown.get(name), ++this.#version];
      this.#shown.set(name, text);
      if (before === undefined) {
        await this.#create(name);
        await notify("didOpen", name, { languageId: "typescript", version, text });
      } else if (before !== text) await notify("didChange", name, { version }, { contentChanges: [{ text }] });
    }
  }

  /** An import is looked for on the disk, even where its text is open. */
  #create(name: string): Promise<void> {
    const file = path.join(this.#folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, "");
    const changes = [{ uri: this.#uriOf(name), type: FileChangeType.Created }];
    return this.#connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
  }

  #uriOf(name: string): string {
    return pathToFileURL(path.join(this.#folder, name)).href;
  }
}

function tsconfigFor(globals: string | undefined): object {
  const runtime = path.join(packageRoot, "dist/types/runtime");
  const paths = {
    "atpc/runtime": [path.join(runtime, "index.d.ts")],
    "atpc/runtime/*": [path.join(runtime, "families/*/index.d.ts")],
    "#resources/*": ["./resources/*"],
    "#globals": globals && [globals],
  };
  return { compilerOptions: { ...PAGE_COMPILER_OPTIONS, allowJs: true, paths }, files: [PAGE] };
}
