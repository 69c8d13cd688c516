import type * as t from "@babel/types";
import { hasSloppyArguments } from "./arguments.ts";
import type { Binding, Frame, Scope, Scopes } from "./scope/model.ts";

/** The function that a binding always holds, if there is one. */
export function constantFunctionOf(binding: Binding, scopes: Scopes): Frame | undefined {
  if (!binding.hoisted) return undefined;
  if (binding.kind === "own-name") return scopes.frames.get(binding.hoisted);
  const isShared = binding.kind === "parameter" || binding.declarators.length > 0 || binding.isShared;
  return binding.isWritten || isShared ? undefined : scopes.frames.get(binding.hoisted);
}

/** The function that a call certainly calls, going by its name alone. */
export function namedCallee(callee: t.Node, scopes: Scopes): Frame | undefined {
  const reference = scopes.references.get(callee);
  return reference?.withs.length === 0 ? constantFunctionOf(reference.binding, scopes) : undefined;
}

/** All the calls of a function that is never used as a value; undefined for any other. */
export function directCallsOf(frame: Frame, scopes: Scopes): t.CallExpression[] | undefined {
  const binding = frame.node.type === "FunctionDeclaration" ? scopes.declared.get(frame.node.id!) : undefined;
  if (
    !binding ||
    binding.isExported ||
    constantFunctionOf(binding, scopes) !== frame ||
    scopes.references.has(frame.node) ||
    hasSloppyArguments(frame, scopes)
  )
    return undefined;
  const areCalls = binding.references.every(({ node, withs }) => withs.length === 0 && scopes.isCallee(node));
  return areCalls ? binding.references.map(({ node }) => scopes.parents.get(node) as t.CallExpression) : undefined;
}

/**
 * esbuild turns a function in a `case` into a `let` there, which a jump to a later case skips. So a switch's functions
 * go ahead of it, unless it has a `let` or the like that they may need to see.
 */
export function hoistsOutOfSwitch({ node, bindings }: Scope): boolean {
  return node.type === "SwitchStatement" && [...bindings.values()].every(({ hoisted }) => hoisted);
}
