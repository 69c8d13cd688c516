import type * as t from "@babel/types";
import { isPrimitive } from "../analyze/types/type.ts";
import { constantString } from "../parse/ast.ts";
import { type Code, call } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { canGoFirst, ownFunction } from "./order.ts";
import { emitTemplate, type TemplatePart } from "./writes.ts";

/** How a value becomes text: by `String`, as an argument does; by `+`; or by `atp.escapeHTML`, which `node` calls. */
type Conversion = "print" | "append" | "escaped";
type Piece = string | { node: t.Node; conversion: Conversion };

/**
 * A statement such as `atp.print("<td>" + name + "</td>")` as a template, so that its literals are encoded once and
 * no string is built. Undefined for any other statement.
 */
export function emitPrint(e: Emitter, statement: t.ExpressionStatement): Code | undefined {
  const { expression } = statement;
  const name = expression.type === "CallExpression" ? ownFunction(e, expression.callee) : undefined;
  if (expression.type !== "CallExpression" || !/^(print|println|write)$/.test(name ?? "")) return undefined;
  if (expression.arguments.some(({ type }) => type === "SpreadElement") || hasComments(e, expression)) return undefined;
  const pieces = mergeText([
    ...expression.arguments.flatMap((argument) => split(e, argument, "print")),
    name === "println" ? "\n" : "",
  ]);
  const values = pieces.filter((piece) => typeof piece !== "string").map(({ node }) => node);
  const parts = pieces.map((piece): TemplatePart => {
    if (typeof piece === "string") return { at: e.mark(statement), text: piece };
    const { node, conversion } = piece;
    const at = e.mark(node);
    if (conversion === "escaped") {
      const [inner] = (node as t.CallExpression).arguments;
      // `escaped` makes text of its value only when it is written.
      const canWait = isPrimitive(e.facts.types.of(inner)) || values.every((other) => canGoFirst(e, other, [inner]));
      if (canWait) return { at, value: call(e.runtime("escaped"), e.argument(inner)) };
    }
    const isJoined = conversion === "append" && !isPrimitive(e.facts.types.of(node));
    const isBound = /^(Identifier|(Member|Call|This|New)Expression)$/.test(node.type) && !e.facts.waits.calls.has(node);
    const value = isJoined ? ['"" + ', isBound ? e.emit(node) : ["(", e.emit(node), ")"]] : e.argument(node);
    return { at, value: call(e.runtime("raw"), value) };
  });
  return emitTemplate(e, parts, e.mark(statement));
}

function split(e: Emitter, node: t.Node, conversion: Conversion): Piece[] {
  const text = constantString(node);
  // Half a surrogate pair cannot be encoded ahead: the other half may follow.
  if (text !== undefined && text.isWellFormed()) return [text];
  if (node.type === "BinaryExpression" && joinsText(node)) {
    const pieces = split(e, node.left, "append");
    pieces.push(...split(e, node.right, "append"));
    return pieces;
  }
  const isEscaped =
    node.type === "CallExpression" &&
    node.arguments.length === 1 &&
    node.arguments[0].type !== "SpreadElement" &&
    ownFunction(e, node.callee) === "escapeHTML";
  return [{ node, conversion: isEscaped ? "escaped" : conversion }];
}

/** Whether a `+` certainly joins strings, and converts its left side before anything on its right can run. */
function joinsText(node: t.Node): boolean {
  for (let at = node; at.type === "BinaryExpression" && at.operator === "+"; at = at.left) {
    if (at.left.type === "StringLiteral" || at.right.type === "StringLiteral") return true;
  }
  return false;
}

function mergeText(pieces: readonly Piece[]): Piece[] {
  const merged: Piece[] = [];
  for (const piece of pieces) {
    if (typeof piece === "string" && typeof merged.at(-1) === "string") merged[merged.length - 1] += piece;
    else if (piece !== "") merged.push(piece);
  }
  return merged;
}

function hasComments(e: Emitter, { start, end }: t.Node): boolean {
  return (
    /\/[/*]|<!--/.test(e.source(start!, end!)) &&
    e.frame.unit.comments.some((comment) => comment.start! > start! && comment.end! < end!)
  );
}
