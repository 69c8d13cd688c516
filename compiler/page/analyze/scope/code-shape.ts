import type * as t from "@babel/types";
import { codeOfUnknownShape, computedCode } from "../../../diagnostics/catalogue/eval.ts";
import type { Report } from "../../../diagnostics/diagnostic.ts";
import { type CallNode, eachNode, isForEach, isFunction, isMember, shapeOf } from "../../parse/ast.ts";
import { type Parsed, parseScript } from "../../parse/parse-script.ts";
import { Script, standIn } from "../../parse/script.ts";
import type { Span } from "../../../diagnostics/source-file.ts";
import { HOLE, maskNumbers, placeHoles, signOf, spreadArguments, startsAsName } from "./holes.ts";
import type { Frame, Unit } from "./model.ts";

export { hasHole } from "./holes.ts";

/** Text with holes as constant parts and hole numbers. */
export function splitAtHoles(text: string): (string | number)[] {
  return text
    .split(HOLE)
    .map((part, i) => (i % 2 ? Number(part) : part))
    .filter((part) => part !== "");
}

/** Matches the names that a name with holes can become. A hole may bring a dot, and end the name there. */
export function patternOf(name: string): RegExp {
  return new RegExp(`^${startsAsName(name) ? name.split(HOLE)[0].replaceAll("$", "\\$") : ""}`);
}

/** A call of `eval` or `Function`. Without a frame, it throws `error` when it runs. */
export interface CodeCall {
  holes: t.Node[];
  frame: Frame | undefined;
  error?: { name: "SyntaxError" | "EvalError"; message: string };
}

export interface CodeShape extends Omit<CodeCall, "frame"> {
  unit: Unit | undefined;
}

/** Parses what a call of `eval` or `Function` is given, with a stand-in for each computed part. */
export function readCodeShape(
  call: CallNode,
  kind: "eval" | "function",
  span: Span,
  isInStrictCode: boolean,
): CodeShape {
  const holes: t.Node[] = [];
  if (signOf(call)) return { holes, unit: undefined };
  const args = kind === "eval" ? call.arguments.slice(0, 1) : call.arguments;
  if (args.some(({ type }) => type === "SpreadElement")) return refuse([], "its arguments are spread");
  const ignored = call.arguments.slice(args.length);
  if (!ignored.every(({ type }) => /^(Identifier|ThisExpression|(String|Numeric|Boolean|Null)Literal)$/.test(type)))
    return refuse([], "it has further arguments to work out");
  const texts = args.map((argument) =>
    shapeOf(argument)
      .map((part) => (typeof part === "string" ? part : `$atp$${holes.push(part) - 1}$`))
      .join(""),
  );
  const last = texts.at(-1) ?? "";
  // Without the semicolon a leading string would be a directive, and the eval would lose its value.
  const code =
    kind === "eval"
      ? /^\s*(["'])use strict\1/.test(last)
        ? last
        : `${isInStrictCode ? '"use strict";' : ""};${last}`
      : `(function (${texts.slice(0, -1).join(",")}\n) {\n${last}\n})`;
  const numbers = new Map<string, string>();
  const { script, program, comments, faults } = parseShape(code, span, numbers);
  const isWhole =
    kind === "eval" ||
    (program?.body.length === 1 &&
      (program.body[0] as t.ExpressionStatement).expression?.type === "FunctionExpression");
  if (!program || faults.length > 0 || !isWhole) {
    const message = faults[0]?.reason ?? "its brackets do not match";
    return refuse(holes, message, holes.length > 0 ? "EvalError" : "SyntaxError");
  }
  if (holes.length > 0) placeHoles(program, script.text, numbers);
  if (countPlacedHoles(program) !== holes.length)
    return refuse(holes, "a computed part stands where it could be any script");
  return { holes, unit: { kind, script, program, comments } };
}

function parseShape(code: string, span: Span, numbers: Map<string, string>): Parsed {
  const parse = (text: string): Parsed => parseScript(new Script([standIn(text, span)]));
  let parsed = parse(code);
  if (parsed.faults.length > 0) parsed = parse(maskNumbers(code, numbers));
  const edits = parsed.program && parsed.faults.length === 0 ? spreadArguments(parsed.program) : [];
  return edits.length > 0 ? parseScript(parsed.script.edit(edits)) : parsed;
}

/** Warns of a string of code that will throw, or may: any with a hole, but for one that only a loop's counter fills. */
export function reportCodeShape(
  call: CallNode,
  kind: "eval" | "function",
  { holes, error }: CodeShape,
  span: Span,
  report: Report,
  parents?: ReadonlyMap<t.Node, t.Node>,
): void {
  const name = kind === "eval" ? "eval" : "Function";
  if (error) report.add(codeOfUnknownShape(span, name, error.message));
  else if (!holes.every((hole) => parents && isCounter(hole, parents))) report.add(computedCode(span, name));
}

/** Whether it is the `i` of a `for (i = 0; ...; i++)` round it, which nothing else in the loop assigns. */
function isCounter(hole: t.Node, parents: ReadonlyMap<t.Node, t.Node>): boolean {
  if (hole.type !== "Identifier") return false;
  const isIt = (node: t.Node): boolean => node.type === "Identifier" && node.name === hole.name;
  for (let loop = parents.get(hole); loop && !isFunction(loop); loop = parents.get(loop)) {
    if (loop.type !== "ForStatement" || loop.update?.type !== "UpdateExpression") continue;
    if (!isIt(loop.update.argument)) continue;
    const { init } = loop;
    const values: (t.Node | null | undefined)[] = [];
    let isStarted = false;
    eachNode(loop, (node) => {
      const count = values.length;
      if (node.type === "VariableDeclarator" && isIt(node.id)) values.push(node.init);
      else if (node.type === "AssignmentExpression" && isIt(node.left))
        values.push(node.operator === "=" ? node.right : node);
      else if (node.type === "UpdateExpression" && isIt(node.argument) && node.operator === "--") values.push(node);
      else if (isForEach(node) && isIt(node.left)) values.push(node);
      isStarted ||= values.length > count && node.end! <= (init?.end ?? 0);
    });
    return isStarted && values.every((value) => value?.type === "NumericLiteral" && Number.isSafeInteger(value.value));
  }
  return false;
}

export function refuse(holes: t.Node[], message: string, name: "EvalError" | "SyntaxError" = "EvalError"): CodeShape {
  return { holes, unit: undefined, error: { name, message } };
}

/** Counts the holes in variables, property names and strings: the places that can be filled at run time. */
function countPlacedHoles(program: t.Program): number {
  const refused = new Set<t.Node>();
  let count = 0;
  const add = (text: string): void =>
    void (count += splitAtHoles(text).filter((part) => typeof part === "number").length);
  eachNode(program, (node) => {
    if ("id" in node && node.id && node.type !== "VariableDeclarator") refused.add(node.id);
    if ("params" in node) for (const parameter of node.params) eachNode(parameter, (part) => refused.add(part));
    if (node.type === "ObjectProperty" && node.shorthand) refused.add(node.value);
    if (node.type === "CatchClause" && node.param) refused.add(node.param);
    if (node.type === "VariableDeclaration" && node.kind !== "var")
      for (const { id } of node.declarations) refused.add(id);
    if (node.type === "Identifier" && !refused.has(node)) add(node.name);
    else if (node.type === "StringLiteral") add(node.value);
    else if (isMember(node) && !node.computed && node.property.type === "Identifier") add(node.property.name);
  });
  return count;
}
