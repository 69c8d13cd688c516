import type * as t from "@babel/types";
import { hasSloppyArguments } from "../analyze/arguments.ts";
import { type Binding, type Reference, type Scope } from "../analyze/scope/model.ts";
import { providerOf } from "../analyze/storage.ts";
import type { FunctionNode } from "../parse/ast.ts";
import { storedParameter } from "./arguments.ts";
import { isOnlyTested } from "./casts.ts";
import { type Code, call, property, quote } from "./code.ts";
import { byName } from "./computed-names.ts";
import type { Emitter } from "./emitter.ts";
import { providedName } from "./provided.ts";

/** A variable, to be read, assigned or asked its type, as the place where it stands requires. */
export function emitName(e: Emitter, node: t.Node): Code {
  const computed = e.scopes.computedNames.get(node);
  if (computed)
    return [
      byName(e, computed),
      e.scopes.isCallee(node) ? ".callee" : e.scopes.accessOf(node) === "typeof" ? ".quietValue" : ".value",
    ];
  const reference = e.scopes.references.get(node);
  if (!reference) return [e.mark(node), e.names.of(e.scopes.declared.get(node)!)];
  const { access } = reference;
  if (access === "write" || access === "update")
    return [e.mark(node), emitTarget(e, reference), access === "update" && isOptional(e, reference.binding) ? "!" : ""];
  const read = readVariable(e, reference);
  const value = throughWiths(e, reference, (object) => [object, property(reference.binding.name)], read);
  return [e.mark(node), value, isOptional(e, reference.binding) && !isOnlyTested(e, node) ? "!" : ""];
}

/** Whether it is a typed parameter that some call leaves out. The page knows when it is there, and TypeScript does not. */
function isOptional(e: Emitter, binding: Binding): boolean {
  if (binding.kind !== "parameter" || e.types.ofBinding(binding) === "dynamic") return false;
  const frame = e.scopes.frames.get(binding.scope.node)!;
  const index = (frame.node as FunctionNode).params.findIndex((node) => (node as t.Identifier).name === binding.name);
  return e.types.isOptional(frame, index);
}

export function objectOf(e: Emitter, scope: Scope): string {
  return e.names.own(scope, scope.kind === "with" ? "scope" : "evalVariables");
}

/** `("a" in scope ? scope.a : a)`, for each `with` round the name. */
export function throughWiths(
  e: Emitter,
  { withs, binding }: Reference,
  found: (object: string, scope: Scope) => Code,
  otherwise: Code,
): Code {
  if (withs.length === 0) return otherwise;
  const name = quote(binding.name);
  const mayBeHidden = binding.name in Array.prototype[Symbol.unscopables] || e.scopes.keys.has("unscopables");
  const tests = withs.map((scope) => {
    const object = objectOf(e, scope);
    return [
      mayBeHidden ? call(e.runtime("isInScope"), object, name) : `${name} in ${object}`,
      " ? ",
      found(object, scope),
      " : ",
    ];
  });
  return ["(", tests, otherwise, ")"];
}

/** The variable itself, whatever `with` may come first. */
export function variable(e: Emitter, binding: Binding): string {
  const storage = e.facts.storage.get(binding);
  if (storage === "property")
    return (
      (binding.imported ? e.library(binding.imported.library, "Variables") : e.local("variables")) +
      property(binding.name)
    );
  if (storage === "imported") e.imported.add(binding);
  const stored = storedParameter(e, binding);
  if (stored) return stored;
  if (storage === "provided" || (storage === "read-only" && binding.kind !== "own-name"))
    return providedName(e, binding);
  const frame = binding.kind === "arguments" ? e.scopes.frames.get(binding.scope.node)! : undefined;
  return frame && !hasSloppyArguments(frame, e.scopes) ? "arguments" : e.names.of(binding);
}

/** Whether `variable` gives a property, which would pass its object to a call. */
export function isKeptInObject(e: Emitter, binding: Binding): boolean {
  return e.facts.storage.get(binding) === "property" || storedParameter(e, binding) !== undefined;
}

export function readVariable(e: Emitter, reference: Reference): Code {
  const { binding, access } = reference;
  const storage = e.facts.storage.get(binding);
  if (storage !== "missing" && !mayNotExist(e, reference)) return variable(e, binding);
  const name = quote(binding.name);
  if (storage === "missing")
    return access === "typeof" ? call(e.runtime("dynamic"), "undefined") : call(e.runtime("notDefined"), name);
  if (storage === "property" && e.facts.world.has("global")) {
    const value = variable(e, binding);
    return access === "typeof"
      ? `(${value} === ${e.runtime("unset")} ? ${e.local("global")}${property(binding.name)} : ${value})`
      : call(e.runtime("orInherited"), value, e.local("global"), name);
  }
  return access === "typeof"
    ? call(e.runtime("orUndefined"), variable(e, binding))
    : call(e.runtime("defined"), variable(e, binding), name);
}

function mayNotExist(e: Emitter, reference: Reference): boolean {
  const { binding } = reference;
  if (e.facts.storage.get(binding) !== "property") return e.facts.unsetReads.has(reference);
  return (
    binding.kind === "free" &&
    (!providerOf(binding.name, e.facts.site) ||
      binding.references.some(({ access }) => access === "delete") ||
      e.scopes.keys.has(binding.name))
  );
}

export function isConstant(e: Emitter, binding: Binding): boolean {
  for (
    let node: t.Node | undefined = binding.id;
    node && !node.type.endsWith("Clause") && !node.type.startsWith("Class");
    node = e.parentOf(node)
  ) {
    if (node.type === "VariableDeclaration") return node.kind === "const";
  }
  return false;
}

/** Whether an assignment can simply name the variable. */
export function isPlainTarget(e: Emitter, reference: Reference): boolean {
  const { binding, withs, frame } = reference;
  const isUnusual =
    e.facts.storage.get(binding) === "read-only" ||
    isConstant(e, binding) ||
    (frame.isStrict && mayNotExist(e, reference));
  return withs.length === 0 && !isUnusual;
}

export function emitTarget(e: Emitter, reference: Reference): Code {
  const { binding, withs, frame } = reference;
  if (isPlainTarget(e, reference)) return variable(e, binding);
  const read = readVariable(e, reference);
  const value = e.names.own("value", "value");
  const isReadOnly = e.facts.storage.get(binding) === "read-only";
  const assign = [`${variable(e, binding)} = ${value}`];
  const set: Code =
    isConstant(e, binding) || (isReadOnly && frame.isStrict)
      ? e.runtime("assignedConstant")
      : isReadOnly
        ? "() => {}"
        : [`(${value}) => (`, frame.isStrict && mayNotExist(e, reference) ? [read, ", "] : "", assign, ")"];
  const objects = `[${withs.map((scope) => objectOf(e, scope)).join(", ")}]`;
  return [call(`new ${e.runtime("Within")}`, objects, quote(binding.name), ["() => ", read], set, e.realm), ".value"];
}

/** `count++` throws if there is no `count` yet. */
export function checkBeforeUpdate(e: Emitter, target: t.Node, update: Code): Code {
  const reference = e.scopes.references.get(target);
  if (!reference || !mayNotExist(e, reference) || !isPlainTarget(e, reference)) return update;
  return ["(", e.mark(target), readVariable(e, reference), ", ", update, ")"];
}

export function emitDeleteName(e: Emitter, node: t.Identifier): Code {
  const computed = e.scopes.computedNames.get(node);
  if (computed) return [byName(e, computed), ".remove()"];
  const reference = e.scopes.references.get(node)!;
  const { binding } = reference;
  const storage = e.facts.storage.get(binding);
  const removeFrom = (object: string): Code => call(e.runtime("remove"), object, quote(binding.name), e.realm);
  const otherwise =
    storage === "implicit" || (storage === "property" && !e.facts.world.has("declares", binding.name))
      ? `(${variable(e, binding)} = ${e.runtime("unset")}, true)`
      : `(${storage === "missing"} as boolean)`;
  return throughWiths(e, reference, removeFrom, otherwise);
}
