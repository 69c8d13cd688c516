import type * as t from "@babel/types";
import { isAtpCall } from "../parse/ast.ts";
import { advanceHtml, afterValue, type HtmlState } from "./html.ts";
import { type Place, placeOf } from "./place.ts";

/** A part of a fragment that is not written as it stands. The rest, its literals, is the author's text. */
export type Leaf =
  /** `via` is the method of `Output` that escapes it. `node` may be wrapped in `atp.raw` or the like: `value` is not. */
  | { kind: "value"; node: t.Node; value: t.Node; place: Place; via: "escape" | "part" | "escapeIfTrue" }
  /** A literal with a quote in it, in a value that gets quotes from us. */
  | { kind: "literal"; node: t.Node; text: string }
  /** An `||` whose left side is escaped to a string or undefined, and which therefore becomes `??`. */
  | { kind: "fallback"; node: t.LogicalExpression };

export interface PlacedFragment {
  leaves: Leaf[];
  state: HtmlState;
}

/** Works out the place of each value in a fragment, following its literals as if they were typed in the page. */
export function placeFragment(expression: t.Node, from: HtmlState, escapes: boolean): PlacedFragment {
  const leaves: Leaf[] = [];

  function visit(node: t.Node, state: HtmlState, via: "escape" | "part" | "escapeIfTrue"): HtmlState {
    if (node.type === "StringLiteral" && via !== "escapeIfTrue") {
      const isUnquoted = state.mode === "value" && !state.quote;
      if (isUnquoted && node.value.includes('"'))
        leaves.push({ kind: "literal", node, text: node.value.replaceAll('"', "&quot;") });
      return advanceHtml(state, node.value, undefined, true);
    }
    if (via !== "escapeIfTrue" && hasOwnText(node)) {
      if (node.type === "BinaryExpression") return visit(node.right, visit(node.left, state, "part"), "part");
      if (node.type === "ConditionalExpression") {
        const after = visit(node.consequent, state, via);
        const other = visit(node.alternate, state, via);
        return after === state || (node.consequent.type === "StringLiteral" && node.consequent.value === "")
          ? other
          : after;
      }
      if (node.type === "LogicalExpression") {
        // Falsy values pass through `part` unchanged, and text stays truthy, so there the operator can stay.
        if (via === "escape") leaves.push({ kind: "fallback", node });
        const after = visit(node.left, state, via === "escape" ? "escapeIfTrue" : via);
        visit(node.right, state, via);
        return after;
      }
    }
    const { value, place } = unwrap(node, escapes ? placeOf(state) : "raw");
    leaves.push({ kind: "value", node, via, value, place });
    return afterValue(state);
  }

  return { state: visit(expression, from, "escape"), leaves };
}

/** The first literal that a fragment writes, if it always starts with one. */
export function leadingText(node: t.Node): string {
  if (node.type === "StringLiteral") return node.value;
  return node.type === "BinaryExpression" && node.operator === "+" ? leadingText(node.left) : "";
}

export function trailingText(node: t.Node): string {
  if (node.type === "StringLiteral") return node.value;
  return node.type === "BinaryExpression" && node.operator === "+" ? trailingText(node.right) : "";
}

const ownText = new WeakMap<t.Node, boolean>();

/** Whether a literal or `atp.raw` is joined into the node by `+`, `?:` or `||` alone. */
function hasOwnText(node: t.Node): boolean {
  if (node.type === "StringLiteral" || isAtpCall(node, "raw") || isAtpCall(node, "escapeHTML")) return true;
  const operands = operandsOf(node);
  if (operands.length === 0) return false;
  if (!ownText.has(node)) ownText.set(node, operands.some(hasOwnText));
  return ownText.get(node)!;
}

function operandsOf(node: t.Node): t.Node[] {
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate];
  const joins =
    (node.type === "BinaryExpression" && node.operator === "+") ||
    (node.type === "LogicalExpression" && node.operator === "||");
  return joins ? [node.right, node.left] : [];
}

function unwrap(node: t.Node, place: Place): { value: t.Node; place: Place } {
  const only =
    node.type === "CallExpression" && node.arguments.length === 1 && node.arguments[0].type !== "SpreadElement"
      ? node.arguments[0]
      : undefined;
  if (only && isAtpCall(node, "raw")) return { value: node, place: "raw" };
  if (only && isAtpCall(node, "escapeHTML")) {
    if (place === "asText") return { value: node, place: "raw" };
    if (place === "asUrl" || place === "asUrlPart") return { value: only, place };
  }
  return { value: node, place };
}
