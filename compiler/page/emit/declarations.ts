// Variables and function declarations, and what each scope must set up on entry.
import type * as t from "@babel/types";
import { constantFunctionOf, hoistsOutOfSwitch } from "../analyze/functions.ts";
import { functionsOf } from "../analyze/scope/hoist.ts";
import type { Binding, Frame, Scope } from "../analyze/scope/model.ts";
import { providerOf } from "../analyze/storage.ts";
import type { Type } from "../analyze/types/type.ts";
import { boundNames, isForEach } from "../parse/ast.ts";
import { assignable, loosen } from "./casts.ts";
import { type Code, call, joined, LINE, quote } from "./code.ts";
import { byName } from "./computed-names.ts";
import type { Emitter } from "./emitter.ts";
import { dressed, emitFunction, functionName } from "./functions.ts";
import { providedValue } from "./provided.ts";
import { emitTarget, isKeptInObject, isPlainTarget, objectOf, variable } from "./references.ts";
import { emitStatements } from "./statement-list.ts";
import { isMadeEager } from "./waiting.ts";

export function emitFunctionBody(e: Emitter, frame: Frame, body: t.BlockStatement | t.Program): Code[] {
  const start = body.type === "Program" ? 0 : body.start!;
  const statements = emitStatements(e, body.body, start, body.end!);
  return [...emitScopeEntry(e, frame.scope), ...statements];
}

/** The body of a file or an eval, which declares in a scope that is not its own. */
export function emitUnitBody(e: Emitter, frame: Frame): Code[] {
  return e.inFrame(frame, () => {
    const { program } = frame.unit;
    const declarations = frame.lateDeclarations.flatMap(({ binding, withs }): Code[] => {
      const storage = e.facts.storage.get(binding);
      const home = withs.length > 0 ? objectOf(e, withs[0]) : undefined;
      if (home) return [[call(e.runtime("declareIn"), home, quote(binding.name)), ";"]];
      return storage === "implicit" || storage === "property" ? [comeIntoBeing(e, binding)] : [];
    });
    const functions = functionsOf(program.body).filter((node) => e.scopes.references.has(node));
    return [
      ...declarations,
      ...functions.map((node) =>
        publish(e, node, dressed(e, e.scopes.frames.get(node)!, functionName(e, e.scopes.frames.get(node)!))),
      ),
      ...emitFunctionBody(e, frame, program),
    ];
  });
}

function comeIntoBeing(e: Emitter, binding: Binding): string {
  return `${variable(e, binding)} = ${e.runtime("orUndefined")}(${variable(e, binding)});`;
}

/** Call this after emitting the scope's statements: they decide which `var`s move up here. */
export function emitScopeEntry(e: Emitter, scope: Scope | undefined): Code[] {
  const variables: Code[] = [];
  const functions: Code[] = [];
  for (const binding of scope?.bindings.values() ?? []) {
    const frame = binding.hoisted && e.scopes.frames.get(binding.hoisted);
    if (frame) functions.push(...setUpFunction(e, binding, frame));
    else if (!binding.hoisted || binding.declarators.length > 0) variables.push(...declareVariable(e, binding));
  }
  return [...variables, ...functions];
}

function setUpFunction(e: Emitter, binding: Binding, frame: Frame): Code[] {
  const name = functionName(e, frame);
  const value = dressed(e, frame, name);
  const storage = e.facts.storage.get(binding);
  if (constantFunctionOf(binding, e.scopes) || storage === "read-only") return value === name ? [] : [[value, ";"]];
  const isDeclared = storage === "property" || binding.kind === "parameter";
  const keyword = binding.kind === "lexical" && binding.scope.node.type !== "SwitchStatement" ? "let" : "var";
  return [[isDeclared ? variable(e, binding) : `${keyword} ${variable(e, binding)}: ${e.dynamic}`, " = ", value, ";"]];
}

function declareVariable(e: Emitter, binding: Binding): Code[] {
  const storage = e.facts.storage.get(binding);
  if (storage === "property" && binding.imported && binding.kind === "var") return [comeIntoBeing(e, binding)];
  if (storage !== "implicit" && (storage !== "local" || binding.kind !== "var")) return [];
  const type = e.types.ofBinding(binding);
  const head = `${storage === "implicit" ? "let" : "var"} ${e.names.of(binding)}`;
  const annotation = e.annotation(type);
  if (binding.scope.kind === "global" && providerOf(binding.name, e.facts.site))
    return [[`${head}: ${annotation} = `, providedValue(e, binding.name), ";"]];
  if (storage === "implicit" && binding.references.some((use) => e.facts.unsetReads.has(use)))
    return [`${head}: ${annotation} = ${e.runtime("unset")};`];
  const isNeeded = storage === "implicit" || e.hoisted.has(binding) || binding.declarators.length === 0;
  return isNeeded ? [`${head}${type === "dynamic" ? "" : "!"}: ${annotation};`] : [];
}

export function emitFunctionDeclaration(e: Emitter, node: t.FunctionDeclaration): Code | undefined {
  const frame = e.scopes.frames.get(node);
  if (!frame) return undefined;
  const binding = e.scopes.declared.get(node.id!);
  const isAhead = binding !== undefined && hoistsOutOfSwitch(binding.scope);
  const lines = isAhead ? [] : [emitFunction(e, node)];
  // A switch has no place for statements ahead of its cases, nor has a bare branch.
  if (binding && !isAhead && (binding.scope.node.type === "SwitchStatement" || binding.scope.node === node.id))
    lines.push(...setUpFunction(e, binding, frame));
  if (binding && e.scopes.references.has(node)) lines.push(publish(e, node, variable(e, binding)));
  return lines.length > 0 ? joined(lines, LINE) : undefined;
}

export function emitSwitchFunctions(e: Emitter, scope: Scope): Code[] {
  const functions = [...scope.bindings.values()].map(({ hoisted }) => emitFunction(e, hoisted!));
  return [...functions, ...emitScopeEntry(e, scope)];
}

function publish(e: Emitter, node: t.FunctionDeclaration, value: Code): Code {
  return [emitTarget(e, e.scopes.references.get(node)!), " = ", value, ";"];
}

/** Without its semicolon. Undefined if nothing is left to do where it stood. */
export function emitDeclaration(e: Emitter, node: t.VariableDeclaration): Code | undefined {
  const parent = e.parentOf(node);
  const isLoopTarget = isForEach(parent) && parent.left === node;
  const ids = node.declarations.flatMap(({ id }) => boundNames(id));
  const bindingOf = (id: t.Node): Binding | undefined =>
    e.scopes.references.get(id)?.binding ?? e.scopes.declared.get(id);
  const staysVariable = (id: t.Identifier): boolean => {
    const binding = bindingOf(id);
    const reference = e.scopes.references.get(id);
    if (
      !binding ||
      binding.kind === "lexical" ||
      isKeptInObject(e, binding) ||
      // In the body that an eager function hands on, a `var` would hide the parameter.
      (binding.kind !== "var" && isMadeEager(e, e.frame)) ||
      e.facts.storage.get(binding) !== "local" ||
      (reference && !isPlainTarget(e, reference))
    )
      return false;
    if (e.frame.node.type === "Program" && e.frame.scope.kind === "block") return false;
    // A loop's own variable cannot be annotated, and TypeScript takes that of a for-in for a string.
    return (
      !isLoopTarget ||
      (binding.kind === "var" &&
        binding.declarators.length === 1 &&
        e.types.ofBinding(binding) === "string" &&
        isDominated(e, binding, parent))
    );
  };
  if (node.kind === "var" && !ids.every(staysVariable)) return emitAsAssignments(e, node, isLoopTarget);

  const declarators = node.declarations.map((declarator): Code => {
    const { id, init } = declarator;
    const binding = bindingOf(id);
    const type = binding ? e.types.ofBinding(binding) : "dynamic";
    if (isLoopTarget) return e.emit(id);
    const isFirst = binding?.declarators[0] === declarator;
    if (
      isFirst &&
      init &&
      type !== "dynamic" &&
      !isDominated(e, binding, parent.type === "ForStatement" ? parent : node)
    )
      e.hoisted.add(binding);
    // The head of a loop takes no `!`.
    const isInHead = !init && type !== "dynamic" && parent.type === "ForStatement";
    if (isInHead && binding) e.hoisted.add(binding);
    const isPlain = node.kind === "var" && binding?.declarators.length === 1 && init && showsType(e, init, type);
    const annotation = isPlain ? "" : [!init && type !== "dynamic" && !isInHead ? "!: " : ": ", e.annotation(type)];
    return e.splice(declarator, (part) => (part === id ? [e.emit(id), annotation] : assignable(e, part, type)));
  });
  const gap = (i: number): Code =>
    e.copy(i === 0 ? node.start! : node.declarations[i - 1].end!, node.declarations[i].start!);
  return declarators.map((code, i) => [gap(i), code]);
}

/** Whether a reader sees the type in the value itself, as TypeScript does. */
function showsType(e: Emitter, value: t.Node, type: Type): boolean {
  const isEvident = /^(String|Numeric|Boolean|RegExp|Template)Literal$|^(Binary|Unary)Expression$/.test(value.type);
  return (
    isEvident && (value as t.UnaryExpression).operator !== "typeof" && type !== "dynamic" && e.typeOf(value) === type
  );
}

function emitAsAssignments(e: Emitter, node: t.VariableDeclaration, isLoopTarget: boolean): Code | undefined {
  for (const { name } of node.declarations.flatMap(({ id }) => boundNames(id))) {
    const binding = e.frame.scope.bindings.get(name);
    if (binding) e.hoisted.add(binding);
  }
  if (isLoopTarget) return e.emit(node.declarations[0].id);
  const assignments = node.declarations.flatMap(({ id, init }): Code[] => {
    const computed = e.scopes.computedNames.get(id);
    if (!init) return computed ? [byName(e, computed)] : [];
    if (id.type !== "Identifier") return [["(", e.emit(id), " = ", e.argument(init, loosen(e, init)), ")"]];
    return [[e.emit(id), " = ", e.argument(init, assignable(e, init, e.typeOf(id)))]];
  });
  return assignments.length > 0 ? joined(assignments) : undefined;
}

/** Whether TypeScript can see that the variable is assigned, by `statement`, before any use. */
function isDominated(e: Emitter, binding: Binding, statement: t.Node): boolean {
  const [declarator] = binding.declarators;
  const container = e.parentOf(statement);
  const isList = container.type === "BlockStatement" || container.type === "Program";
  const end = isList && statement.type !== "ForInStatement" ? container.end! : statement.end!;
  const start = statement.type === "ForInStatement" ? statement.body.start! : declarator.end!;
  return binding.references.every(({ node, frame }) => {
    if (frame !== e.frame) return frame.node.type !== "Program";
    return node === declarator.id || (node.start! >= start && node.end! <= end);
  });
}
