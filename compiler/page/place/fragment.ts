import type * as t from "@babel/types";
import { escapeUnquoted } from "../../../runtime/output/place/variants.ts";
import { Notes } from "../notes.ts";
import { isAtpCall } from "../parse/ast.ts";
import { join, type Paths, type Stop, writeText } from "./paths.ts";
import type { Via } from "./write.ts";

export type { Leaf } from "./write.ts";

/** A fragment as the literals that are the author's text and the values between them. */
export type Part =
  | { kind: "literal"; node: t.StringLiteral }
  /** `next` is the text that follows it in the fragment, if any does. */
  | { kind: "value"; node: t.Node; via: Via; next: string | undefined }
  | { kind: "sequence"; parts: Part[] }
  /** `fallback` is an `||` whose left side is escaped to a string or undefined. */
  | { kind: "choice"; parts: Part[]; fallback?: t.LogicalExpression };

export type ValuePart = Extract<Part, { kind: "value" }>;

export function readFragment(node: t.Node, via: Via = "escape", next?: string): Part {
  if (via === "escapeIfTrue" || !hasOwnText(node)) return { kind: "value", node, via, next };
  switch (node.type) {
    case "StringLiteral":
      return { kind: "literal", node };
    case "BinaryExpression":
      return {
        kind: "sequence",
        parts: [readFragment(node.left, "part", leadingText(node.right)), readFragment(node.right, "part", next)],
      };
    case "ConditionalExpression":
      return { kind: "choice", parts: [node.consequent, node.alternate].map((each) => readFragment(each, via, next)) };
    case "LogicalExpression": {
      // Falsy values pass through `part` unchanged, and text stays truthy, so there the operator can stay.
      const parts = [
        readFragment(node.left, via === "escape" ? "escapeIfTrue" : via, next),
        readFragment(node.right, via, next),
      ];
      return { kind: "choice", parts, fallback: via === "escape" ? node : undefined };
    }
    default:
      return { kind: "value", node, via, next };
  }
}

/** A part and all those in it, in the order of the source. */
export function partsOf(part: Part, all: Part[] = []): Part[] {
  all.push(part);
  if ("parts" in part) for (const each of part.parts) partsOf(each, all);
  return all;
}

/**
 * Follows a fragment's literals as if they were typed in the page. One that `isWhole` starts an unquoted value, and
 * all of it belongs to that value, blanks included.
 */
export function followFragment(
  root: Part,
  start: Paths,
  stop: Stop,
  isWhole: boolean,
  onValue: (part: ValuePart, paths: Paths) => Paths,
): Paths {
  function follow(from: Paths, part: Part): Paths {
    switch (part.kind) {
      case "literal":
        return from.map((path) => writeText(path, isWhole ? escapeUnquoted(part.node.value) : part.node.value, stop));
      case "value":
        return onValue(part, from);
      case "sequence":
        return part.parts.reduce(follow, from);
      case "choice":
        return join(...part.parts.map((each) => follow(from, each)));
    }
  }
  return follow(start, root);
}

/** As in value=`'"' + name + '"'`. */
export function quotesItself(expression: t.Node): boolean {
  const quote = /^["']/.exec(leadingText(expression))?.[0];
  return quote !== undefined && trailingText(expression).endsWith(quote);
}

/** The first literal that a fragment writes, if it always starts with one. */
function leadingText(node: t.Node): string {
  if (node.type === "StringLiteral") return node.value;
  return node.type === "BinaryExpression" && node.operator === "+" ? leadingText(node.left) : "";
}

function trailingText(node: t.Node): string {
  if (node.type === "StringLiteral") return node.value;
  return node.type === "BinaryExpression" && node.operator === "+" ? trailingText(node.right) : "";
}

const ownText = new Notes<t.Node, boolean>();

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
