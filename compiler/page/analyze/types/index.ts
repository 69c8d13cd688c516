import type * as t from "@babel/types";
import { isMember, keyOf } from "../../parse/ast.ts";
import { hasSloppyArguments } from "../arguments.ts";
import { constantFunctionOf, directCallsOf } from "../functions.ts";
import type { Binding, Frame, Reference } from "../scope/model.ts";
import { providerOf } from "../storage.ts";
import { ARGUMENTS, ARRAY, ATP, MATH } from "./built-in.ts";
import { Expressions, NAMESPACE, type Subject, type TypeInputs } from "./expressions.ts";
import { join, type Type } from "./type.ts";

/** Gives each variable the type that all its assignments agree on. These types are certain, so the code may rest on them. */
export class Types extends Expressions {
  readonly #inferred = new Map<Subject, Type | undefined>();
  readonly #dependents = new Map<Subject, Set<Subject>>();
  readonly #directCalls = new Map<Frame, t.CallExpression[] | undefined>();

  constructor(inputs: TypeInputs) {
    super(inputs);
    for (const frame of this.scopes.frames.values()) this.#directCalls.set(frame, directCallsOf(frame, this.scopes));
    const subjects = [...this.scopes.bindings, ...this.scopes.frames.values()];
    this.#settle(subjects);
    // What is never given a value holds anything, and so does whatever is computed from it.
    for (
      let open;
      (open = subjects.filter((subject) => (this.#inferred.get(subject) ?? "null") === "null")).length > 0;
    ) {
      for (const subject of open) this.#inferred.set(subject, "dynamic");
      this.#settle(open.flatMap((subject) => [...(this.#dependents.get(subject) ?? [])]));
    }
  }

  ofBinding(binding: Binding): Type {
    return this.#inferred.get(binding)!;
  }

  ofResult(frame: Frame): Type {
    return this.#inferred.get(frame)!;
  }

  directCallsOf(frame: Frame): readonly t.CallExpression[] | undefined {
    return this.#directCalls.get(frame);
  }

  #settle(subjects: readonly Subject[]): void {
    const pending = new Set(subjects);
    for (const subject of pending) {
      pending.delete(subject);
      this.current = subject;
      const before = this.#inferred.get(subject);
      const found = "references" in subject ? this.#inferBinding(subject) : this.#inferResult(subject);
      const after = before === undefined || before === found ? found : join(before, found);
      this.#inferred.set(subject, after);
      if (after !== before) for (const dependent of this.#dependents.get(subject) ?? []) pending.add(dependent);
    }
    this.current = undefined;
  }

  protected read(subject: Subject): Type | undefined {
    if (this.current) {
      if (!this.#dependents.has(subject)) this.#dependents.set(subject, new Set());
      this.#dependents.get(subject)!.add(this.current);
    }
    return this.#inferred.get(subject);
  }

  #inferBinding(binding: Binding): Type | undefined {
    const scopes = this.scopes;
    const storage = this.inputs.storage.get(binding)!;
    const provider =
      binding.scope.kind === "global" && binding.kind !== "lexical"
        ? providerOf(binding.name, this.inputs.site)
        : undefined;
    if (constantFunctionOf(binding, scopes)) return "opaque";
    if (storage === "read-only") return binding.name === "undefined" ? "opaque" : "number";
    if (storage === "provided") {
      if (provider === "atp") return this.inputs.links.isAtpDetached ? "dynamic" : ATP;
      if (provider === "built-in") return this.isLoose(binding) ? "dynamic" : binding.name === "Math" ? MATH : "opaque";
      return provider === "namespace" ? NAMESPACE : provider === "constant" ? "number" : "opaque";
    }
    const frame = scopes.frames.get(binding.scope.node);
    if (binding.kind === "arguments")
      return binding.isWritten || hasSloppyArguments(frame!, scopes) ? "dynamic" : ARGUMENTS;
    if (
      storage === "property" ||
      storage === "imported" ||
      storage === "missing" ||
      provider ||
      binding.hoisted ||
      binding.isReachedByName
    )
      return "dynamic";
    if (binding.kind === "lexical") return this.#inferLexical(binding);
    let type = binding.kind === "parameter" ? this.#inferParameter(binding, frame!) : undefined;
    for (const reference of binding.references) type = join(type, this.#assignedBy(reference));
    // A declarator inside `catch (e)` that is named e assigns the error, yet has to be annotated as the variable.
    if (
      binding.declarators.some(
        ({ id }) => id.type !== "Identifier" || (scopes.references.get(id)?.binding ?? binding) !== binding,
      )
    )
      return "dynamic";
    return type === ARRAY && binding.references.some(({ node }) => this.#isTableUse(node)) ? "dynamic" : type;
  }

  /** Old pages keep named entries in arrays. */
  #isTableUse(node: t.Node): boolean {
    const parent = this.scopes.parents.get(node)!;
    if (!isMember(parent) || parent.object !== node) return false;
    return parent.computed ? this.typeOf(parent.property) === "string" : !(keyOf(parent)! in Array.prototype);
  }

  #inferLexical(binding: Binding): Type | undefined {
    const declarator = this.scopes.parents.get(binding.id!);
    if (declarator?.type === "ClassDeclaration" || declarator?.type === "ClassExpression") return "opaque";
    if (declarator?.type !== "VariableDeclarator") return "dynamic";
    // The variable of a for-in or for-of takes no annotation, so TypeScript has its own idea of it.
    if (!declarator.init) return this.scopes.isLoopVariable(declarator) ? "opaque" : "dynamic";
    return binding.references.reduce(
      (type, reference) => join(type, this.#assignedBy(reference)),
      join(undefined, this.typeOf(declarator.init)),
    );
  }

  #inferParameter(binding: Binding, frame: Frame): Type | undefined {
    const calls = this.#directCalls.get(frame);
    const parameters = (frame.node as t.FunctionDeclaration).params;
    const index = parameters.findIndex((node) => node.type === "Identifier" && node.name === binding.name);
    if (!calls || binding.declarators.length > 0 || parameters.some(({ type }) => type !== "Identifier"))
      return "dynamic";
    if (parameters.findLastIndex((node) => (node as t.Identifier).name === binding.name) !== index) return "dynamic";
    const typeAt = ({ arguments: args }: t.CallExpression): Type | undefined =>
      index < args.length && args.every(({ type }) => type !== "SpreadElement") ? this.typeOf(args[index]) : "dynamic";
    return calls.reduce<Type | undefined>((type, call) => join(type, typeAt(call)), undefined);
  }

  #assignedBy({ node, access, withs }: Reference): Type | undefined {
    if (access !== "write" && access !== "update") return undefined;
    const parent = this.scopes.parents.get(node)!;
    const loop =
      parent.type === "VariableDeclarator" ? this.scopes.parents.get(this.scopes.parents.get(parent)!)! : parent;
    if (withs.length > 0 || loop.type === "ForOfStatement") return "dynamic";
    if (loop.type === "ForInStatement" && (loop.left === node || loop.left === this.scopes.parents.get(parent)))
      return "string";
    if (parent.type === "VariableDeclarator") return this.typeOf(parent.init!);
    return parent.type === "AssignmentExpression" || parent.type === "UpdateExpression"
      ? this.typeOf(parent)
      : "dynamic";
  }

  #inferResult(frame: Frame): Type | undefined {
    const { node, returns } = frame;
    if (node.type !== "FunctionDeclaration" || node.async || node.generator) return "dynamic";
    if (returns.every(({ argument }) => !argument)) return "void";
    if (!alwaysLeaves(node.body)) return "dynamic";
    return returns.reduce<Type | undefined>(
      (type, { argument }) => join(type, argument ? this.typeOf(argument) : "dynamic"),
      undefined,
    );
  }
}

export function alwaysLeaves(node: t.Node | null | undefined): boolean {
  if (node?.type === "BlockStatement") return alwaysLeaves(node.body.at(-1));
  if (node?.type === "TryStatement")
    return alwaysLeaves(node.block) && (!node.handler || alwaysLeaves(node.handler.body));
  if (node?.type === "IfStatement") return alwaysLeaves(node.consequent) && alwaysLeaves(node.alternate);
  return node?.type === "ReturnStatement" || node?.type === "ThrowStatement";
}
