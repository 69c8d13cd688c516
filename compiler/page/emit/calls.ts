import type * as t from "@babel/types";
import type { CallFacts } from "../analyze/flow/calls.ts";
import { MATCHES } from "../analyze/flow/natives.ts";
import { namedCallee } from "../analyze/functions.ts";
import type { Frame } from "../analyze/scope/model.ts";
import { providerOf } from "../analyze/storage.ts";
import { type CallNode, isMember, keyOf } from "../parse/ast.ts";
import { assignable, cast, coerce, loosen, standsAlone } from "./casts.ts";
import { type Code, call, joined, property, quote } from "./code.ts";
import { emitCodeCall } from "./code-calls.ts";
import type { Emitter } from "./emitter.ts";
import { emitKey } from "./members.ts";
import { readVariable, throughWiths } from "./references.ts";

export function emitCall(e: Emitter, node: CallNode): Code {
  const code = e.scopes.codeCalls.get(node);
  if (code) return emitCodeCall(e, node, code);
  return awaited(
    e,
    node,
    node.type === "NewExpression"
      ? emitNew(e, node)
      : e.splice(node, (part) => (part === node.callee ? emitCallee(e, node) : emitArgument(e, node, part))),
  );
}

/** The call, awaited if it can block. */
export function awaited(e: Emitter, node: t.Node, code: Code): Code {
  if (!e.facts.waits.calls.has(node)) return code;
  const waiting = [e.mark(node), "await ", e.realm ? call(`${e.realm}.wait`, code) : code];
  return standsAlone(e, node) || e.parentOf(node).type === "ExpressionStatement" ? waiting : ["(", waiting, ")"];
}

function emitNew(e: Emitter, node: t.NewExpression): Code {
  const { callee } = node;
  const facts = e.facts.flow.calls.get(node)!;
  const args = (): Code => [
    "(",
    joined(node.arguments.map((argument) => e.argument(argument, emitArgument(e, node, argument)))),
    ")",
  ];
  if (anyWaits(e, facts.callees) || mayMakeCode(e, facts)) {
    const code = [e.mark(node), call(e.runtime("construct"), e.argument(callee)), args()];
    return e.parentOf(node).type === "NewExpression" ? ["(", code, ")"] : code;
  }
  const isTyped =
    typeof e.typeOf(node) === "object" ||
    (isMember(callee) && typeof e.typeOf(callee.object) === "object" && e.scopes.freeName(callee.object) !== undefined);
  const code = isTyped ? e.emit(callee) : loosen(e, callee);
  // A call that we put into the callee would take the arguments for its own.
  const hasCall = (part: Code): boolean =>
    typeof part === "string" ? part.includes("(") : !("kind" in part) && part.some(hasCall);
  const isEnclosed = !isTyped && e.typeOf(callee) !== "dynamic";
  return e.splice(node, (part) =>
    part !== callee ? emitArgument(e, node, part) : hasCall(code) && !isEnclosed ? ["(", code, ")"] : code,
  );
}

function anyWaits(e: Emitter, frames: ReadonlySet<Frame>): boolean {
  return frames.size > 0 && [...frames].some((frame) => e.facts.waits.frames.has(frame));
}

function emitArgument(e: Emitter, node: CallNode, argument: t.Node): Code {
  const index = node.arguments.indexOf(argument as t.Expression);
  if (argument.type === "SpreadElement") return e.emit(argument);
  const signature = e.facts.types.signatureOf(node);
  if (signature) return coerce(e, argument, signature.parameters[index] ?? signature.parameters.at(-1) ?? "dynamic");
  const frame = namedCallee(node.callee, e.scopes);
  const parameter = frame && e.scopes.declared.get((frame.node as t.FunctionDeclaration).params[index]);
  return parameter ? assignable(e, argument, e.facts.types.ofBinding(parameter)) : e.emit(argument);
}

function emitCallee(e: Emitter, node: t.CallExpression | t.OptionalCallExpression): Code {
  const { callee } = node;
  const facts = e.facts.flow.calls.get(node)!;
  const waits = facts.blocksInCallback || anyWaits(e, facts.callbacks) ? "true" : undefined;
  const isDispatched = node.type === "CallExpression" && (waits !== undefined || needsDispatch(e, node, facts));
  const dispatch = (method: string, ...args: Code[]): Code => [
    e.mark(isMember(callee) ? callee.property : callee),
    call(`${e.local("calls")}.${method}`, ...args, waits),
  ];
  const reference = e.scopes.references.get(callee);

  if (callee.type === "Super") return e.emit(callee);
  if (isMember(callee))
    return isDispatched && callee.object.type !== "Super"
      ? dispatch("method", e.argument(callee.object), emitKey(e, callee))
      : e.emit(callee);
  if (reference?.withs.length) {
    const name = quote(reference.binding.name);
    const read = readVariable(e, reference);
    const method = (object: string, { kind }: { kind: string }): Code =>
      kind !== "with"
        ? object + property(reference.binding.name)
        : isDispatched
          ? dispatch("method", object, name)
          : call(e.runtime("methodOf"), object, name);
    return [e.mark(callee), throughWiths(e, reference, method, isDispatched ? dispatch("callee", read) : read)];
  }
  if (isDispatched) return dispatch("callee", e.argument(callee));
  // A plain call gives a strict function no `this`, and `global.f()` would.
  const isProperty = reference && e.facts.storage.get(reference.binding) === "property";
  if (isProperty && [...facts.callees].some(({ isStrict, usesThis }) => isStrict && usesThis))
    return ["(0, ", e.emit(callee), ")"];
  return isCallable(e, node) ? e.emit(callee) : cast(e, callee);
}

/** Whether TypeScript accepts a call of this name with these arguments. */
function isCallable(e: Emitter, node: CallNode): boolean {
  const { callee } = node;
  if (e.typeOf(callee) === "dynamic" || e.facts.types.signatureOf(node)) return true;
  const frame = namedCallee(callee, e.scopes);
  if (frame)
    return (
      node.arguments.every(({ type }) => type !== "SpreadElement") &&
      (frame.node as t.FunctionDeclaration).params.every(({ type }) => type === "Identifier")
    );
  const provider = providerOf(e.scopes.freeName(callee) ?? "", e.facts.site);
  return provider === "print" || provider === "globals";
}

function needsDispatch(e: Emitter, node: CallNode, facts: CallFacts): boolean {
  const name = node.callee.type === "Identifier" ? node.callee.name : keyOf(node.callee);
  const mayMatch = e.facts.sharing.readsMatches && facts.callsNative && (facts.callsUnnamed || MATCHES.has(name!));
  return facts.callsRegExp || facts.changesBuiltIn || mayMatch || mayMakeCode(e, facts);
}

/** `Function` may be reached under another name, as in `f.constructor("...")`. */
function mayMakeCode(e: Emitter, { node, callsUnnamed }: CallFacts): boolean {
  const { callee } = node as CallNode;
  const target = isMember(callee) && /^(call|apply)$/.test(keyOf(callee) ?? "") ? callee.object : callee;
  const isInReach = e.scopes.keys.has("constructor") || e.scopes.top.scope.bindings.has("Function");
  return (
    isInReach &&
    (callsUnnamed || keyOf(callee) === "constructor") &&
    e.facts.flow.of(target).has("built-in") &&
    (!isMember(target) || keyOf(target) === "constructor")
  );
}
