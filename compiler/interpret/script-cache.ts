import { type Diagnostic, Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";
import type { SourceFile } from "../diagnostics/source-file.ts";
import { Recent } from "./recent.ts";
import { type PreparedScript, prepareScript } from "./script.ts";

/** One version of a file's script. Workers know it by `id`, and keep what V8 compiled from it. */
export interface NumberedScript extends PreparedScript {
  id: number;
  name: string;
}

/** The main thread's scripts. One is prepared again when a file that went into it changes. */
export class ScriptCache {
  readonly #site: Site;
  readonly #onDiagnostics: (diagnostics: Diagnostic[]) => void;
  readonly #entries: Recent<string, { script: NumberedScript; sources: SourceFile[] }>;
  #lastId = 0;

  constructor(site: Site, size: number, onDiagnostics: (diagnostics: Diagnostic[]) => void) {
    this.#site = site;
    this.#onDiagnostics = onDiagnostics;
    this.#entries = new Recent(size);
  }

  /** The script, or the first of its errors. */
  get(name: string, executedBy?: string): NumberedScript | Diagnostic {
    const key = JSON.stringify([name, executedBy]);
    const cached = this.#entries.get(key);
    if (cached?.sources.every((source) => this.#read(source.name) === source)) return cached.script;

    const report = new Report();
    const prepared = prepareScript(this.#site, name, report, { executedBy });
    if (report.all.length > 0) this.#onDiagnostics(report.all);
    if (!prepared || report.hasErrors) return report.all.find(({ severity }) => severity === "error")!;
    const script = { ...prepared, id: ++this.#lastId, name };
    this.#entries.set(key, { script, sources: script.files.flatMap((file) => this.#read(file) ?? []) });
    return script;
  }

  #read(name: string): SourceFile | undefined {
    return this.#site.find(name) === name ? this.#site.read(name, new Report()) : undefined;
  }
}
