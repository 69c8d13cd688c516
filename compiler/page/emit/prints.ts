import type * as t from "@babel/types";
import { providerOf } from "../analyze/storage.ts";
import { isPrimitive } from "../analyze/types/type.ts";
import { constantString, eachNode, isCall, isMember, keyOf } from "../parse/ast.ts";
import { type Code, call, joined, LINE } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { emitText } from "./writes.ts";

/** How a value becomes text: by `String`, as an argument does; by `+`; or by `atp.escapeHTML`. */
type Conversion = "print" | "append" | "escaped";
type Piece = string | { node: t.Node; conversion: Conversion };

/**
 * A statement such as `atp.print("<td>" + name + "</td>")` as writes: its literals are encoded once, and no string
 * is built. Undefined for any other statement.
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

  // All values are computed before any is written. That shows only if one of them can write, change another or
  // throw into a catch; then they wait in constants.
  const values = pieces.filter((piece) => typeof piece !== "string");
  const isInOrder =
    pieces.length < 2 ||
    (values.length < 2 && typeof pieces[0] !== "string") ||
    (isCalm(e) && values.every(({ node }) => hasNoEffect(e, node)));
  const constants: Code[] = [];
  const writes = pieces.map((piece): Code => {
    if (typeof piece === "string") return [emitText(e, piece), ";"];
    const { node, conversion } = piece;
    const isText = isPrimitive(e.typeOf(node));
    let value = e.argument(node);
    if (!isInOrder) {
      const constant = e.names.fresh("part");
      const held =
        isText || conversion === "print"
          ? value
          : call(e.runtime(conversion === "append" ? "toPrimitive" : "toText"), value);
      constants.push([`const ${constant} = `, held, ";"]);
      value = constant;
    }
    return [
      e.mark(node),
      call(`${e.local("out")}.${conversion === "append" && (isText || !isInOrder) ? "print" : conversion}`, value),
      ";",
    ];
  });
  return [e.mark(statement), joined([...constants, ...writes], LINE)];
}

/** The name of the function of `atp` that a callee certainly is. */
function ownFunction(e: Emitter, callee: t.Node): string | undefined {
  const { links, storage, site } = e.facts;
  const root = isMember(callee) ? callee.object : callee;
  const name = e.scopes.freeName(root);
  if (name === undefined || storage.get(e.scopes.references.get(root)!.binding) !== "provided") return undefined;
  if (root === callee) return providerOf(name, site) === "print" ? name : undefined;
  return name === "atp" && !links.isAtpDetached && keyOf(callee) !== "write" ? keyOf(callee) : undefined;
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
  return [isEscaped ? { node: node.arguments[0], conversion: "escaped" } : { node, conversion }];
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

function hasNoEffect(e: Emitter, root: t.Node): boolean {
  let isPure = true;
  eachNode(root, (node) => {
    if (isCall(node)) isPure &&= /^(escape|escapeHTML|formatMoney)$/.test(ownFunction(e, node.callee) ?? "");
    else if (/^(Assignment|Update|Await|Yield|TaggedTemplate)Expression$/.test(node.type)) isPure = false;
    else if (node.type === "UnaryExpression" && node.operator === "delete") isPure = false;
  });
  return isPure;
}

/** Whether the page catches no error, and has no code that runs on merely reading or converting a value. */
function isCalm(e: Emitter): boolean {
  return !e.facts.world.has("hooks");
}
