import type * as t from "@babel/types";
import type { Binding, Frame, Reference, Scopes } from "../../../page/analyze/scope/model.ts";
import { childrenOf, isFunction } from "../../../page/parse/ast.ts";
import type { Calls } from "./calls.ts";

export interface Reaching {
  /** Assignments, declarators, and whatever else changes the variable. */
  writes: Set<t.Node>;
  /** Whether it may still have the value that it had when its function began. */
  isUntouched: boolean;
}

/** A search ends once it has found more writes than this. The variable may then hold anything. */
export const MOST_WRITES = 100;

const LOOP = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;

/**
 * Which assignments of one variable a read of it can see. Old pages use one `q` and one `s` for statement after
 * statement, so order matters. A jump out of a block is not followed.
 */
export class Assignments {
  readonly #binding: Binding;
  readonly #scopes: Scopes;
  readonly #writes = new Map<t.Node, Frame>();
  /** Calls of functions that may assign it. */
  readonly #calls = new Set<t.Node>();
  /** All that has one of those in it. The rest of the script is never entered. */
  readonly #holders = new Set<t.Node>();

  constructor(binding: Binding, scopes: Scopes, calls: Calls) {
    this.#binding = binding;
    this.#scopes = scopes;
    for (const { node, access, frame } of binding.references)
      if (access === "write" || access === "update") this.#writes.set(scopes.parents.get(node)!, frame);
    const owner = scopes.frameOf(binding.scope.node);
    const writers = new Set(this.#writes.values());
    for (const frame of writers) {
      if (frame === owner) continue;
      for (const call of calls.callersOf(frame)) {
        this.#calls.add(call);
        writers.add(scopes.calls.get(call)!);
      }
    }
    for (const node of [...this.#writes.keys(), ...this.#calls])
      for (let at: t.Node | undefined = node; at && !this.#holders.has(at); at = scopes.parents.get(at))
        this.#holders.add(at);
  }

  reaching({ node, frame }: Reference): Reaching {
    const writes = new Set<t.Node>();
    for (let at = node; at !== frame.node;) {
      const parent = this.#scopes.parents.get(at)!;
      if (this.#holders.has(parent) && this.#before(at, parent, writes)) return { writes, isUntouched: false };
      at = parent;
    }
    const isOwn = this.#scopes.frameOf(this.#binding.scope.node) === frame;
    // A function that is only handed to something, or a file that is executed, assigns at a time that we cannot tell.
    for (const [write, writer] of this.#writes) if (!isOwn || writer !== frame) writes.add(write);
    return { writes, isUntouched: true };
  }

  /** Adds the writes that last as far as `child`. True if one of them is certain to have run. */
  #before(child: t.Node, parent: t.Node, writes: Set<t.Node>): boolean {
    if (parent.type === "IfStatement" || parent.type === "ConditionalExpression")
      return child !== parent.test && this.#after(parent.test, writes);
    if (parent.type === "SwitchStatement") return false;
    const children = childrenOf(parent);
    const earlier = children.slice(0, Math.max(0, children.indexOf(child)));
    if (!LOOP.test(parent.type) && parent.type !== "TryStatement") return this.#afterAll(earlier, writes);
    for (const each of parent.type === "TryStatement" ? earlier : children) this.#after(each, writes);
    return false;
  }

  /** The same for the end of a node. */
  #after(node: t.Node | null | undefined, writes: Set<t.Node>): boolean {
    if (writes.size > MOST_WRITES) return true;
    if (!node || !this.#holders.has(node) || isFunction(node)) return false;
    if (this.#writes.has(node)) return Boolean(writes.add(node));
    if (this.#calls.has(node)) {
      const caller = this.#scopes.frameOf(node);
      for (const [write, writer] of this.#writes) if (writer !== caller) writes.add(write);
    }
    if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
      const branches = [node.consequent, node.alternate].map((branch) => this.#after(branch, writes));
      return !branches.includes(false) || this.#after(node.test, writes);
    }
    if (!LOOP.test(node.type) && !/^(Switch|Try|Labeled)Statement$|^LogicalExpression$/.test(node.type))
      return this.#afterAll(childrenOf(node), writes);
    for (const child of childrenOf(node)) this.#after(child, writes);
    return false;
  }

  #afterAll(nodes: readonly t.Node[], writes: Set<t.Node>): boolean {
    return nodes.findLast((node) => this.#after(node, writes)) !== undefined;
  }
}
