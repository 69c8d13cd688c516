// Where each computed part of a string of code stands, which decides how its text is read at run time.
import type * as t from "@babel/types";
import type { HolePlace } from "../../../../runtime/language/read-hole.ts";
import { childrenOf, eachNode, isCall, isMember } from "../../parse/ast.ts";
import type { Edit } from "../../parse/script.ts";

/** A computed part of a string of code is parsed as a name of this form, or as part of one. */
export const HOLE = /\$atp\$(\d+)\$/;

const STRING_OR_NUMBER =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?<![\w$.])((?:\.?\d[\w.]*\$atp\$|\$atp\$\d+\$\.\d)[\w$.]*)/g;

export function hasHole(text: string): boolean {
  return text.includes("$atp$") && HOLE.test(text);
}

export function placeOf(node: t.Identifier): HolePlace {
  return (node.extra?.place as HolePlace | undefined) ?? "name";
}

/** Whether the author wrote the start of this name, so that it can become nothing but a name. */
export function startsAsName(name: string): boolean {
  return /^[\p{ID_Start}_$]/u.test(name) && !name.startsWith("$atp$");
}

/** `0x` and a hole is no token, so its first hole stands in. `numbers` gets what each stands for. */
export function maskNumbers(code: string, numbers: Map<string, string>): string {
  return code.replace(STRING_OR_NUMBER, (match, number: string | undefined) => {
    if (!number) return match;
    const [mask] = HOLE.exec(number)!;
    numbers.set(mask, number);
    return mask;
  });
}

/** A hole among arguments may be any number of them. As `...[hole]`, the later stages know that. */
export function spreadArguments(program: t.Program): Edit[] {
  const edits: Edit[] = [];
  eachNode(program, (node) => {
    for (const argument of isCall(node) ? node.arguments : []) {
      if (!isWholeHole(argument) || argument.extra?.parenthesized) continue;
      const [start, end] = [argument.start!, argument.end!];
      edits.push({ start, end: start, text: "...[" }, { start: end, end, text: "]" });
    }
  });
  return edits;
}

/**
 * Gives each name with a hole its place. A literal round holes, as in `"[" + items + "]"`, becomes one such name,
 * since its text is best read whole. `text` is what was parsed, and `numbers` is from `maskNumbers`.
 */
export function placeHoles(program: t.Program, text: string, numbers: ReadonlyMap<string, string>): void {
  const sourceOf = (start: number, end: number): string =>
    text.slice(start, end).replace(new RegExp(HOLE, "g"), (hole) => numbers.get(hole) ?? hole);
  const rename = (node: t.Node, name: string, place: HolePlace): void =>
    replace(node, { type: "Identifier", name, extra: { ...node.extra, place } });

  const visit = (node: t.Node, path: readonly t.Node[]): void => {
    const isSpreadArgument = path[0]?.type === "SpreadElement" && node.type === "ArrayExpression";
    if (!isSpreadArgument && isComputedData(node)) {
      const name = sourceOf(node.start!, node.end!);
      const place = findPlace(node, path, text);
      rename(node, name, place);
      if (place === "." || place === "[") keepSign(node, path, name);
    } else for (const child of childrenOf(node)) visit(child, [node, ...path]);
  };

  const [only, ...others] = program.body.filter(({ type }) => type !== "EmptyStatement");
  if (others.length === 0 && only?.type === "ExpressionStatement" && isComputedData(only.expression)) {
    rename(only.expression, sourceOf(program.directives.at(-1)?.end ?? 0, text.length).replace(/^;/, ""), "script");
  } else visit(program, []);
}

/** The name whose sign this call stands for, if `keepSign` made the call. */
export function signOf(call: t.Node): string | undefined {
  return call.extra?.signOf as string | undefined;
}

function isWholeHole(node: t.Node): boolean {
  return node.type === "Identifier" && node.name.startsWith("$atp$") && hasHole(node.name);
}

/** Whether it is made of literals and of holes, of which one at least is no part of a string value. */
function isComputedData(root: t.Node): boolean {
  let isComputed = false;
  const isData = (node: t.Node): boolean => {
    switch (node.type) {
      case "Identifier":
        return isWholeHole(node) && (isComputed = true);
      // Two holes with a dot between them may be a number.
      case "MemberExpression":
        return !node.computed && isWholeHole(node.property) && isWholeHole(node.object) && isData(node.object);
      case "UnaryExpression":
        return /^[+-]$/.test(node.operator) && node.argument.type === "NumericLiteral";
      case "ObjectProperty":
        isComputed ||= hasHole(String((node.key as t.Identifier).name ?? (node.key as t.StringLiteral).value));
        return !node.computed && isData(node.value);
      case "ArrayExpression":
      case "ObjectExpression":
        return childrenOf(node).every(isData);
      default:
        return /^(Numeric|String|Boolean|Null)Literal$/.test(node.type);
    }
  };
  return root.type !== "ObjectProperty" && isData(root) && isComputed;
}

function findPlace(node: t.Node, [parent, outer]: readonly t.Node[], text: string): HolePlace {
  if (needsName(node, parent)) return "name";
  if (node.extra?.parenthesized) return "value";
  const rest = text.slice(node.end!);
  if (parent.type === "ArrayExpression")
    return (outer.type === "SpreadElement" ? /^\]\s*\)/ : /^\s*\]/).test(rest) ? "list" : "items";
  if (isMember(parent) && parent.object === node) return rest[0] === "." ? "." : "[";
  const before = text[node.start! - 1];
  if (before === "+" || before === "-") return before;
  const isLast = /^[\s;]*(\n\}\))?$/.test(rest);
  if (parent.type === "ReturnStatement" && isLast) return "result";
  const isValue =
    /^(VariableDeclarator|AssignmentExpression|ObjectProperty|ReturnStatement|ThrowStatement)$/.test(parent.type) ||
    (parent.type === "ConditionalExpression" && parent.test !== node);
  return !isValue ? "operand" : isLast ? "last" : "value";
}

function needsName(node: t.Node, parent: t.Node): boolean {
  if (isCall(parent)) return parent.callee === node;
  if (parent.type === "UnaryExpression") return parent.operator === "delete";
  if (parent.type === "VariableDeclarator") return parent.id === node;
  if (parent.type === "ObjectProperty") return parent.shorthand;
  if (/^(Assignment|ForIn|ForOf)/.test(parent.type)) return (parent as t.AssignmentExpression).left === node;
  return /^(UpdateExpression|ArrayPattern|RestElement)$/.test(parent.type);
}

/**
 * A sign in the hole of `hole.toFixed(1)` belongs to that whole chain, which goes into a call that applies it.
 * The call is of `eval`, since every stage knows that one to give back an argument that is no string.
 */
function keepSign(head: t.Node, path: readonly t.Node[], name: string): void {
  let chain = head;
  for (const parent of path) {
    const goesOn = isMember(parent) ? parent.object === chain : isCall(parent) && parent.callee === chain;
    if (goesOn && !chain.extra?.parenthesized && parent.type !== "NewExpression") chain = parent;
    else if (needsName(chain, parent)) return void (head.extra!.place = "name");
    else break;
  }
  const callee = { type: "Identifier", name: "eval", start: chain.start, end: chain.start };
  const argument = { ...chain, extra: undefined };
  replace(chain, { type: "CallExpression", callee, arguments: [argument], extra: { ...chain.extra, signOf: name } });
}

/** In place, since the parent keeps a list of its children. */
function replace(node: t.Node, fields: object): void {
  const { start, end } = node;
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, fields, { start, end });
}
