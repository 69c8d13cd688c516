import type * as t from "@babel/types";
import { callsBack } from "../analyze/effects.ts";
import type { CallFacts } from "../analyze/flow/calls.ts";
import { MATCHES } from "../analyze/flow/natives.ts";
import { namedCallee } from "../analyze/functions.ts";
import { providerOf } from "../analyze/storage.ts";
import { isMade } from "../analyze/types/made.ts";
import { type CallNode, isMember, keyOf } from "../parse/ast.ts";
import { assignable, cast, coerce, isOnlyTested, loosen } from "./casts.ts";
import { type Code, call, joined, property, quote } from "./code.ts";
import { emitCodeCall } from "./code-calls.ts";
import type { Emitter } from "./emitter.ts";
import { emitKey } from "./members.ts";
import { asksRealm, emitRealmRead } from "./realm-reads.ts";
import { isKeptInObject, readVariable, throughWiths } from "./references.ts";
import { awaited, isMadeAsync } from "./waiting.ts";

export function emitCall(e: Emitter, node: CallNode): Code {
  const code = e.scopes.codeCalls.get(node);
  if (code) return emitCodeCall(e, node, code);
  if (node.type === "NewExpression") return awaited(e, node, emitNew(e, node));
  const { callee } = node;
  if (node.type === "CallExpression" && isMember(callee) && !isDispatched(e, node) && asksRealm(e, callee)) {
    const { value, self } = emitRealmRead(e, callee, true);
    const args = node.arguments.map((argument) => e.argument(argument));
    return awaited(e, node, [value, e.mark(callee.property), call(".call", self, ...args)]);
  }
  const made = e.splice(node, (part) => (part === callee ? emitCallee(e, node) : emitArgument(e, node, part)));
  // In a method that nothing calls, the flow finds no callee, though the types know of one that is `async`.
  const type = e.typeOf(callee);
  if (
    isMade(type, "function") &&
    !e.facts.waits.calls.has(node) &&
    [...type.frames].some((frame) => isMadeAsync(e, frame))
  )
    return ["(", made, ` as ${e.dynamic})`];
  const mayLack = e.types.signatureOf(node)?.mayLack && !isOnlyTested(e, node);
  return awaited(e, node, mayLack ? [made, "!"] : made);
}

function emitNew(e: Emitter, node: t.NewExpression): Code {
  const { callee } = node;
  const facts = e.facts.flow.calls.get(node)!;
  const args = (): Code => [
    "(",
    joined(node.arguments.map((argument) => e.argument(argument, emitArgument(e, node, argument)))),
    ")",
  ];
  const mayBeAsync =
    !e.isEager &&
    ([...facts.callees].some((frame) => isMadeAsync(e, frame)) ||
      facts.imports.some((name) => e.facts.world.has("waits", name)));
  if (mayBeAsync || mayMakeCode(e, facts)) {
    const code = [e.mark(node), call(e.runtime("construct"), e.argument(callee)), args()];
    return e.parentOf(node).type === "NewExpression" ? ["(", code, ")"] : code;
  }
  const isTyped =
    typeof e.typeOf(node) === "object" ||
    e.types.signatureOf(node) !== undefined ||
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

function emitArgument(e: Emitter, node: CallNode, argument: t.Node): Code {
  const index = node.arguments.indexOf(argument as t.Expression);
  if (argument.type === "SpreadElement") return e.emit(argument);
  const signature = e.types.signatureOf(node);
  if (signature) return coerce(e, argument, signature.parameters[index] ?? signature.parameters.at(-1) ?? "dynamic");
  const isTakenByAny = node.type === "NewExpression" || isMember(node.callee) || e.typeOf(node.callee) === "dynamic";
  if (isTakenByAny) return assignable(e, argument, "dynamic");
  const frame = namedCallee(node.callee, e.scopes);
  const parameter = frame && e.scopes.declared.get((frame.node as t.FunctionDeclaration).params[index]);
  return parameter ? assignable(e, argument, e.types.ofBinding(parameter)) : e.emit(argument);
}

function emitCallee(e: Emitter, node: t.CallExpression | t.OptionalCallExpression): Code {
  const { callee } = node;
  const facts = e.facts.flow.calls.get(node)!;
  const isIndirect = isDispatched(e, node);
  const dispatch = (method: string, ...args: Code[]): Code => [
    e.mark(isMember(callee) ? callee.property : callee),
    call(`${e.local("calls")}.${method}`, ...args, waitsInCallback(e, facts) ? e.local("eager") : undefined),
  ];
  const reference = e.scopes.references.get(callee);

  if (callee.type === "Super") return e.emit(callee);
  if (isMember(callee))
    return isIndirect && callee.object.type !== "Super"
      ? dispatch("method", e.argument(callee.object), emitKey(e, callee))
      : e.emit(callee);
  if (reference?.withs.length) {
    const name = quote(reference.binding.name);
    const read = readVariable(e, reference);
    const method = (object: string, { kind }: { kind: string }): Code =>
      kind !== "with"
        ? object + property(reference.binding.name)
        : isIndirect
          ? dispatch("method", object, name)
          : call(e.runtime("methodOf"), object, name);
    return [e.mark(callee), throughWiths(e, reference, method, isIndirect ? dispatch("callee", read) : read)];
  }
  if (isIndirect) return dispatch("callee", e.argument(callee));
  if (
    facts.callsUnknown &&
    node.arguments.length === 1 &&
    e.facts.world.has("frees regexp") &&
    !reference?.binding.hoisted
  )
    return call(e.runtime("callable"), e.argument(callee));
  // A plain call gives no `this`, and `variables.f()` would.
  if (reference && isKeptInObject(e, reference.binding)) return ["(0, ", e.emit(callee), ")"];
  return isCallable(e, node) ? e.emit(callee) : cast(e, callee);
}

/** Whether TypeScript accepts a call of this name with these arguments. */
function isCallable(e: Emitter, node: CallNode): boolean {
  const { callee } = node;
  if (e.typeOf(callee) === "dynamic" || e.types.signatureOf(node)) return true;
  const frame = namedCallee(callee, e.scopes);
  if (frame) {
    const { params } = frame.node as t.FunctionDeclaration;
    const hasRest = params.at(-1)?.type === "RestElement" && node.arguments.length >= params.length - 1;
    return (
      (!frame.usesThis || e.types.ofThis(frame) === "dynamic") &&
      node.arguments.every(({ type }) => type !== "SpreadElement") &&
      params.slice(0, hasRest ? -1 : undefined).every(({ type }) => type === "Identifier")
    );
  }
  const provider = providerOf(e.scopes.freeName(callee) ?? "", e.facts.site);
  return provider === "print" || provider === "globals";
}

function waitsInCallback(e: Emitter, facts: CallFacts): boolean {
  return e.isEager && e.facts.waits.calls.has(facts.node) && callsBack(facts, e.facts.waits);
}

function isDispatched(e: Emitter, node: CallNode): boolean {
  if (node.type !== "CallExpression") return false;
  const { world, flow } = e.facts;
  const facts = flow.calls.get(node)!;
  const { natives, unknownMethod } = facts;
  const mayMatch =
    world.has("matches") &&
    (MATCHES.has(unknownMethod!) || natives.some((name) => name === undefined || MATCHES.has(name)));
  const mayBeRegExp = facts.callsRegExp || (unknownMethod !== undefined && world.has("defines regexp", unknownMethod));
  return mayMatch || mayBeRegExp || waitsInCallback(e, facts) || mayMakeCode(e, facts);
}

/** `Function` may be reached under another name, as in `f.constructor("...")`. */
function mayMakeCode(e: Emitter, { node, natives }: CallFacts): boolean {
  const { callee } = node as CallNode;
  const target = isMember(callee) && /^(call|apply)$/.test(keyOf(callee) ?? "") ? callee.object : callee;
  const isInReach = e.scopes.keys.has("constructor") || e.scopes.top.scope.bindings.has("Function");
  return (
    isInReach &&
    (natives.includes(undefined) || keyOf(callee) === "constructor") &&
    e.facts.flow.of(target).has("built-in") &&
    (!isMember(target) || keyOf(target) === "constructor")
  );
}
