import type * as t from "@babel/types";
import { childrenOf, isFunction } from "../parse/ast.ts";
import type { Binding, Frame, Reference, Scopes } from "./scope/model.ts";

/** The implicit globals that are certain to exist, one bit each. */
type Assigned = bigint;

/**
 * Finds the uses of implicit globals that may come before any assignment, and so must be checked.
 * A global never stops existing unless it is deleted, so what holds where a function is first named holds inside it.
 */
export function findUnsetReads(scopes: Scopes, implicit: readonly Binding[]): Set<Reference> {
  const unset = new Set<Reference>();
  const bits = new Map<Binding, Assigned>();
  for (const binding of implicit) {
    if (!binding.references.some(({ access }) => access === "delete")) bits.set(binding, 1n << BigInt(bits.size));
    else for (const reference of binding.references) unset.add(reference);
  }
  if (bits.size === 0) return unset;
  const entries = new Map<Frame, Assigned>();
  const pending = new Set<Frame>();
  /** What a call of each function is certain to have assigned. */
  const exits = new Map<Frame, Assigned>();

  function reach(frame: Frame | undefined, state: Assigned): void {
    if (!frame) return;
    const known = entries.get(frame);
    if (known !== undefined && (known & state) === known) return;
    entries.set(frame, (known ?? state) & state);
    pending.add(frame);
  }

  function use(node: t.Node, state: Assigned): Assigned {
    const reference = scopes.references.get(node);
    if (!reference) return state;
    const { binding, access, withs } = reference;
    if (binding.hoisted) reach(scopes.frames.get(binding.hoisted), state);
    const bit = bits.get(binding);
    if (bit === undefined || (state & bit) !== 0n) return state;
    // In strict code, assignment does not make a global.
    if (access !== "write" || reference.frame.isStrict) unset.add(reference);
    return access === "typeof" || withs.length > 0 ? state : state | bit;
  }

  function branch(state: Assigned, ...nodes: (t.Node | null | undefined)[]): Assigned {
    return nodes.reduce<Assigned>((next, node) => (node ? visit(node, next) : next), state);
  }

  function visit(node: t.Node, before: Assigned): Assigned {
    let state = before;
    if (isFunction(node)) {
      // A declaration is reached where it is named, unless something else can get at it.
      const binding = node.type === "FunctionDeclaration" ? scopes.declared.get(node.id!) : undefined;
      const isOnlyNamed =
        binding &&
        !scopes.references.has(node) &&
        binding.kind !== "parameter" &&
        !binding.isReachedByName &&
        !binding.isShared;
      if (!isOnlyNamed)
        reach(
          scopes.frames.get(node),
          node.type === "FunctionDeclaration" ? entries.get(scopes.frameOf(scopes.parents.get(node)!))! : state,
        );
      return use(node, state);
    }
    switch (node.type) {
      case "Identifier":
        return use(node, state);
      case "AssignmentExpression":
        if (node.operator === "=" && node.left.type === "Identifier") return branch(state, node.right, node.left);
        if (node.operator.length === 3 && /^[&|?]/.test(node.operator))
          return branch((state = visit(node.left, state)), node.right) & state;
        if (node.left.type.endsWith("Pattern")) return branch((state = visit(node.right, state)), node.left) & state;
        break;
      case "VariableDeclarator":
        return branch(state, node.init, node.id);
      case "LogicalExpression":
        return branch((state = visit(node.left, state)), node.right) & state;
      case "IfStatement":
      case "ConditionalExpression":
        state = visit(node.test, state);
        return branch(state, node.consequent) & branch(state, node.alternate);
      case "ForStatement":
        state = branch(state, node.init, node.test);
        return branch(state, node.body) & branch(state, node.update) & state;
      case "WhileStatement":
        return branch((state = visit(node.test, state)), node.body) & state;
      case "ForInStatement":
      case "ForOfStatement":
        return branch((state = visit(node.right, state)), node.left, node.body) & state;
      case "SwitchStatement":
        state = visit(node.discriminant, state);
        for (const clause of node.cases) branch(branch(state, clause.test) & state, ...clause.consequent);
        return state;
      // Control may leave these part-way.
      case "DoWhileStatement":
      case "LabeledStatement":
      case "TryStatement":
      case "ClassBody":
      case "OptionalCallExpression":
      case "OptionalMemberExpression":
      case "AssignmentPattern":
        for (const child of childrenOf(node)) visit(child, before);
        return before;
    }
    for (const child of childrenOf(node)) state = visit(child, state);
    if (node.type !== "CallExpression" && node.type !== "NewExpression") return state;
    reach(scopes.codeCalls.get(node)?.frame, state);
    const callee = scopes.references.get(node.callee);
    const called =
      callee?.binding.hoisted && !callee.binding.isWritten && callee.withs.length === 0
        ? scopes.frames.get(callee.binding.hoisted)
        : undefined;
    return called ? state | exitOf(called) : state;
  }

  /** Only the plain assignments that open a function are counted: the usual `function init() { rate = 7; ... }`. */
  function exitOf(frame: Frame): Assigned {
    if (!exits.has(frame)) {
      const { body, async, generator } = frame.node as t.FunctionDeclaration;
      const end = frame.returns[0]?.start ?? Infinity;
      const assigned = (async || generator ? [] : body.body).map((statement) => {
        const expression =
          statement.type === "ExpressionStatement" && statement.end! <= end ? statement.expression : undefined;
        const target = expression?.type === "AssignmentExpression" ? scopes.references.get(expression.left) : undefined;
        return (target?.withs.length === 0 && bits.get(target.binding)) || 0n;
      });
      exits.set(
        frame,
        assigned.reduce((all, bit) => all | bit, 0n),
      );
    }
    return exits.get(frame)!;
  }

  for (const frame of [scopes.top, ...scopes.executed.values()]) reach(frame, 0n);
  for (const frame of pending) {
    pending.delete(frame);
    let state = entries.get(frame)!;
    for (const { binding, withs } of frame.lateDeclarations) if (withs.length === 0) state |= bits.get(binding) ?? 0n;
    for (const child of childrenOf(frame.node)) state = visit(child, state);
  }
  return unset;
}
