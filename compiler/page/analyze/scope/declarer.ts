import type * as t from "@babel/types";
import { boundNames } from "../../parse/ast.ts";
import { hasHole } from "./code-shape.ts";
import { findHoisted, lexicalsOf } from "./hoist.ts";
import type { Binding, Frame, Scope, Scopes } from "./model.ts";

/** Gives a scope the bindings that it has on entry. */
export class Declarer {
  /** Declarations that assign their function to a variable when they run. */
  readonly publishing = new Set<t.Node>();
  readonly #scopes: Scopes;

  constructor(scopes: Scopes) {
    this.#scopes = scopes;
  }

  /** The binding of that name, which keeps its kind if it is declared again. */
  name(scope: Scope, name: string, kind: Binding["kind"]): Binding {
    let binding = scope.bindings.get(name);
    if (binding) return binding;
    binding = {
      name,
      kind,
      scope,
      id: undefined,
      declarators: [],
      hoisted: undefined,
      references: [],
      isWritten: false,
      isReachedByName: false,
    };
    scope.bindings.set(name, binding);
    this.#scopes.bindings.push(binding);
    return binding;
  }

  lexicals(scope: Scope, statements: readonly t.Node[]): void {
    for (const id of lexicalsOf(statements)) this.lexical(scope, id);
  }

  lexical(scope: Scope, id: t.Identifier): void {
    const binding = this.name(scope, id.name, "lexical");
    binding.id = id;
    this.#scopes.declared.set(id, binding);
  }

  functions(scope: Scope, functions: readonly t.FunctionDeclaration[], kind: Binding["kind"]): void {
    for (const node of functions) {
      const binding = this.name(scope, node.id!.name, kind);
      binding.hoisted = node;
      this.#scopes.declared.set(node.id!, binding);
    }
  }

  body({ scope, isStrict }: Frame, body: readonly t.Statement[]): void {
    const { vars, functions, blockFunctions } = findHoisted(body);
    this.lexicals(scope, body);
    this.functions(scope, functions, "var");
    for (const declarator of vars) {
      for (const { name } of boundNames(declarator.id)) {
        const isArguments = name === "arguments" && scope.kind === "function";
        if (!hasHole(name)) this.name(scope, name, isArguments ? "arguments" : "var").declarators.push(declarator);
      }
    }
    for (const node of isStrict ? [] : blockFunctions) {
      if (this.name(scope, node.id!.name, "var").kind !== "parameter") this.publishing.add(node);
    }
  }
}
