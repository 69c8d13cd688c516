import type * as t from "@babel/types";
import type { Facts } from "../../../page/analyze/index.ts";
import { sqlInjection, unescapedOutput } from "../../../diagnostics/catalogue/check.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import { judgeDiagnostic } from "../../../site/warnings.ts";
import type { Danger, Taint } from "./taint.ts";

/** An `atpc-ignore` comment vouches for the text that passes its line, wherever that text is then used. */
export class Excuses {
  readonly #facts: Facts;
  readonly #known = new Map<t.Node, Danger[]>();
  readonly #hasAny = new Map<Span["file"], boolean>();

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  /** What is left of a taint at `node`. A comment counts on its first line and on its last. */
  apply(node: t.Node, taint: Taint): Taint {
    if (!taint?.html && !taint?.sql) return taint;
    if (!this.#known.has(node)) this.#known.set(node, this.#find(this.#facts.scopes.spanOf(node)));
    return this.#known.get(node)!.reduce((left, danger) => ({ ...left, [danger]: undefined }), taint);
  }

  #find({ file, start, end }: Span): Danger[] {
    if (!this.#hasAny.has(file)) this.#hasAny.set(file, file.text.includes("atpc-ignore"));
    if (!this.#hasAny.get(file)) return [];
    return [file.span(start), file.span(Math.max(start, end - 1))].flatMap((at) => [
      ...(judgeDiagnostic(unescapedOutput(at, "", "", at), {}) ? [] : ["html" as const]),
      ...(judgeDiagnostic(sqlInjection(at, "", at), {}) ? [] : ["sql" as const]),
    ]);
  }
}
