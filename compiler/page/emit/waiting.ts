// Calls that may block, and the functions that hold them.
import type * as t from "@babel/types";
import type { Frame } from "../analyze/scope/model.ts";
import { standsAlone } from "./casts.ts";
import { braces, type Code, call } from "./code.ts";
import { isInEval } from "./code-calls.ts";
import type { Emitter } from "./emitter.ts";

/** The call, awaited if it can block. */
export function awaited(e: Emitter, node: t.Node, code: Code): Code {
  if (!e.facts.waits.calls.has(node)) return code;
  const parent = e.parentOf(node);
  const isStatement = parent.type === "ExpressionStatement" || e.scopes.loads.has(node);
  if (!e.isEager)
    return isStatement || standsAlone(e, node)
      ? [e.mark(node), "await ", code]
      : ["(", e.mark(node), "await ", code, ")"];
  const eager = e.local("eager");
  const waiting = [e.mark(node), call(`${eager}.waits`, code), ` && (await ${eager}.pending)`];
  const isUnused =
    e.scopes.loads.has(node) || (isStatement && !isInEval(e, parent) && !e.scopes.writes.has(e.parentOf(parent)));
  return isUnused ? waiting : ["(", waiting, `, ${eager}.result)`];
}

/** Whether the frame is emitted as an `async` function, although its author did not write one. */
export function isMadeAsync(e: Emitter, frame: Frame): boolean {
  return e.facts.waits.frames.has(frame) && !e.isEager;
}

/** Whether it is emitted as a plain function that hands its body to `Eager`. */
export function isMadeEager(e: Emitter, frame: Frame): boolean {
  const { node } = frame;
  const isRender = frame === e.scopes.top && !e.facts.library;
  return e.facts.waits.frames.has(frame) && e.isEager && !isRender && !("async" in node && node.async);
}

/** The statement that ends the current frame with a value. */
export function emitResult(e: Emitter, frame: Frame, value: Code): Code {
  return ["return ", isMadeEager(e, frame) ? call(`${outcomeName(e)}.give`, value) : value, ";"];
}

/** The lines of a frame's body, as they stand in its function. */
export function inWaitingBody(e: Emitter, frame: Frame, lines: Code[]): Code[] {
  if (!isMadeEager(e, frame)) return lines;
  const { node } = frame;
  const [outcome, error] = [outcomeName(e), e.names.own("error", "error")];
  // A `finally` may take back a `return`.
  const ending = e.scopes.syntax.has("TryStatement") && frame.returns.length > 0 ? [`${outcome}.give(undefined);`] : [];
  const body = braces([
    ["try ", braces([...lines, ...ending]), ` catch (${error}) `, braces([`${outcome}.fail(${error});`])],
  ]);
  const made =
    node.type === "FunctionDeclaration" || node.type === "FunctionExpression" ? "new.target && this" : undefined;
  const hasResult = !("kind" in node) || node.kind === "method" || node.kind === "get";
  return [[hasResult ? "return " : "", call(`${e.local("eager")}.run`, [`async (${outcome}) => `, body], made), ";"]];
}

function outcomeName(e: Emitter): string {
  return e.names.own("outcome", "outcome");
}
