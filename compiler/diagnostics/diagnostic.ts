import type { Span } from "./source-file.ts";

export interface Diagnostic {
  /** Stable: users name it to switch a warning off. */
  code: string;
  severity: "error" | "warning";
  span: Span;
  message: string;
  /** The way out. */
  hint: string;
  /** Other places that are involved. */
  notes?: { span: Span; message: string }[];
  /** What `atpc fix` does about it, where that needs no look at other pages. */
  edits?: Edit[];
}

/** Replaces a span, which may be empty. */
export interface Edit {
  span: Span;
  text: string;
  /** Of a bracket, what it is put round. Two that read the same are one edit only if they agree in this. */
  around?: Span;
}

const keep = (diagnostic: Diagnostic): Diagnostic => diagnostic;

/** Collects diagnostics. A fault in an include is kept once, however many pages meet it. */
export class Report {
  readonly all: Diagnostic[] = [];
  /** Has the last word on each diagnostic: it may drop one, or change its severity. */
  judge: (diagnostic: Diagnostic) => Diagnostic | undefined = keep;
  #seen: Set<string> | undefined;

  add(...diagnostics: readonly Diagnostic[]): void {
    for (const given of diagnostics) {
      const diagnostic = this.judge(given);
      if (!diagnostic) continue;
      const { code, span, message } = diagnostic;
      const key = `${code} ${span.file.name} ${span.start} ${message}`;
      this.#seen ??= new Set();
      if (!this.#seen.has(key)) this.all.push(diagnostic);
      this.#seen.add(key);
    }
  }

  get hasErrors(): boolean {
    return this.all.some(({ severity }) => severity === "error");
  }
}
