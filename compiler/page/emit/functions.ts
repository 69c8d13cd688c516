import type * as t from "@babel/types";
import { hasSloppyArguments } from "../analyze/arguments.ts";
import { constantFunctionOf } from "../analyze/functions.ts";
import { type Frame, fileOf } from "../analyze/scope/model.ts";
import { type CallNode, childrenOf, type FunctionNode, isMember, keyOf } from "../parse/ast.ts";
import { setUpArguments } from "./arguments.ts";
import { assignable } from "./casts.ts";
import { braces, type Code, call, joined, quote } from "./code.ts";
import { emitFunctionBody } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { declareTemporaries } from "./realm-reads.ts";
import { objectOf } from "./references.ts";
import { commentsBetween } from "./statement-list.ts";
import { emitResult, inWaitingBody, isMadeAsync, isMadeEager } from "./waiting.ts";

/** The name that a function has in the module. One whose variable can change gets a name apart from it. */
export function functionName(e: Emitter, frame: Frame): string {
  const { node } = frame;
  if (node.type === "Program")
    return e.names.own(
      frame,
      `execute_${fileOf(frame.unit)
        .replace(/^.*\/|\..*$/g, "")
        .replace(/\W/g, "_")}`,
    );
  const id = "id" in node ? node.id : undefined;
  const binding = id && e.scopes.declared.get(id);
  return binding && constantFunctionOf(binding, e.scopes) === frame
    ? e.names.of(binding)
    : e.names.own(frame, id ? `${id.name}_` : "callee");
}

export function emitFunction(e: Emitter, node: FunctionNode): Code {
  const frame = e.scopes.frames.get(node)!;
  const isAsync = node.async || isMadeAsync(e, frame);
  const star = node.generator ? "*" : "";
  let head: Code = "";
  if ("key" in node) {
    const kind = node.kind === "get" || node.kind === "set" ? `${node.kind} ` : "";
    head = [kind, star, node.computed ? ["[", e.emit(node.key), "]"] : e.copy(node.key.start!, node.key.end!)];
  } else if (node.type !== "ArrowFunctionExpression") {
    head = [
      `function${star} `,
      node.id || hasSloppyArguments(frame, e.scopes) ? [e.mark(node.id ?? node), functionName(e, frame)] : "",
    ];
  }
  const prefix = `${"static" in node && node.static ? "static " : ""}${isAsync ? "async " : ""}`;
  const rest = e.inFrame(frame, () => [
    "(",
    joined(emitParameters(e, frame, node)),
    ")",
    resultAnnotation(e, frame, isAsync),
    emitBody(e, frame, node),
  ]);
  const code = [e.mark(node), prefix, head, rest];
  return node.type.endsWith("Expression") ? dressed(e, frame, code) : code;
}

/** An eval's code as an arrow function that runs `lines` and gives `result`. */
export function emitUnitArrow(e: Emitter, frame: Frame, parameters: string, lines: Code[], result: Code): Code {
  const isBlock = lines.length > 0 || isMadeEager(e, frame);
  const body = isBlock
    ? braces(inWaitingBody(e, frame, [...lines, emitResult(e, frame, ["(", result, ")"])]))
    : ["(", result, ")"];
  return isMadeAsync(e, frame)
    ? [`async ${parameters}: Promise<${e.dynamic}> => `, body]
    : [`${parameters}: ${e.dynamic} => `, body];
}

/** Wraps a function in whatever it needs to seem as its author wrote it; gives `code` itself if nothing. */
export function dressed(e: Emitter, frame: Frame, code: Code): Code {
  const node = frame.node as FunctionNode;
  const { types } = e.facts;
  let result = code;
  if (isMadeAsync(e, frame) && node.type !== "ArrowFunctionExpression" && !types.directCallsOf(frame))
    result = call(e.runtime("constructible"), result);
  if (isShown(e, frame)) {
    const { kind, script } = frame.unit;
    const isMade = kind === "function" && frame.parent!.node.type === "Program";
    const text =
      kind === "page" || kind === "file"
        ? script.writtenText(node.start!, node.end!)
        : script.text.slice(node.start!, node.end!);
    result = call(
      e.runtime("writtenAs"),
      result,
      quote(isMade ? "anonymous" : writtenName(e, node)),
      quote(isMade ? text.replace("(", "anonymous(") : text),
    );
  }
  return result;
}

/** Whether the page may print the function, or read its name. */
function isShown(e: Emitter, frame: Frame): boolean {
  const {
    flow: { heap },
    world,
    library,
  } = e.facts;
  const { value } = heap.cellsOf(frame);
  const { node } = frame;
  if (
    node.type === "FunctionDeclaration" &&
    library &&
    frame.parent === e.scopes.top &&
    world.has("shows", node.id!.name)
  )
    return true;
  if (heap.shown.holds(value) && !library && (heap.graph.isExact || frame.parent === e.scopes.top)) return true;
  // Whatever escapes may be printed. That counts only where some code is seen to take a function's text apart, and even
  // then not for a callback, which may be made on each turn of a loop.
  if (!(value.isOpen || heap.shown.holds(value)) || !world.has("parses functions")) return false;
  return frame.parent === e.scopes.top || !/^(CallExpression|ReturnStatement)$/.test(e.parentOf(node).type);
}

function writtenName(e: Emitter, node: FunctionNode): string {
  if ("id" in node && node.id) return node.id.name;
  const parent = e.parentOf(node);
  const target =
    parent.type === "VariableDeclarator" ? parent.id : parent.type === "AssignmentExpression" ? parent.left : undefined;
  if (target?.type === "Identifier") return target.extra?.parenthesized ? "" : target.name;
  const key = parent.type === "ObjectProperty" ? keyOf(parent) : undefined;
  return key === undefined || key === "__proto__" ? "" : key;
}

export function takesThisParameter(node: t.Node): boolean {
  return (
    node.type === "FunctionDeclaration" ||
    node.type === "FunctionExpression" ||
    (node.type === "ObjectMethod" && node.kind === "method")
  );
}

function emitParameters(e: Emitter, frame: Frame, node: FunctionNode): Code[] {
  const counts = argumentCounts(e, frame);
  const fewest = counts.reduce((a, b) => Math.min(a, b), e.types.functionOf(frame)?.fewest ?? Infinity);
  const isSimple = node.params.every(({ type }) => type === "Identifier");
  const parameters = node.params.map((parameter, i): Code => {
    if (parameter.type === "AssignmentPattern")
      return [e.emit(parameter.left), `: ${e.dynamic} = `, e.argument(parameter.right)];
    if (parameter.type === "RestElement") return [e.emit(parameter), `: ${e.dynamic}[]`];
    if (parameter.type !== "Identifier") return [e.emit(parameter), `: ${e.dynamic}`];
    if (isOverruled(node, i)) return `${e.names.fresh(`${parameter.name}_`)}${i >= fewest ? "?" : ""}: ${e.dynamic}`;
    return [
      e.emit(parameter),
      isSimple && i >= fewest ? "?: " : ": ",
      e.annotation(e.types.ofBinding(e.scopes.declared.get(parameter)!)),
    ];
  });
  if ((frame.usesThis || isMadeEager(e, frame)) && takesThisParameter(node))
    parameters.unshift(`this: ${frame.usesThis ? e.annotation(e.types.ofThis(frame)) : "object | void"}`);
  if (isSimple && counts.some((count) => count > node.params.length))
    parameters.push(`...${e.names.own("rest", "_rest")}: unknown[]`);
  return parameters;
}

/** Of two parameters with one name, the later is the one that the name means. */
export function isOverruled({ params }: FunctionNode, index: number): boolean {
  return params.some(
    (other, i) => i > index && other.type === "Identifier" && other.name === (params[index] as t.Identifier).name,
  );
}

function argumentCounts(e: Emitter, { node }: Frame): number[] {
  const references = ("id" in node && node.id && e.scopes.declared.get(node.id)?.references) || [];
  return references
    .filter((use) => e.scopes.isCallee(use.node))
    .map((use) => (e.parentOf(use.node) as CallNode).arguments.length);
}

function resultAnnotation(e: Emitter, frame: Frame, isAsync: boolean): string {
  if ("kind" in frame.node && (frame.node.kind === "set" || frame.node.kind === "constructor")) return "";
  const type = e.annotation(e.types.ofResult(frame));
  return isAsync && !(frame.node as FunctionNode).generator ? `: Promise<${type}>` : `: ${type}`;
}

function emitBody(e: Emitter, frame: Frame, node: FunctionNode): Code {
  const arrow = node.type === "ArrowFunctionExpression" ? " => " : " ";
  const opening: Code[] = commentsBetween(
    e,
    (node.params.at(-1) ?? ("key" in node ? node.key : undefined))?.end ?? node.start!,
    node.body.start!,
  );
  if (e.facts.recursive.has(frame)) opening.push(`${e.local("page")}.tick();`);
  if (frame.usesThis && e.facts.flow.coercesThis(frame)) {
    opening.push([
      `const ${selfName(e)}${e.types.ofThis(frame) === "dynamic" ? "" : `: ${e.annotation(e.types.ofThis(frame))}`} = `,
      call(
        e.runtime(seesWrapper(e, frame, node) ? "sloppyThis" : "bareThis"),
        "this",
        e.facts.world.has("global") ? e.local("global") : undefined,
      ),
      ";",
    ]);
  }
  opening.push(...setUpArguments(e, frame, node));
  if (frame.scope.parent!.kind === "eval-vars")
    opening.push(`const ${objectOf(e, frame.scope.parent!)}: ${e.dynamic} = { __proto__: null };`);
  const whole = (lines: Code[]): Code =>
    braces([...opening, ...declareTemporaries(e, frame), ...inWaitingBody(e, frame, lines)]);
  if (node.body.type === "BlockStatement") return [arrow, whole(emitFunctionBody(e, frame, node.body))];
  const result = assignable(e, node.body, e.types.ofResult(frame));
  return [
    arrow,
    opening.length > 0 || e.temporaries.has(frame) || isMadeEager(e, frame)
      ? whole([emitResult(e, frame, e.argument(node.body, result))])
      : node.body.extra?.parenthesized
        ? ["(", result, ")"]
        : result,
  ];
}

/** Whether the function may do anything with `this` but read its members, and compute with its value. */
function seesWrapper(e: Emitter, frame: Frame, node: FunctionNode): boolean {
  const { world } = e.facts;
  if ((world.adds("valueOf") && world.mayName("valueOf")) || world.has("guards") || world.has("reflects")) return true;
  const isBareUse = (use: t.Node): boolean => {
    const parent = e.parentOf(use);
    if (parent.type === "BinaryExpression") return /^([-+*/%]|[<>]=?)$/.test(parent.operator);
    return isMember(parent) && parent.object === use && e.scopes.accessOf(parent) === "read";
  };
  const sees = (part: t.Node): boolean => {
    if (part.type === "ThisExpression") return !isBareUse(part);
    if (e.scopes.codeCalls.has(part)) return true;
    const inner = e.scopes.frames.get(part);
    return (!inner || e.scopes.hostOf(inner) === frame) && childrenOf(part).some(sees);
  };
  return sees(node);
}

export function selfName(e: Emitter): string {
  return e.names.own("self", "self");
}
