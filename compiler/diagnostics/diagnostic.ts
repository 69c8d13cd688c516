import type { Span } from "../site/source-file.ts";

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
}

/** Collects diagnostics. A fault in an include is kept once, however many pages meet it. */
export class Report {
  readonly all: Diagnostic[] = [];
  /** Has the last word on each diagnostic: it may drop one, or change its severity. */
  judge: (diagnostic: Diagnostic) => Diagnostic | undefined = (diagnostic) => diagnostic;
  readonly #seen = new Set<string>();

  add(...diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics.flatMap((each) => this.judge(each) ?? [])) {
      const { code, span, message } = diagnostic;
      const key = `${code} ${span.file.name} ${span.start} ${message}`;
      if (!this.#seen.has(key)) this.all.push(diagnostic);
      this.#seen.add(key);
    }
  }

  get hasErrors(): boolean {
    return this.all.some(({ severity }) => severity === "error");
  }
}
