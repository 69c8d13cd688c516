import type * as t from "@babel/types";
import { isMember } from "../../parse/ast.ts";
import { providerOf } from "../storage.ts";
import type { TypeInputs } from "../types/expressions.ts";
import type { CallFacts, Calls } from "./calls.ts";
import type { Cell } from "./graph.ts";
import type { Heap, Key } from "./heap.ts";
import type { Variables } from "./variables.ts";

/** A call as it is written, with the values of its parts. */
export interface CallSite {
  facts: CallFacts;
  callee: t.Node;
  called: Cell;
  /** Set when the callee is a property. */
  member: { object: Cell; key: Key } | undefined;
  args: Cell[];
  /** The arguments from the first spread on. */
  rest: Cell | undefined;
}

/** Works out, from how a call is written, what it calls and with which `this`. */
export class CallSites {
  readonly #heap: Heap;
  readonly #calls: Calls;
  readonly #variables: Variables;
  readonly #exchanged: Cell;
  readonly #inputs: TypeInputs;

  constructor(heap: Heap, calls: Calls, variables: Variables, exchanged: Cell, inputs: TypeInputs) {
    this.#heap = heap;
    this.#calls = calls;
    this.#variables = variables;
    this.#exchanged = exchanged;
    this.#inputs = inputs;
  }

  /** Gives the call's result. */
  connect({ facts, callee, called, member, args, rest }: CallSite): Cell {
    const heap = this.#heap;
    const { scopes, site } = this.#inputs;
    const result = heap.graph.cell();
    const reference = scopes.references.get(callee);
    const isGlobal = reference?.binding.scope.kind === "global" && !reference.binding.hoisted;
    const provider = isGlobal ? providerOf(reference.binding.name, site) : undefined;
    const key = member ? member.key : provider || reference?.withs.length ? reference!.binding.name : undefined;
    const name = typeof key === "string" ? key : undefined;
    const isNew = facts.node.type === "NewExpression";
    const invoke = (target: Cell, self: Cell | undefined, isSelfGiven = false): void =>
      this.#calls.invoke({ facts, callee: target, self, args, rest, name, isNew, isSelfGiven, result });

    if (reference?.binding.isShared) facts.imports.push(reference.binding.name);
    if (scopes.computedNames.has(callee)) facts.imports.push("*");
    if (member && member.key === undefined)
      member.object.each(({ kind }) => kind === "global" && facts.imports.push("*"));
    if (provider === "globals" || (isMember(callee) && this.#isFromGlobals(callee.object))) {
      for (const argument of rest ? [...args, rest] : args) argument.into(this.#exchanged);
      this.#exchanged.into(result);
    }
    if (member) invoke(called, member.object);
    else if (reference?.withs.length) {
      invoke(this.#variables.cellOf(reference.binding), undefined);
      for (const scope of reference.withs) {
        const self = this.#variables.cellOf(scope);
        invoke(heap.read(self, key), scope.kind === "with" ? self : undefined);
      }
    } else if (scopes.computedNames.has(callee)) invoke(called, heap.union(called).add(heap.nullish), true);
    else if (callee.type === "Super") for (const argument of args) argument.into(heap.cellsOf(facts.frame).all);
    else invoke(called, undefined);
    return result;
  }

  #isFromGlobals(node: t.Node): boolean {
    const { scopes, site } = this.#inputs;
    return isMember(node) ? this.#isFromGlobals(node.object) : site.globals.exports.has(scopes.freeName(node) ?? "");
  }
}
