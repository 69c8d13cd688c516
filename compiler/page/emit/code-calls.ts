import type * as t from "@babel/types";
import type { CodeCall } from "../analyze/scope/code-shape.ts";
import { signOf } from "../analyze/scope/holes.ts";
import type { CallNode } from "../parse/ast.ts";
import { awaited } from "./waiting.ts";
import { type Code, call, joined, quote } from "./code.ts";
import { fillHoles, holeName } from "./computed-names.ts";
import { emitUnitBody } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { emitUnitArrow } from "./functions.ts";

/** `eval` or `Function`, with its string compiled in place. The computed parts come in as arguments. */
export function emitCodeCall(e: Emitter, node: CallNode, { holes, frame, error }: CodeCall): Code {
  const signed = signOf(node);
  if (signed) return call(e.runtime("withSign"), fillHoles(e, signed), e.emit(node.arguments[0]));
  const isWhollyComputed = holes[0] === node.arguments[0] && frame?.unit.kind === "eval";
  const args = holes.map((hole) => (isWhollyComputed ? e.argument(hole) : ['"" + (', e.emit(hole), ")"]));
  if (!frame)
    return [
      "(",
      args.map((part) => [part, ", "]),
      e.mark(node),
      call(e.runtime("refuseCode"), quote(error!.name), quote(error!.message)),
      ")",
    ];
  const parameters = `(${holes.map((_, i) => `${holeName(e, i)}: ${e.dynamic}`).join(", ")})`;
  const statements = frame.unit.program.body.filter(({ type }) => type !== "EmptyStatement");
  const only =
    statements.length === 1 && statements[0].type === "ExpressionStatement" ? statements[0].expression : undefined;
  const expression = only && e.inFrame(frame, () => e.emit(only));

  if (frame.unit.kind === "function") {
    const name = e.names.fresh("makeFunction");
    e.factories.push([`const ${name} = ${parameters}: ${e.dynamic} => `, expression!, ";"]);
    return ["(", call(name, ...args), ")"];
  }
  if (expression && holes.length === 0) return ["((", expression, `) as ${e.dynamic})`];
  const result = completionName(e);
  const lines = expression ? [] : [`let ${result}: ${e.dynamic};`, ...emitUnitBody(e, frame)];
  return awaited(e, node, [
    "(",
    emitUnitArrow(e, frame, parameters, lines, expression ?? result),
    ")(",
    joined(args),
    ")",
  ]);
}

/** Holds the value of an eval's latest statement. */
export function completionName(e: Emitter): string {
  return e.names.own("completion", "completion");
}

export function isInEval(e: Emitter, statement: t.Node): boolean {
  return e.frame.unit.kind === "eval" && e.frame.node.type === "Program" && !e.scopes.writes.has(statement);
}
