import type * as t from "@babel/types";
import { markupOf } from "../../../../runtime/output/content-type.ts";
import type { Facts } from "../../../page/analyze/index.ts";
import type { Binding, Frame } from "../../../page/analyze/scope/model.ts";
import { sqlInjection, unescapedOutput } from "../../../diagnostics/catalogue/check.ts";
import type { Diagnostic } from "../../../diagnostics/diagnostic.ts";
import { isMember } from "../../../page/parse/ast.ts";
import { nameOf } from "../constants.ts";
import { Excuses } from "./excuses.ts";
import type { Summaries, Summary } from "./functions.ts";
import { TaintedHeap } from "./heap.ts";
import { Places, State } from "./state.ts";
import { merge, type Taint } from "./taint.ts";

/** A statement that `break`, `continue` or `throw` may lead to, with the states in which they do. */
export interface Jumps {
  node: t.Node;
  breaks: (State | undefined)[];
  continues: (State | undefined)[];
}

/** One run of a function. */
export interface Activation {
  result: Taint;
  /** The states in which it returns something true, and something false. */
  exits: [truthy: (State | undefined)[], falsy: (State | undefined)[]];
  jumps: Jumps[];
}

/** The text of the latest match, as `RegExp.$1` gives it. */
export const LAST_MATCH = "match";
/** Present while the response is known to be neither HTML nor XML. */
const PLAIN_RESPONSE = "response.plain";
/** Present while it is known to be XML. */
const XML_RESPONSE = "response.xml";

/** One walk through a page. */
export class Trace {
  readonly facts: Facts;
  readonly excuses: Excuses;
  readonly heap = new TaintedHeap();
  readonly findings = new Map<t.Node, Diagnostic>();
  readonly summaries = new Map<Frame, Summaries>();
  /** Values in backquotes that are written as they are. */
  readonly rawValues = new Set<t.Node>();
  /** The taint of each `with`'s object, and of each expression when it was last evaluated. */
  readonly latest = new Map<t.Node, Taint>();
  /** The expressions that held outside text, not escaped for HTML, on any evaluation. */
  readonly everUnescaped = new Set<t.Node>();
  /** What each call's function learned of its arguments, when it was last made. */
  readonly latestSummaries = new Map<t.Node, Summary>();
  state: State | undefined;
  activation: Activation = { result: undefined, exits: [[], []], jumps: [] };
  thrown: Taint;
  /** For each `try` under way, the states in which it throws. */
  readonly throws: (State | undefined)[][] = [];
  readonly #ids = new Map<object, string>();

  constructor(facts: Facts) {
    this.facts = facts;
    this.excuses = new Excuses(facts);
    for (const write of [...facts.scopes.writes.values()].flat()) {
      for (const leaf of write.kind === "joined" ? write.leaves : [write]) {
        if (leaf.kind === "value" && leaf.place === "raw") this.rawValues.add(leaf.value);
      }
    }
  }

  restart(): void {
    this.heap.hasGrown = false;
    this.summaries.clear();
    this.state = new State(new Places());
    for (const [name, value] of this.facts.page.headers) this.setHeader(name, value);
  }

  idOf(thing: Binding | t.Node): string {
    if (!this.#ids.has(thing)) this.#ids.set(thing, String(this.#ids.size));
    return this.#ids.get(thing)!;
  }

  /** The place of a variable, or of a chain of constant names from one. */
  placeOf(node: t.Node): string | undefined {
    const { references, declared } = this.facts.scopes;
    const binding = references.get(node)?.binding ?? declared.get(node);
    if (binding) return this.idOf(binding);
    if (node.type === "AssignmentExpression") return this.placeOf(node.left);
    if (!isMember(node)) return undefined;
    const [object, key] = [this.placeOf(node.object), nameOf(node)];
    return object === undefined || key === undefined ? undefined : `${object}.${key}`;
  }

  /** Gives a place a new value, which voids what was known of the old one's properties. */
  store(place: string, taint: Taint): void {
    this.forget(place);
    this.learn(place, taint);
  }

  forget(place: string): void {
    this.state?.forgetMembers(place);
  }

  learn(place: string, taint: Taint, state = this.state): void {
    state?.set(place, taint || place.includes(".") ? taint : null);
  }

  /** The taint of an expression that has been evaluated, once it is made into text. */
  textOf(node: t.Node): Taint {
    return merge(this.latest.get(node), this.excuses.apply(node, this.heap.shown(this.facts.flow.of(node))));
  }

  setHeader(name: string | undefined, value: string | undefined): void {
    if (name?.toLowerCase() !== "content-type") return;
    const markup = value === undefined ? "html" : markupOf(value);
    this.forget("response");
    if (markup !== "html") this.learn(markup === "xml" ? XML_RESPONSE : PLAIN_RESPONSE, undefined);
  }

  print(node: t.Node, sink: string, call = node): void {
    const source = this.excuses.apply(call, this.textOf(node))?.html;
    if (!source || !this.state || this.state.has(PLAIN_RESPONSE) || this.findings.has(node)) return;
    this.everUnescaped.add(node);
    if (source.isXml && this.state.has(XML_RESPONSE)) return;
    const { scopes } = this.facts;
    const at = scopes.spanOf(this.#culprit(node, "html"));
    this.findings.set(node, unescapedOutput(at, sink, source.from, scopes.spanOf(source.node)));
  }

  prepare(node: t.Node, call: t.Node): void {
    const source = this.excuses.apply(call, this.textOf(node))?.sql;
    if (!source || !this.state || this.findings.has(node)) return;
    const { scopes } = this.facts;
    this.findings.set(
      node,
      sqlInjection(scopes.spanOf(this.#culprit(node, "sql")), source.from, scopes.spanOf(source.node)),
    );
  }

  /** The first operand of a chain of `+` that is at fault. */
  #culprit(node: t.Node, danger: "html" | "sql"): t.Node {
    while (node.type === "BinaryExpression") node = this.textOf(node.left)?.[danger] ? node.left : node.right;
    return node;
  }
}
