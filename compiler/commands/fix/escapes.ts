import type * as t from "@babel/types";
import type { Diagnostic, Edit } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source-file.ts";
import type { Facts } from "../../page/analyze/index.ts";
import { isAtpCall, isMember } from "../../page/parse/ast.ts";
import { findEscapedLiteral } from "../../page/place/own-text.ts";
import { type Paths, START } from "../../page/place/paths.ts";
import { type Survey, surveyPage } from "../../page/place/survey.ts";
import { Names } from "../../page/place/trace/names.ts";
import { originsOf } from "../../page/place/trace/origins.ts";
import { placeOf } from "../../../runtime/output/place/place.ts";
import type { Trace } from "../check/unsafe-text/trace.ts";
import { keyOfSpan, wrap } from "./fix.ts";
import { findHoles, type Holes, type Judge } from "./holes.ts";
import { isOnlyShown } from "./only-shown.ts";

/** What one page needs for a value to be written as it is. */
export interface Plan {
  edits: Edit[];
  /** The keys of the spans that it escapes, and of those that it takes for markup. No page may disagree. */
  escaped: string[];
  markup: string[];
}

/** A value of a fragment. */
export interface Value {
  node: t.Node;
  fragment: Span;
  key: string;
}

const SENTENCE = /^[\w\s,.!?]*[a-z](,? +|')[a-z][\w\s,.!?']*$/i;

/** The escaping of one page, with its includes. */
export class Escapes {
  readonly values: Value[] = [];
  /** The files whose backquotes are among them. Those that the page executes are not. */
  readonly files = new Set<string>();
  readonly #facts: Facts;
  readonly #names: Names;
  readonly #survey: Survey;
  /** Each value of a fragment, and whether it is written as it is already. */
  readonly #isRaw = new Map<t.Node, boolean>();

  constructor(facts: Facts) {
    const { page, site } = facts;
    this.#facts = facts;
    this.#names = new Names([page]);
    this.#survey = surveyPage(page, this.#names, [START], site.config.escape === "auto");
    for (const write of [...page.writes.values()].flat()) {
      this.files.add(write.span.file.name);
      for (const leaf of write.kind === "joined" ? write.leaves : [write]) {
        if (leaf.kind !== "value") continue;
        const node = leaf.value;
        // Markup in a string of client script reaches that script unchanged, which then writes it.
        const isPassedOn =
          leaf.place === "asScriptString" &&
          originsOf(node, this.#names).literals.some(({ text }) => /<[a-z]/i.test(text));
        this.#isRaw.set(node, leaf.place === "raw" || isPassedOn);
        if (leaf.place !== "raw") this.values.push({ node, fragment: write.span, key: this.#keyOf(node) });
      }
    }
  }

  #keyOf(node: t.Node): string {
    return keyOfSpan(this.#names.spanOf(node));
  }

  #pathsAt(node: t.Node): Paths {
    return this.#survey.arrivals.get(node) ?? [];
  }

  /** Whether this is the value of its fragment that `markup-is-escaped` is about. */
  holdsMarkup({ node }: Value): boolean {
    const origins = originsOf(node, this.#names);
    return this.#pathsAt(node).some(({ html }) => findEscapedLiteral(origins, placeOf(html), html));
  }

  /** Puts `atp.raw` round a value, and escapes the values in it. `raw` has the keys of all that are to get it. */
  planRaw({ node }: Value, raw: ReadonlySet<string>): Plan | undefined {
    const names = this.#names;
    const { scopes } = this.#facts;
    const paths = this.#pathsAt(node);
    const isInCode = paths.some(({ html }) => /^as(Script|Handler)$/.test(placeOf(html)));
    // A sentence there is more likely meant as the string that it becomes.
    if (isInCode && originsOf(node, names).literals.every(({ text }) => SENTENCE.test(text))) return undefined;
    // Any variable may then be changed by script that is not in sight.
    const isOpen = scopes.codeCalls.size > 0 || scopes.executeCalls.size > 0;
    const needsEscape: Judge["needsEscape"] = (each, call) =>
      originsOf(each, names, call).unknowns.length > 0 || (isOpen && !each.type.endsWith("Literal"));
    const plan = this.#plan(node, findHoles(node, paths, this.#judge(needsEscape), true), raw);
    if (!plan) return undefined;
    // A value may start or end where the whole does.
    const [open, close] = this.#wrap(node, "atp.raw(", ")");
    const [first, last] = [open, close].map(({ span }) =>
      plan.edits.find((edit) => keyOfSpan(edit.span) === keyOfSpan(span)),
    );
    const inner = plan.edits.filter((edit) => edit !== first && edit !== last);
    open.text += first?.text ?? "";
    close.text = (last?.text ?? "") + close.text;
    return { ...plan, edits: [open, ...inner, close] };
  }

  /** Escapes the outside text in what is printed. Text in `atp.raw` is left, as its author has asked for it. */
  planPrints(
    trace: Trace,
    isReported: (diagnostic: Diagnostic) => boolean,
    raw: ReadonlySet<string>,
  ): [Diagnostic, Plan | undefined][] {
    const judge = this.#judge((node) => trace.everUnescaped.has(node));
    return [...trace.findings].flatMap(([node, diagnostic]): [Diagnostic, Plan | undefined][] => {
      if (diagnostic.code !== "unescaped-output" || !isReported(diagnostic) || isAtpCall(node, "raw")) return [];
      const paths = this.#pathsAt(node);
      return paths.length > 0 ? [[diagnostic, this.#plan(node, findHoles(node, paths, judge, false), raw)]] : [];
    });
  }

  #judge(needsEscape: Judge["needsEscape"]): Judge {
    return { names: this.#names, needsEscape, hidesMarkup: (node) => !!this.#facts.flow.of(node).markup };
  }

  #plan(root: t.Node, holes: Holes | undefined, raw: ReadonlySet<string>): Plan | undefined {
    if (!holes) return undefined;
    const isShown = (node: t.Node): boolean | undefined =>
      node === root || (this.#isRaw.has(node) ? this.#isRaw.get(node) || raw.has(this.#keyOf(node)) : undefined);
    const wrappings = [...holes.wrappings].filter(([, [before]]) => before);
    if (!wrappings.every(([node]) => this.#isInOnePiece(node) && isOnlyShown(node, this.#names, isShown)))
      return undefined;
    return {
      edits: wrappings.flatMap(([node, [before, after]]) => this.#wrap(node, this.#guard(node, root) + before, after)),
      escaped: wrappings.map(([node]) => this.#keyOf(node)),
      markup: holes.markup.map((node) => this.#keyOf(node)),
    };
  }

  /** A missing value that is stored must stay false, not become "undefined". */
  #guard(node: t.Node, root: t.Node): string {
    const parent = this.#names.parentOf(node)!;
    const source = this.#names.sourceOf(node);
    const isJoined =
      node === root ||
      isMember(parent) ||
      parent.type === "TemplateLiteral" ||
      ("operator" in parent && /^[+?]/.test(parent.operator));
    return !isJoined && (node.type === "Identifier" || isMember(node)) && /^[\w$.[\]"']+$/.test(source)
      ? `${source} && `
      : "";
  }

  #isInOnePiece(node: t.Node): boolean {
    const { start, end } = this.#names.spanOf(node);
    return end - start === node.end! - node.start!;
  }

  #wrap(node: t.Node, before: string, after: string): Edit[] {
    const [open, close] = node.type === "SequenceExpression" ? ["(", ")"] : ["", ""];
    return wrap(this.#names.spanOf(node), before + open, close + after);
  }
}
